package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.FormatMethod;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Kindred over HTTP, beside the limits that it is measured against. docs/performance.md explains the scenarios. */
public final class ServingBenchmark {
    private static final int SECONDS = Integer.getInteger("seconds", 5);
    private static final int ROUNDS = Integer.getInteger("rounds", 3);
    private static final int STEADY_SECONDS = Integer.getInteger("turn_seconds", 15);
    private static final int SWITCH_SECONDS = 10;
    private static final String IN_STOCK = "&filter=" + URLEncoder.encode("{\"attributes__in_stock\":true}", UTF_8);
    private static final String SCENARIO = "/scenarios/bench/items?user_id=" + Load.USER;
    private static final int SAMPLED_BODIES = 500;
    private static final int STREAMS = 10_000;
    private static final int SOAK_MINUTES = 10;
    private static final int TENFOLD = 10;
    private static final double WRITE_SHARE = 0.05;
    private static final Map<String, String> UNCACHED = Map.of("KINDRED_USER_CACHE_TTL", "0");

    /** Each user asks for three lists, which the default cache could not hold or keep for the whole run. */
    private static final Map<String, String> ALL_CACHED =
            Map.of("KINDRED_USER_CACHE_SIZE", "768MiB", "KINDRED_USER_CACHE_TTL", "1h");

    private static final Map<String, String> SMALL_HEAP = Map.of("JAVA_OPTS", "-Xmx1g");

    /** Those that write come last, so that the others see the data set as it is. */
    private enum Scenario {
        AGAINST,
        HIT,
        MISS,
        RULES,
        TENFOLD,
        STREAMS,
        MIXED,
        SOAK,
        WRITES
    }

    /** A load that is measured right after its warm-up: in a break, verdicts would run out. */
    private record Turn(Target target, Load load, int warmUpSeconds) {
        Load.Result run() throws IOException, InterruptedException {
            load.run(target, warmUpSeconds);
            return load.run(target, STEADY_SECONDS);
        }
    }

    private record Holder(String userId) {}

    private record Issued(String accessToken) {}

    private record Listed(List<Entry> items) {}

    private record Entry(String itemId) {}

    private final DataSet data;
    private final Path work;
    private final List<String> users;
    private final Load asService;

    private ServingBenchmark(DataSet data, Path work) throws IOException {
        this.data = data;
        this.work = work;
        users = data.users(1);
        asService = data.load(work.resolve("service.txt"), users, user -> Target.TOKEN);
    }

    /** Arguments: the data set's folder, a folder to work in, and the scenarios if not all. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        ServingBenchmark benchmark = new ServingBenchmark(DataSet.read(Path.of(arguments[0])), Path.of(arguments[1]));
        List<Scenario> chosen = Stream.of(arguments)
                .skip(2)
                .map(name -> Values.choice(name, Scenario.class))
                .toList();
        benchmark.load(Path.of("."), "data");
        for (Scenario scenario : chosen.isEmpty()
                ? List.copyOf(EnumSet.complementOf(EnumSet.of(Scenario.AGAINST, Scenario.MISS)))
                : chosen) {
            switch (scenario) {
                case AGAINST -> benchmark.against(Path.of(System.getProperty("against", ".")));
                case HIT -> benchmark.hit();
                case MISS -> benchmark.miss(List.of());
                case RULES -> benchmark.miss(List.of(Load.LIST + IN_STOCK, SCENARIO));
                case TENFOLD -> benchmark.tenfold();
                case STREAMS -> benchmark.streams();
                case MIXED -> benchmark.mixed();
                case SOAK -> benchmark.soak();
                case WRITES -> benchmark.writes();
            }
        }
    }

    /** Imports the data and times its builds, unless the folder to work in has it from an earlier run. */
    private void load(Path checkout, String folder) throws IOException, InterruptedException {
        try (Target kindred = Target.kindred(checkout, work.resolve(folder), SMALL_HEAP)) {
            if (kindred.hasData()) {
                return;
            }
            data.importInto(kindred);
            long start = System.nanoTime();
            kindred.awaitData();
            double serving = (System.nanoTime() - start) / 1e9;
            kindred.awaitBuild();
            double first = kindred.model().buildSeconds();
            kindred.rebuild();
            say(
                    "in 1 GiB: a model serves after %.1f s; the first build takes %.1f s, and a rebuild %.1f s",
                    serving, first, kindred.model().buildSeconds());
        }
    }

    /** Misses and hits, in turns with those of another checkout. */
    private void against(Path checkout) throws IOException, InterruptedException {
        load(checkout, "other");
        for (Map<String, String> cache : List.of(UNCACHED, ALL_CACHED)) {
            try (Target own = start(cache);
                    Target other = Target.kindred(checkout, work.resolve("other"), cache)) {
                asService.run(own, own.warmUpSeconds());
                asService.run(other, other.warmUpSeconds());
                List<List<Load.Result>> rounds = inRounds(new Turn(own, asService, 1), new Turn(other, asService, 1));
                compare(cache.equals(UNCACHED) ? "miss" : "hit", rounds.get(0), rounds.get(1));
            }
        }
    }

    private void hit() throws IOException, InterruptedException {
        try (Target kindred = start(ALL_CACHED);
                Target bare = bareBeside(kindred)) {
            say(
                    "restart with a stored model: ready in %.1f s",
                    kindred.startTime().toMillis() / 1000.0);
            Load asUsers = data.load(work.resolve("users.txt"), users, tokens(kindred, users)::get);
            putScenario(kindred);
            Load scenario = asService.asking(SCENARIO);
            asService.run(kindred, kindred.warmUpSeconds());
            scenario.run(kindred, 3 * SWITCH_SECONDS);
            asUsers.run(kindred, 2 * SWITCH_SECONDS);
            asService.run(bare, bare.warmUpSeconds());
            List<List<Load.Result>> rounds = inRounds(
                    new Turn(kindred, asUsers, SWITCH_SECONDS),
                    new Turn(bare, asUsers, 1),
                    new Turn(kindred, scenario, 1),
                    new Turn(kindred, asService, 1),
                    new Turn(bare, asService, 1));
            compare("hit, service token", rounds.get(3), rounds.get(4));
            compare("hit, scenario, against a plain hit", rounds.get(2), rounds.get(3));
            compare("hit, users' JWTs", rounds.get(0), rounds.get(1));
            try (PriceChanges prices = new PriceChanges(kindred, data.items())) {
                Load showing = asService.asking(Load.LIST + "&attributes=price");
                showing.run(kindred, 2 * SWITCH_SECONDS);
                rounds = inRounds(
                        new Turn(kindred, asService, 1), new Turn(bare, asService, 1), new Turn(kindred, showing, 1));
                compare("hit while prices change", rounds.get(0), rounds.get(1));
                compare("the same, showing prices", rounds.get(2), rounds.get(1));
                say("prices changed: %.1f a second", prices.perSecond());
            }
        }
    }

    /** @param others lists to measure after the plain one */
    private void miss(List<String> others) throws IOException, InterruptedException {
        try (Target kindred = start(UNCACHED);
                Target bare = bareBeside(kindred)) {
            List<Turn> turns = new ArrayList<>(List.of(new Turn(kindred, asService, 1), new Turn(bare, asService, 1)));
            asService.run(kindred, kindred.warmUpSeconds());
            for (String path : others) {
                putScenario(kindred);
                asService.asking(path).run(kindred, 2 * SWITCH_SECONDS);
                turns.add(new Turn(kindred, asService.asking(path), 1));
            }
            asService.run(bare, bare.warmUpSeconds());
            List<List<Load.Result>> rounds = inRounds(turns.toArray(Turn[]::new));
            compare("miss", rounds.get(0), rounds.get(1));
            for (int other = 0; other < others.size(); other++) {
                compare("miss of " + others.get(other), rounds.get(2 + other), rounds.get(1));
                compare("the same, against a plain miss", rounds.get(2 + other), rounds.get(0));
            }
            say("lists made without the database: %.0f", kindred.metric("kindred_lists_degraded_total"));
        }
    }

    /** A filter, three boosts, a pin and a quota that the best items seldom fill. */
    private void putScenario(Target kindred) throws IOException, InterruptedException {
        kindred.send("PUT", "/scenarios/bench", """
                {"limit": 10, "filter": {"attributes__in_stock": true},
                 "boosts": [{"filter": {"attributes__brand": "b1"}, "factor": 1.5},
                            {"filter": {"attributes__price__gte": 80}, "factor": 1.2},
                            {"filter": {"attributes__brand": "b2"}, "factor": 0.5}],
                 "pins": [{"item_id": "%s", "position": 3}],
                 "quotas": [{"filter": {"attributes__price__lte": 10}, "at_least": 2}]}
                """.formatted(data.items().get(1)));
    }

    private void tenfold() throws IOException, InterruptedException {
        try (Target large = Target.kindred(work.resolve("tenfold"), UNCACHED)) {
            data.loadCopiesInto(large, TENFOLD, work);
            Load spread = data.load(work.resolve("tenfold.txt"), data.users(TENFOLD), user -> Target.TOKEN);
            try (Target small = start(UNCACHED)) {
                asService.run(small, small.warmUpSeconds());
                spread.run(large, large.warmUpSeconds());
                List<List<Load.Result>> rounds = inRounds(new Turn(large, spread, 1), new Turn(small, asService, 1));
                compare("miss at ten times the data, against the data as it is", rounds.get(0), rounds.get(1));
            }
        }
    }

    private void streams() throws IOException, InterruptedException {
        List<String> watching = users.subList(0, Math.min(STREAMS, users.size()));
        try (Target kindred = start(SMALL_HEAP)) {
            List<String> tokens = tokens(kindred, watching);
            long before = kindred.liveHeapMib();
            try (OpenStreams streams = new OpenStreams(kindred, watching, tokens)) {
                say(
                        "streams: %,d open; live heap %d MiB, from %d MiB",
                        streams.await(1), kindred.liveHeapMib(), before);
                List<DataSet.Pair> likes = new ArrayList<>();
                for (String user : watching) {
                    Listed list = Json.readOwn(
                            kindred.get("/recommend/" + user + "?limit=10").getBytes(UTF_8), Listed.class);
                    likes.add(new DataSet.Pair(user, list.items().get(0).itemId()));
                }
                long start = System.nanoTime();
                kindred.post("/feedback", HttpRequest.BodyPublishers.ofByteArray(Json.write(likes)));
                say(
                        "streams: %,d updated within %.1f s of one like by each user",
                        streams.await(2), (System.nanoTime() - start) / 1e9);
            }
        }
    }

    private void mixed() throws IOException, InterruptedException {
        try (Target kindred = start(Map.of())) {
            Load mixed = asService.writing(WRITE_SHARE);
            Load.Result quiet = new Turn(kindred, mixed, kindred.warmUpSeconds()).run();
            // The first events with times make the next build choose its settings again, which later ones do not.
            kindred.rebuild();
            mixed.run(kindred, SWITCH_SECONDS);
            double firstVersion = kindred.metric("kindred_model_version");
            FutureTask<Load.Result> load = new FutureTask<>(() -> mixed.run(kindred, 2 * ROUNDS * SECONDS));
            new Thread(load).start();
            double swaps = 0;
            for (kindred.rebuild(); !load.isDone(); kindred.rebuild()) {
                swaps = kindred.metric("kindred_model_version") - firstVersion;
            }
            Load.Result busy = load.get();
            say(
                    "mixed, rebuilding (%.0f swaps): %s; quiet: %s; p99 %.1f times",
                    swaps, busy, quiet, busy.p99Millis() / quiet.p99Millis());
        } catch (ExecutionException e) {
            throw new IOException(e);
        }
    }

    private void soak() throws IOException, InterruptedException {
        try (Target kindred = start(SMALL_HEAP)) {
            for (int minute = 1; minute <= SOAK_MINUTES; minute++) {
                Load.Result result = asService.writing(WRITE_SHARE).run(kindred, 60);
                say(
                        "soak, minute %d: %s; model %.0f with %,.0f interactions; live heap %d MiB; resident %d MiB",
                        minute,
                        result,
                        kindred.metric("kindred_model_version"),
                        kindred.metric("kindred_model_interactions"),
                        kindred.liveHeapMib(),
                        kindred.residentMib());
            }
        }
    }

    private void writes() throws IOException, InterruptedException {
        try (Target kindred = start(Map.of())) {
            Pgbench pgbench =
                    Pgbench.prepare(work.resolve("data"), users.size(), (int) kindred.metric("kindred_model_items"));
            Load writes = asService.writing(1);
            writes.run(kindred, kindred.warmUpSeconds());
            List<Load.Result> own = new ArrayList<>();
            List<Load.Result> limit = new ArrayList<>();
            for (int round = 0; round < ROUNDS; round++) {
                limit.add(new Load.Result(pgbench.perSecond(SECONDS), 0, 0));
                own.add(writes.run(kindred, SECONDS));
            }
            double rate = Load.Result.median(limit).perSecond();
            say(
                    "writes: %s; pgbench: %,.0f/s; %.0f%% of its rate",
                    Load.Result.median(own), rate, 100 * Load.Result.median(own).perSecond() / rate);
        }
    }

    private Target start(Map<String, String> environment) throws IOException, InterruptedException {
        return Target.kindred(work.resolve("data"), environment);
    }

    private Target bareBeside(Target kindred) throws IOException, InterruptedException {
        long bytes = 0;
        for (int i = 0; i < SAMPLED_BODIES; i++) {
            bytes += kindred.get("/recommend/" + users.get(i * users.size() / SAMPLED_BODIES) + Load.QUERY)
                    .getBytes(UTF_8)
                    .length;
        }
        say("mean body: %d bytes", bytes / SAMPLED_BODIES);
        return Target.bare((int) (bytes / SAMPLED_BODIES), work);
    }

    private static List<String> tokens(Target kindred, List<String> users) throws IOException, InterruptedException {
        List<String> tokens = new ArrayList<>();
        for (String user : users) {
            tokens.add(
                    Json.readOwn(kindred.post("/auth/tokens", new Holder(user)).getBytes(UTF_8), Issued.class)
                            .accessToken());
        }
        return tokens;
    }

    private static void compare(String path, List<Load.Result> own, List<Load.Result> other) {
        say(
                "%s: %s; compared with: %s; of that rate, round by round: %s",
                path,
                Load.Result.median(own),
                Load.Result.median(other),
                IntStream.range(0, own.size())
                        .mapToObj(round -> String.format(
                                Locale.ROOT,
                                "%.1f%%",
                                100
                                        * own.get(round).perSecond()
                                        / other.get(round).perSecond()))
                        .toList());
    }

    /** The machine's speed drifts, so loads that are compared take turns. Gives each one's result in every round. */
    private static List<List<Load.Result>> inRounds(Turn... turns) throws IOException, InterruptedException {
        List<List<Load.Result>> results = Stream.<List<Load.Result>>generate(ArrayList::new)
                .limit(turns.length)
                .toList();
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < turns.length; i++) {
                results.get(i).add(turns[i].run());
            }
        }
        return results;
    }

    @FormatMethod
    static void say(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
