package dev.kindred.bench.serving;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The loads of bench/catalog, which runs this file from its source. A cost is the CPU time of Kindred and PostgreSQL for one
 * request, without the JIT compiler's. Arguments: the server's data directory, its process id, and the parts to run.
 */
public final class CatalogCosts {
    private static final int SHOPS = 3_000;
    private static final int ITEMS = 33 * SHOPS;
    private static final int USERS = 10_000;
    private static final int EVENTS_PER_USER = 10;
    private static final int CARDS = 12;
    private static final int NEW_ITEMS = 15_000;
    private static final int BATCH = 3_000;
    private static final int CONNECTIONS = 8;
    private static final int ROUNDS = 3;
    private static final int WARM_UP_ROUNDS = 4;
    private static final int WRITES = 100;
    private static final long ROUND_NANOS = 1_000_000_000L;

    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .executor(Runnable::run)
            .build();
    private final Random random = new Random(1);
    private final String url;
    private final String token;
    private final List<Long> processes;
    private int added;
    private int deleted;

    private CatalogCosts(Path data, long server) throws IOException {
        url = Files.readString(data.resolve("server-url")).strip();
        token = Files.readString(data.resolve("service-token")).strip();
        try (Stream<Path> files = Files.find(data, 2, (file, about) -> file.endsWith("postmaster.pid"))) {
            processes = List.of(
                    server,
                    Long.parseLong(
                            Files.readAllLines(files.findFirst().orElseThrow()).get(0)));
        }
    }

    public static void main(String[] arguments) throws IOException {
        CatalogCosts costs = new CatalogCosts(Path.of(arguments[0]), Long.parseLong(arguments[1]));
        List<String> parts = arguments.length > 2
                ? List.of(arguments).subList(2, arguments.length)
                : List.of("shops", "cards", "writes");
        costs.stock();
        System.out.printf(Locale.ROOT, "%-52s %9s %9s %6s%n", "ms of CPU", "measured", "baseline", "ratio");
        for (String part : parts) {
            switch (part) {
                case "shops" -> costs.shops();
                case "cards" -> costs.cards();
                case "writes" -> costs.writes();
                default -> throw new IllegalArgumentException("there is no part " + part);
            }
        }
    }

    private void stock() {
        send("POST", "/items", joined(0, BATCH, number -> item("i" + number, number, 0)));
        // Writes warm up before the build, so that the early ones are not measured cold.
        for (int round = 0; round < WARM_UP_ROUNDS; round++) {
            writeCosts();
        }
        for (int first = BATCH; first < ITEMS; first += BATCH) {
            send("POST", "/items", joined(first, BATCH, number -> item("i" + number, number, 0)));
        }
        for (int card = 0; card < CARDS; card++) {
            send("POST", "/items", card("small", card, ""));
            send("POST", "/items", card("large", card, ballast(card)));
        }
        StringBuilder events = new StringBuilder("user_id,item_id,type,timestamp\n");
        long now = Instant.now().getEpochSecond();
        for (int event = 0; event < USERS * EVENTS_PER_USER; event++) {
            events.append("u%d,i%d,like,%d\n".formatted(event % USERS, skewed(ITEMS), now - random.nextInt(5_000_000)));
        }
        send("POST", "/import/feedback", events.toString());
        send("POST", "/model/rebuild", "");
    }

    private void shops() {
        send("PUT", "/scenarios/shop", """
                {"filter": {"attributes__shop": {"$param": "shop"}}}""");
        send("PUT", "/scenarios/popular-in-shop", """
                {"source": "popular", "filter": {"attributes__shop": {"$param": "shop"}, "attributes__price__lt": 90}}""");
        compare(
                "a user's list in one of 3,000 shops; a plain list",
                () -> "/scenarios/shop/items?user_id=" + user() + "&param.shop=s" + random.nextInt(SHOPS),
                () -> "/recommend/" + user());
        send("PUT", "/scenarios/popular", "{\"source\": \"popular\"}");
        compare(
                "a user's popular items in a shop; in all shops",
                () -> "/scenarios/popular-in-shop/items?user_id=" + user() + "&param.shop=s" + random.nextInt(SHOPS),
                () -> "/scenarios/popular/items?user_id=" + user());
        compare(
                "a shop's popular items for nobody; /popular",
                () -> "/scenarios/popular-in-shop/items?param.shop=s" + random.nextInt(SHOPS),
                () -> "/popular");
    }

    private void cards() {
        send("PUT", "/scenarios/cards", """
                {"source": "popular", "limit": 11, "filter": {"attributes__size": {"$item": "attributes__size"}},
                 "boosts": [{"filter": {"attributes__price__lt": {"$item": "attributes__price"}}, "factor": 2}],
                 "quotas": [{"attribute": "brand", "at_most": 6}, {"attribute": "genres", "at_most": 11}]}""");
        Function<String, Supplier<String>> cards =
                size -> () -> "/scenarios/cards/items?attributes=@card,brand&item_id=" + size + random.nextInt(CARDS);
        compare("11 cards under rules, of 900 KB; of small items", cards.apply("large"), cards.apply("small"));
    }

    /** The loads take turns, and the round with the median ratio counts. */
    private void compare(String name, Supplier<String> measured, Supplier<String> baseline) {
        List<double[]> rounds = new ArrayList<>();
        for (int round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
            rounds.add(new double[] {lists(measured), lists(baseline)});
        }
        double[] median = rounds.stream()
                .skip(WARM_UP_ROUNDS)
                .sorted(Comparator.comparingDouble(round -> round[0] / round[1]))
                .toList()
                .get(ROUNDS / 2);
        report(name, median[0], median[1]);
    }

    private double lists(Supplier<String> path) {
        return cost(CONNECTIONS, Integer.MAX_VALUE, () -> send("GET", path.get(), ""));
    }

    private void writes() {
        Map<String, Double> early = settledWriteCosts();
        for (int batch = 0; batch < NEW_ITEMS / BATCH; batch++) {
            send("POST", "/items", joined(added, BATCH, number -> item("n" + number, number, number % 2 * 100)));
            added += BATCH;
        }
        Map<String, Double> late = settledWriteCosts();
        late.forEach((name, cost) -> report(name + ", late; early", cost, requireNonNull(early.get(name))));
    }

    /** The first round would pay for what a build or a batch has left PostgreSQL to do. */
    private Map<String, Double> settledWriteCosts() {
        writeCosts();
        return writeCosts();
    }

    private Map<String, Double> writeCosts() {
        Runnable bare = () -> send("PUT", "/items/n" + added++, "{\"title\": \"" + words(4) + "\"}");
        Runnable rich = () -> send("PUT", "/items/n" + added, item("n" + added, added++, 100));
        Runnable price = () ->
                send("PATCH", "/items/i" + random.nextInt(BATCH), "{\"attributes\": {\"price\": " + price() + "}}");
        Runnable list = () -> send("GET", "/recommend/" + user() + "?filter=%7B%22attributes__in_stock%22:true%7D", "");
        Map<String, Double> costs = new LinkedHashMap<>();
        costs.put("PUT of a bare title", cost(1, WRITES, bare));
        costs.put("PUT of a rich item", cost(1, WRITES, rich));
        costs.put("PATCH of a price", cost(1, WRITES, price));
        costs.put(
                "DELETE", cost(1, Math.min(WRITES, added - deleted), () -> send("DELETE", "/items/n" + deleted++, "")));
        costs.put("the list after a PUT (wall time)", medianMillisAfter(rich, list));
        costs.put("the list after a PATCH (wall time)", medianMillisAfter(price, list));
        costs.put("the list after a list (wall time)", medianMillisAfter(list, list));
        return costs;
    }

    private static double medianMillisAfter(Runnable before, Runnable timed) {
        List<Long> times = new ArrayList<>();
        long end = System.nanoTime() + ROUND_NANOS;
        while (times.size() < WRITES && System.nanoTime() < end) {
            before.run();
            long start = System.nanoTime();
            timed.run();
            times.add(System.nanoTime() - start);
        }
        return times.stream().sorted().toList().get(times.size() / 2) / 1e6;
    }

    private double cost(int connections, int most, Runnable request) {
        Map<Path, Long> before = cpuNanos();
        long end = System.nanoTime() + ROUND_NANOS;
        AtomicInteger sent = new AtomicInteger();
        Runnable sender = () -> {
            do {
                request.run();
            } while (sent.incrementAndGet() < most && System.nanoTime() < end);
        };
        Stream.generate(() -> CompletableFuture.runAsync(sender, task -> new Thread(task).start()))
                .limit(connections)
                .toList()
                .forEach(CompletableFuture::join);
        long nanos = cpuNanos().entrySet().stream()
                .mapToLong(thread -> thread.getValue() - before.getOrDefault(thread.getKey(), 0L))
                .sum();
        return nanos / 1e6 / sent.get();
    }

    private Map<Path, Long> cpuNanos() {
        Map<Path, Long> byThread = new HashMap<>();
        processes.stream()
                .flatMap(id -> ProcessHandle.of(id).stream())
                .flatMap(process -> Stream.concat(Stream.of(process), process.descendants()))
                .flatMap(process -> Stream.ofNullable(new File("/proc/" + process.pid() + "/task").listFiles()))
                .flatMap(Arrays::stream)
                .map(File::toPath)
                .forEach(thread -> cpuNanos(thread).ifPresent(nanos -> byThread.put(thread, nanos)));
        return byThread;
    }

    /** Empty for a compiler's thread, and for one that has ended. */
    private static OptionalLong cpuNanos(Path thread) {
        try {
            return Files.readString(thread.resolve("comm")).contains("Compiler")
                    ? OptionalLong.empty()
                    : OptionalLong.of(Long.parseLong(
                            Files.readString(thread.resolve("schedstat")).split(" ", -1)[0]));
        } catch (IOException ended) {
            return OptionalLong.empty();
        }
    }

    private static void report(String name, double measured, double baseline) {
        System.out.printf(Locale.ROOT, "%-52s %9.3f %9.3f %6.2f%n", name, measured, baseline, measured / baseline);
    }

    private String item(String id, int number, int descriptionWords) {
        return String.format(
                Locale.ROOT,
                """
                {"item_id": "%s", "title": "%s", "genres": ["g%d"], "tags": ["t%d", "t%d"], "attributes": {"shop": "s%d",
                 "price": %s, "in_stock": %b, "brand": "b%d", "description": "%s"}}""",
                id,
                words(4),
                skewed(25),
                skewed(2_000),
                skewed(2_000),
                number % SHOPS,
                price(),
                random.nextInt(10) > 0,
                skewed(500),
                words(descriptionWords));
    }

    private String card(String size, int number, String ballast) {
        return """
                {"item_id": "%1$s%2$s", "title": "Card", "genres": ["g1"], "attributes": {%3$s "size": "%1$s", "price": %4$s,
                 "brand": "b%2$s", "image_url": "https://shop.example/%2$s.jpg", "url": "https://shop.example/%2$s"}}""".formatted(size, number, ballast, price());
    }

    /** 900 KB: as one text, as many attributes, or as one list. */
    private static String ballast(int card) {
        return switch (card % 3) {
            case 0 -> "\"a\": \"" + "x".repeat(900_000) + "\",";
            case 1 ->
                IntStream.range(100_000, 160_000)
                        .mapToObj(name -> "\"" + name + "\":12345,")
                        .collect(Collectors.joining());
            default ->
                "\"a\": "
                        + joined(
                                10_000,
                                20_000,
                                number -> "{\"variant\":\"" + "x".repeat(18) + "\",\"sku\":" + number + "}")
                        + ",";
        };
    }

    private static String joined(int first, int count, IntFunction<String> entry) {
        return IntStream.range(first, first + count).mapToObj(entry).collect(Collectors.joining(",", "[", "]"));
    }

    private String words(int count) {
        return Stream.generate(() -> "w" + Integer.toString(skewed(50_000), 36))
                .limit(count)
                .collect(Collectors.joining(" "));
    }

    private int skewed(int count) {
        return (int) Math.pow(count, random.nextDouble());
    }

    private String price() {
        return String.valueOf(random.nextInt(10_000) / 100.0);
    }

    private String user() {
        return "u" + random.nextInt(USERS);
    }

    private void send(String method, String path, String body) {
        HttpRequest request = HttpRequest.newBuilder(URI.create(url + path))
                .header("Authorization", "Bearer " + token)
                .method(
                        method,
                        body.isEmpty()
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofString(body))
                .build();
        try {
            HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
            if (response.statusCode() >= 300) {
                throw new IOException(method + " " + path + ": " + response.body());
            }
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
