package dev.kindred.bench.ranking;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.groupingBy;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Kind;
import dev.kindred.recommender.engine.Opinion;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.text.Description;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.model.ItemContent;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;

/**
 * UCI Online Retail's order lines, parted at a day. Users and items are numbered as they appear, so those of the training
 * data come first. Cancellations, guests and charges such as postage are left out.
 */
record TillSplit(List<Product> items, List<Line> past, List<Line> future) {
    record Product(String code, String title) {
        Description describe() {
            Item item = new Item(code, title, List.of(), List.of(), JsonNodeFactory.instance.objectNode(), false);
            return ItemContent.of(item, AttributeSettings.DEFAULTS).describe();
        }
    }

    record Line(int user, int item, int order, long time, int quantity) {}

    /** @param file sorted by time */
    static TillSplit read(Path file, LocalDate cut, LocalDate end) throws IOException {
        TillSplit split = new TillSplit(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Map<String, Integer> users = new HashMap<>();
        Map<String, Integer> items = new HashMap<>();
        try (CsvReader<NamedCsvRecord> rows = CsvReader.builder()
                .ofNamedCsvRecord(new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8))) {
            for (NamedCsvRecord row : rows) {
                String code = row.getField("StockCode");
                String customer = row.getField("CustomerID");
                String order = row.getField("InvoiceNo");
                long time = Instant.parse(row.getField("InvoiceDate").replace(' ', 'T') + 'Z')
                        .toEpochMilli();
                if (customer.isEmpty() || !isNumbered(order) || !isNumbered(code) || time >= millis(end)) {
                    continue;
                }
                if (items.putIfAbsent(code, items.size()) == null) {
                    split.items.add(
                            new Product(code, row.getField("Description").strip()));
                }
                users.putIfAbsent(customer, users.size());
                int quantity = Integer.parseInt(row.getField("Quantity"));
                (time < millis(cut) ? split.past : split.future)
                        .add(new Line(users.get(customer), items.get(code), Integer.parseInt(order), time, quantity));
            }
        }
        return split;
    }

    private static boolean isNumbered(String code) {
        return Character.isDigit(code.charAt(0));
    }

    private static long millis(LocalDate day) {
        return day.atStartOfDay().toInstant(ZoneOffset.UTC).toEpochMilli();
    }

    TrainingData training() {
        int known = past.stream().mapToInt(Line::item).max().orElseThrow() + 1;
        TrainingData.Builder data = TrainingData.builder(known, RatingScale.DEFAULT);
        for (int item = 0; item < known; item++) {
            data.describe(item, items.get(item).describe());
        }
        Action purchase = Opinion.action(Kind.PURCHASE, 0, RatingScale.DEFAULT);
        new TreeMap<>(past.stream().collect(groupingBy(Line::user)))
                .forEach((user, lines) -> lines.forEach(
                        line -> data.eventsOf(user).add(line.item, purchase, line.time, line.quantity, line.order)));
        return data.build();
    }
}
