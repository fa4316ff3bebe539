package dev.kindred.bench.serving;

import static dev.kindred.bench.serving.ServingBenchmark.say;

import dev.kindred.bench.serving.Browser.Shape;
import dev.kindred.shared.startup.Values;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a page view costs, in turns with another checkout. docs/performance.md gives the method. */
public final class StorefrontBenchmark {
    private static final int RATE = Integer.getInteger("rate", 200);
    private static final int SECONDS = Integer.getInteger("seconds", 8);
    private static final int ROUNDS = Integer.getInteger("rounds", 3);
    private static final int WARM_UP_PAGES = Integer.getInteger("warm_up_pages", 30_000);
    private static final int PEAK_PAGES = Integer.getInteger("peak_pages", 6_000);
    private static final int FILL_PAGES = Integer.getInteger("fill_pages", 0);
    private static final List<Shape> SHAPES = Stream.of(
                    System.getProperty("shapes", "separate,together").split(",", -1))
            .map(name -> Values.choice(name, Shape.class))
            .toList();
    private static final double AS_MANY_AS_GO = Double.POSITIVE_INFINITY;

    /** @param seconds until the reports had taken all in */
    private record Turn(int pages, double seconds, Usage used) {
        Turn plus(Turn other) {
            return new Turn(pages + other.pages, seconds + other.seconds, used.plus(other.used));
        }

        static Turn sum(List<Turn> turns) {
            return turns.stream().reduce(Turn::plus).orElseThrow();
        }

        double millis() {
            return used.millis() / (double) pages;
        }
    }

    /** One shape of traffic on one server, with all its turns. */
    private record Traffic(String checkout, Storefront shop, Shape shape, List<Turn> turns) {
        void play(int pages, double perSecond) throws IOException, InterruptedException {
            Usage before = shop.usage();
            long start = System.nanoTime();
            shop.viewPages(shape, pages, perSecond);
            double seconds = (shop.settle() - start) / 1e9;
            turns.add(new Turn(pages, seconds, shop.usage().since(before)));
        }

        List<Turn> latestRounds() {
            return turns.subList(turns.size() - ROUNDS, turns.size());
        }

        String name() {
            return checkout + ", " + shape.name().toLowerCase(Locale.ROOT);
        }
    }

    private StorefrontBenchmark() {}

    /** Arguments: the data set's folder, a folder to work in, this checkout, and perhaps another. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        Path work = Path.of(arguments[1]);
        List<Storefront> shops = new ArrayList<>();
        boolean exact;
        try {
            for (int checkout = 2; checkout < arguments.length; checkout++) {
                Path data = freshCopy(Path.of(arguments[0]), Path.of(arguments[checkout]), work, shops.size());
                shops.add(Storefront.open(Path.of(arguments[checkout]), data));
            }
            exact = measure(shops);
        } finally {
            shops.forEach(Storefront::close);
        }
        System.exit(exact ? 0 : 1);
    }

    /** Loads the data unless the folder to work in has it from an earlier run. Runs write to a copy only. */
    private static Path freshCopy(Path dataSet, Path checkout, Path work, int number)
            throws IOException, InterruptedException {
        Path loaded = work.resolve("loaded-" + number);
        if (!Files.exists(loaded)) {
            Path loading = Files.createTempDirectory(work, "loading");
            try (Target kindred = Target.kindred(checkout, loading, Map.of())) {
                DataSet.read(dataSet).importInto(kindred);
                kindred.awaitData();
                kindred.awaitBuild();
            }
            Files.move(loading, loaded);
        }
        Path copy = work.resolve("shop-" + number);
        Programs.run("rm", "-rf", copy.toString());
        Programs.run("cp", "-a", loaded.toString(), copy.toString());
        return copy;
    }

    /** Whether all reports were exact. */
    private static boolean measure(List<Storefront> shops) throws IOException, InterruptedException {
        List<Traffic> all = new ArrayList<>();
        shops.stream()
                .skip(1)
                .forEach(other -> all.add(new Traffic("other", other, Shape.SEPARATE, new ArrayList<>())));
        SHAPES.forEach(shape -> all.add(new Traffic("this", shops.get(0), shape, new ArrayList<>())));
        if (FILL_PAGES > 0) {
            shops.get(0).fillLog(FILL_PAGES);
            shops.get(0).settle();
            say("this: filled to %,d MiB", shops.get(0).usage().databaseBytes() >> 20);
        }
        for (Traffic traffic : all) {
            traffic.play(WARM_UP_PAGES, AS_MANY_AS_GO);
        }
        say("As many page views as go:");
        takeTurns(all, shops, PEAK_PAGES, AS_MANY_AS_GO);
        say("At a fixed rate:");
        takeTurns(all, shops, RATE * SECONDS, RATE);
        for (Traffic traffic : all) {
            // Files grow in steps, so growth is taken over all page views.
            Turn ever = Turn.sum(traffic.turns());
            say(
                    "%s: the database grows by %,d bytes for a page view",
                    traffic.name(), ever.used().databaseBytes() / ever.pages());
        }
        List<String> differences = new ArrayList<>();
        for (Storefront shop : shops) {
            differences.addAll(shop.differences());
        }
        say("reports: %s", differences.isEmpty() ? "exact" : differences);
        return differences.isEmpty();
    }

    /** The machine's speed drifts, so those that are compared take turns. */
    private static void takeTurns(List<Traffic> all, List<Storefront> shops, int pages, double perSecond)
            throws IOException, InterruptedException {
        List<Usage> before = new ArrayList<>();
        for (Storefront shop : shops) {
            before.add(shop.usage());
        }
        for (int round = 0; round < ROUNDS; round++) {
            for (Traffic traffic : all) {
                traffic.play(pages, perSecond);
            }
        }
        all.forEach(traffic -> describe(traffic, all.get(0)));
        for (int i = 0; i < shops.size(); i++) {
            Storefront shop = shops.get(i);
            List<Traffic> own =
                    all.stream().filter(traffic -> traffic.shop().equals(shop)).toList();
            Turn turns = Turn.sum(own.stream()
                    .flatMap(traffic -> traffic.latestRounds().stream())
                    .toList());
            say(
                    "%s: %.2f ms of CPU more for a page view between its turns",
                    own.get(0).checkout(),
                    shop.usage().since(before.get(i)).since(turns.used()).millis() / (double) turns.pages());
        }
    }

    private static void describe(Traffic traffic, Traffic first) {
        Turn total = Turn.sum(traffic.latestRounds());
        say(
                "%s: %.2f ms of CPU for a page view at %.0f a second (Kindred %.2f, PostgreSQL %.2f);"
                        + " %.2f of the first, by round %s",
                traffic.name(),
                total.millis(),
                total.pages() / total.seconds(),
                total.used().kindredMillis() / (double) total.pages(),
                total.used().postgresMillis() / (double) total.pages(),
                total.millis() / Turn.sum(first.latestRounds()).millis(),
                IntStream.range(0, ROUNDS)
                        .mapToDouble(round -> traffic.latestRounds().get(round).millis()
                                / first.latestRounds().get(round).millis())
                        .mapToObj(share -> String.format(Locale.ROOT, "%.2f", share))
                        .toList());
    }
}
