package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;

/**
 * A catalogue of titles, and queries whose results people have judged.
 *
 * @param gains for each query, what its judged items are worth
 */
record JudgedSearches(List<Titled> items, Map<String, Map<String, Double>> gains) {
    static final int PLACES = 10;

    record Titled(String itemId, String title) {}

    /** Of the files' cells, only a title and a query may be quoted. */
    static JudgedSearches read(Path folder) throws IOException {
        List<Titled> items = rows(folder.resolve("items.csv.gz")).stream()
                .map(row -> row.split(",", 2))
                .map(cells -> new Titled(cells[0], unquoted(cells[1])))
                .toList();
        Map<String, Map<String, Double>> gains = new LinkedHashMap<>();
        for (String row : rows(folder.resolve("test.csv.gz"))) {
            int gain = row.lastIndexOf(',');
            int item = row.lastIndexOf(',', gain - 1);
            gains.computeIfAbsent(unquoted(row.substring(0, item)), query -> new HashMap<>())
                    .put(row.substring(item + 1, gain), Double.valueOf(row.substring(gain + 1)));
        }
        return new JudgedSearches(items, gains);
    }

    private static List<String> rows(Path file) throws IOException {
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8))) {
            return lines.lines().skip(1).toList();
        }
    }

    private static String unquoted(String cell) {
        return cell.startsWith("\"") ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell;
    }

    /** The half of the queries on which the weights were chosen. */
    static boolean wasTunedOn(String query) {
        CRC32 hash = new CRC32();
        hash.update(query.getBytes(UTF_8));
        return hash.getValue() % 2 == 0;
    }

    double ndcg(String query, List<String> itemIds) {
        Map<String, Double> judged = Objects.requireNonNull(gains.get(query), query);
        return discounted(itemIds.stream()
                        .map(itemId -> judged.getOrDefault(itemId, 0.0))
                        .toList())
                / discounted(judged.values().stream()
                        .sorted(Comparator.reverseOrder())
                        .toList());
    }

    private static double discounted(List<Double> inOrder) {
        return IntStream.range(0, Math.min(PLACES, inOrder.size()))
                .mapToDouble(place -> inOrder.get(place) / Math.log(place + 2))
                .sum();
    }

    /** As a file to import, with ids of their own for each copy after the first. */
    String csv(int firstCopy, int lastCopy) {
        return IntStream.rangeClosed(firstCopy, lastCopy)
                .boxed()
                .flatMap(copy -> items.stream()
                        .map(item -> idOf(item, copy) + ",\"" + item.title().replace("\"", "\"\"") + '"'))
                .collect(Collectors.joining("\n", "item_id,title\n", "\n"));
    }

    static String idOf(Titled item, int copy) {
        return copy == 1 ? item.itemId() : copy + "-" + item.itemId();
    }
}
