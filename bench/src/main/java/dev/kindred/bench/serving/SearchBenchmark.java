package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;

/** Search beside a bare Lucene route, and then at ten times the catalogue. No result is cached on either side. */
public final class SearchBenchmark {
    private static final int ROUNDS = Integer.getInteger("rounds", 3);
    private static final int SECONDS = Integer.getInteger("seconds", 4);
    private static final int COPIES = Integer.getInteger("copies", 10);

    private final JudgedSearches data;
    private final Path searches;
    private final Path suggestions;

    private SearchBenchmark(JudgedSearches data, Path work) throws IOException {
        this.data = data;
        Set<String> queries = data.gains().keySet();
        Random random = new Random(1);
        searches = Files.write(
                work.resolve("searches"),
                queries.stream().map(SearchBenchmark::path).toList());
        suggestions = Files.write(
                work.resolve("suggestions"),
                queries.stream()
                        .map(query -> query.substring(0, 1 + random.nextInt(query.length())))
                        .map(typed -> "/search/suggest?q=" + URLEncoder.encode(typed, UTF_8))
                        .toList());
    }

    /** The arguments are the data's folder, and one to work in. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path work = Path.of(arguments[1]);
        SearchBenchmark benchmark = new SearchBenchmark(JudgedSearches.read(Path.of(arguments[0])), work);
        Path checkout = Path.of(System.getProperty("checkout", "."));
        try (Target kindred = Target.kindred(
                        checkout, Files.createTempDirectory(work, "data"), Map.of("KINDRED_GLOBAL_CACHE_TTL", "1d"));
                Target bare = Target.bare(BareSearchServer.class, arguments[0], work)) {
            benchmark.load(kindred, 1, 1);
            benchmark.memory(kindred);
            benchmark.quality("Kindred", kindred);
            benchmark.quality("bare route", bare);
            benchmark.speed(kindred, bare);
        }
    }

    private static String path(String query) {
        return "/search?q=" + URLEncoder.encode(query, UTF_8);
    }

    private static void print(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    private void load(Target kindred, int firstCopy, int lastCopy) throws IOException, InterruptedException {
        kindred.post("/import/items", HttpRequest.BodyPublishers.ofString(data.csv(firstCopy, lastCopy)));
        kindred.rebuild();
    }

    private void memory(Target kindred) throws IOException, InterruptedException {
        long before = kindred.liveHeapMib();
        long start = System.nanoTime();
        awaitIndex(kindred);
        double seconds = (System.nanoTime() - start) / 1e9;
        long added = kindred.liveHeapMib() - before;
        print(
                "first search: %.1f s, and %d MiB of heap: %d bytes for each item",
                seconds, added, (added << 20) / data.items().size());
    }

    /** On a slow machine, the first searches give up waiting. */
    private static void awaitIndex(Target kindred) throws IOException, InterruptedException {
        while (true) {
            try {
                kindred.get(path("first"));
                return;
            } catch (IOException refusal) {
                if (!String.valueOf(refusal.getMessage()).contains("model_loading")) {
                    throw refusal;
                }
            }
        }
    }

    private void quality(String name, Target target) throws IOException, InterruptedException {
        DoubleSummaryStatistics tuned = new DoubleSummaryStatistics();
        DoubleSummaryStatistics others = new DoubleSummaryStatistics();
        int empty = 0;
        for (String query : data.gains().keySet()) {
            List<String> found = itemIds(target, query);
            (JudgedSearches.wasTunedOn(query) ? tuned : others).accept(data.ndcg(query, found));
            empty += found.isEmpty() ? 1 : 0;
        }
        int count = data.gains().size();
        print(
                "%s: NDCG@10 %.4f (tuning half %.4f, other half %.4f), %.2f%% of %d queries without a result",
                name,
                (tuned.getSum() + others.getSum()) / count,
                tuned.getAverage(),
                others.getAverage(),
                100.0 * empty / count,
                count);
    }

    private static List<String> itemIds(Target target, String query) throws IOException, InterruptedException {
        return Json.read(target.get(path(query)), JsonNode.class)
                .get("items")
                .valueStream()
                .map(item -> item.get("item_id").asText())
                .toList();
    }

    private void speed(Target kindred, Target bare) throws IOException, InterruptedException {
        run(bare, searches, bare.warmUpSeconds());
        run(kindred, suggestions, kindred.warmUpSeconds() / 2);
        run(kindred, searches, kindred.warmUpSeconds() / 2);
        run(kindred, suggestions, SECONDS);
        List<Load.Result> ofBare = new ArrayList<>();
        List<Load.Result> ofSearch = new ArrayList<>();
        List<Load.Result> ofSuggest = new ArrayList<>();
        for (int round = 0; round < ROUNDS; round++) {
            ofBare.add(run(bare, searches, SECONDS));
            ofSearch.add(run(kindred, searches, SECONDS));
            ofSuggest.add(run(kindred, suggestions, SECONDS));
        }
        Load.Result limit = Load.Result.median(ofBare);
        Load.Result search = Load.Result.median(ofSearch);
        Load.Result suggest = Load.Result.median(ofSuggest);
        print("bare route: %s", limit);
        print("search: %s; %.0f%% of the bare route", search, 100 * search.perSecond() / limit.perSecond());
        print("suggestions: %s; %.0f%% of the bare route", suggest, 100 * suggest.perSecond() / limit.perSecond());
        if (COPIES > 1) {
            Load.Result larger = atScale(kindred);
            print(
                    "search in %d copies: %s; %.2f times the cost",
                    COPIES, larger, search.perSecond() / larger.perSecond());
        }
    }

    /** Every query then has so many times the results. */
    private Load.Result atScale(Target kindred) throws IOException, InterruptedException {
        load(kindred, 2, COPIES);
        String last = JudgedSearches.idOf(data.items().get(data.items().size() - 1), COPIES);
        while (!isFound(kindred, last)) {
            Thread.sleep(500);
        }
        run(kindred, searches, 2 * SECONDS);
        List<Load.Result> runs = new ArrayList<>();
        while (runs.size() < ROUNDS) {
            runs.add(run(kindred, searches, SECONDS));
        }
        return Load.Result.median(runs);
    }

    private static boolean isFound(Target kindred, String itemId) throws IOException, InterruptedException {
        return itemIds(kindred, itemId).contains(itemId);
    }

    private static Load.Result run(Target target, Path paths, int seconds) throws IOException, InterruptedException {
        return Load.wrk("bench/search.lua", target, seconds, paths.toString(), Target.TOKEN);
    }
}
