package dev.kindred.recommender.queries;

import com.fasterxml.jackson.annotation.JsonInclude;
import de.siegmar.fastcsv.writer.CsvWriter;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.StringWriter;
import java.time.LocalDate;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What was searched for from one day to another, both included. */
@Internal
public record SearchReport(
        LocalDate from,
        LocalDate to,
        Line totals,
        List<Line> frequent,
        List<Line> withoutResults,
        List<Line> withoutClicks) {

    /** @param query null in the totals */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Line(
            @Nullable String query,
            long searches,
            long anonymous,
            long noResults,
            long clicks,
            long carts,
            long purchases) {}

    public enum Table {
        FREQUENT,
        WITHOUT_RESULTS,
        WITHOUT_CLICKS
    }

    /** @param guard for text that a spreadsheet would run as a formula */
    public String csv(Table table, UnaryOperator<String> guard) throws IOException {
        List<Line> lines = switch (table) {
            case FREQUENT -> frequent;
            case WITHOUT_RESULTS -> withoutResults;
            case WITHOUT_CLICKS -> withoutClicks;
        };
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().build(text)) {
            csv.writeRecord("query", "searches", "anonymous", "no_results", "clicks", "carts", "purchases");
            for (Line line : lines) {
                LongStream counts = LongStream.of(
                        line.searches, line.anonymous, line.noResults, line.clicks, line.carts, line.purchases);
                csv.writeRecord(Stream.concat(
                                Stream.of(guard.apply(String.valueOf(line.query))), counts.mapToObj(Long::toString))
                        .toList());
            }
        }
        return text.toString();
    }
}
