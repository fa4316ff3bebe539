package dev.kindred.recommender.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.transfer.table.FormulaGuard;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.StringWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a scenario's lists have earned from one day to another, both included. */
@Internal
public record Report(
        LocalDate from, LocalDate to, Line totals, List<Line> days, List<Line> positions, List<Line> items) {

    /** A line has the day, the position or the item that it is about; totals and days also have the lists. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Line(
            @Nullable LocalDate day,
            @Nullable Integer position,
            @Nullable String itemId,
            @Nullable String title,
            @Nullable Long lists,
            @JsonUnwrapped Sums sums) {
        static Line ofTotals(long lists, Sums sums) {
            return new Line(null, null, null, null, lists, sums);
        }

        static Line ofDay(LocalDate day, long lists, Sums sums) {
            return new Line(day, null, null, null, lists, sums);
        }

        static Line ofPosition(int position, Sums sums) {
            return new Line(null, position, null, null, null, sums);
        }

        static Line ofItem(String itemId, @Nullable String title, Sums sums) {
            return new Line(null, null, itemId, title, null, sums);
        }
    }

    public record Sums(long impressions, long clicks, long carts, long purchases, BigDecimal revenue) {

        static final Sums ZERO = new Sums(0, 0, 0, 0, BigDecimal.ZERO);

        Sums plus(Sums other) {
            return new Sums(
                    impressions + other.impressions,
                    clicks + other.clicks,
                    carts + other.carts,
                    purchases + other.purchases,
                    Event.Details.rounded(revenue.add(other.revenue)));
        }
    }

    public enum Table {
        DAY,
        POSITION,
        ITEM
    }

    /** Text that a spreadsheet would run as a formula is guarded. */
    public String csv(Table table) throws IOException {
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().build(text)) {
            List<String> keys = switch (table) {
                case DAY -> List.of("day", "lists");
                case POSITION -> List.of("position");
                case ITEM -> List.of("item_id", "title");
            };
            csv.writeRecord(
                    Stream.concat(keys.stream(), Stream.of("impressions", "clicks", "carts", "purchases", "revenue"))
                            .toList());
            for (Line line : table == Table.DAY ? days : table == Table.POSITION ? positions : items) {
                Sums sums = line.sums();
                Stream<String> key = switch (table) {
                    case DAY -> Stream.of(String.valueOf(line.day()), String.valueOf(line.lists()));
                    case POSITION -> Stream.of(String.valueOf(line.position()));
                    case ITEM ->
                        Stream.of(line.itemId(), line.title()).map(cell -> cell == null ? "" : FormulaGuard.add(cell));
                };
                Stream<String> counts = LongStream.of(sums.impressions(), sums.clicks(), sums.carts(), sums.purchases())
                        .mapToObj(Long::toString);
                csv.writeRecord(Stream.concat(
                                Stream.concat(key, counts),
                                Stream.of(sums.revenue().toPlainString()))
                        .toList());
            }
        }
        return text.toString();
    }
}
