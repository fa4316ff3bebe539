package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.bench.serving.PlainConnection.Sender;
import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/** A shop on one server: two rows on each product's page, an experiment on one of them, and a catalogue that changes. */
final class Storefront implements AutoCloseable {
    static final String ORIGIN = "https://shop.example";
    static final String SIMILAR = "similar";
    static final String FOR_YOU = "for-you";

    private static final int BROWSERS = 32;
    private static final int PAGES_PER_FILL = 40;
    private static final long EDIT_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int EDITS_PER_NEW_ITEM = 5;
    /** The gauge is set once a second, before the work, so it takes this long to show that all is done. */
    private static final long BACKLOG_REFRESH_MILLIS = 3_000;

    private static final long POLL_MILLIS = 500;
    private static final String RULES = """
            {"source": "%s", "limit": 12, "filter": {"attributes__in_stock": true},
             "rotation": {"after_impressions": 3, "within": "7d"}}""";

    /** A build costs the same whatever the traffic, and one would fall into some turns only. */
    private static final Map<String, String> SETTINGS =
            Map.of("KINDRED_TRUSTED_PROXIES", "127.0.0.1", "KINDRED_GLOBAL_CACHE_TTL", "24h");

    /** What a browser does when its time has come. */
    private interface Step {
        void take(Browser browser) throws IOException;
    }

    private record Key(String key) {}

    private record Entry(String itemId) {}

    private record Popular(List<Entry> items) {}

    private final Target kindred;
    private final Path data;
    private final String browserKey;
    private final List<Entry> popular;
    private final Tally tally = new Tally();
    private final List<List<Browser.Visitor>> earlierVisitors = Stream.<List<Browser.Visitor>>generate(ArrayList::new)
            .limit(BROWSERS)
            .toList();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final SplittableRandom seeds = new SplittableRandom(0);
    private final SplittableRandom edits = seeds.split();

    private Storefront(Target kindred, Path data) throws IOException, InterruptedException {
        this.kindred = kindred;
        this.data = data;
        popular = Json.readOwn(kindred.get("/popular?limit=1000").getBytes(UTF_8), Popular.class)
                .items();
        String key = kindred.send("POST", "/keys", """
                {"name": "storefront", "scopes": ["browser"], "origins": ["%s"]}""".formatted(ORIGIN));
        browserKey = Json.readOwn(key.getBytes(UTF_8), Key.class).key();
        kindred.send("PUT", "/scenarios/" + SIMILAR, RULES.formatted("similar"));
        kindred.send("PUT", "/scenarios/" + FOR_YOU, RULES.formatted("for_you"));
        kindred.send("PUT", "/experiments/" + FOR_YOU, """
                {"scenario": "%s", "metric": "purchase",
                 "variants": {"control": {"source": "popular"}, "kindred": {}}}""".formatted(FOR_YOU));
    }

    /** @param data a data directory with a model, that no storefront has used */
    static Storefront open(Path checkout, Path data) throws IOException, InterruptedException {
        Target kindred = Target.kindred(checkout, data, SETTINGS);
        kindred.awaitData();
        kindred.awaitBuild();
        return new Storefront(kindred, data);
    }

    Target kindred() {
        return kindred;
    }

    Tally tally() {
        return tally;
    }

    String browserKey() {
        return browserKey;
    }

    /** Half of all views are of the first eighth of the most popular items. */
    String popularItem(SplittableRandom random) {
        return popular.get((int) (popular.size() * Math.pow(random.nextDouble(), 3)))
                .itemId();
    }

    Usage usage() throws IOException, InterruptedException {
        return Usage.of(kindred, data);
    }

    List<String> differences() throws IOException, InterruptedException {
        return tally.differences(kindred, FOR_YOU);
    }

    /** @param perSecond infinite for as many as go */
    void viewPages(Browser.Shape shape, int pages, double perSecond) throws IOException, InterruptedException {
        browse(pages, perSecond, browser -> browser.viewPage(shape));
    }

    void fillLog(int pages) throws IOException, InterruptedException {
        browse(pages / PAGES_PER_FILL, Double.POSITIVE_INFINITY, browser -> browser.fillLog(PAGES_PER_FILL));
    }

    /** Waits until the reports have taken everything in, and gives the last time at which they were seen to lag. */
    long settle() throws IOException, InterruptedException {
        long settled = System.nanoTime();
        Thread.sleep(BACKLOG_REFRESH_MILLIS);
        while (kindred.metric("kindred_reports_backlog") > 0) {
            settled = System.nanoTime();
            Thread.sleep(POLL_MILLIS);
        }
        return settled;
    }

    private void browse(int steps, double perSecond, Step step) throws IOException, InterruptedException {
        long start = System.nanoTime();
        AtomicInteger begun = new AtomicInteger();
        CountDownLatch left = new CountDownLatch(BROWSERS);
        List<Future<?>> browsing = new ArrayList<>();
        for (List<Browser.Visitor> earlier : earlierVisitors) {
            SplittableRandom random = seeds.split();
            browsing.add(threads.submit(() -> {
                try (Browser browser = new Browser(this, earlier, random)) {
                    for (int next = begun.getAndIncrement(); next < steps; next = begun.getAndIncrement()) {
                        waitUntil(start + (long) (next * 1e9 / perSecond));
                        step.take(browser);
                    }
                } finally {
                    left.countDown();
                }
                return null;
            }));
        }
        try (PlainConnection editor = new PlainConnection(kindred)) {
            for (int edit = 1;
                    !left.await(start + edit * EDIT_NANOS - System.nanoTime(), TimeUnit.NANOSECONDS);
                    edit++) {
                editCatalogue(editor, edit);
            }
            for (Future<?> browser : browsing) {
                browser.get();
            }
        } catch (ExecutionException e) {
            throw new IOException(e.getCause());
        }
    }

    private void editCatalogue(PlainConnection editor, int edit) throws IOException {
        String price = "\"price\":" + (300 + edits.nextInt(7_700)) / 100.0;
        if (edit % EDITS_PER_NEW_ITEM == 0) {
            String item = "{\"title\":\"Hand cream no. " + edits.nextInt(1_000_000)
                    + "\",\"attributes\":{\"in_stock\":true," + price + "}}";
            editor.send(Sender.SERVICE, "PUT", "/items/" + UUID.randomUUID(), item);
        } else {
            String item = popular.get(edits.nextInt(popular.size())).itemId();
            editor.send(Sender.SERVICE, "PATCH", "/items/" + item, "{\"attributes\":{" + price + "}}");
        }
    }

    private static void waitUntil(long nanos) {
        while (System.nanoTime() - nanos < 0) {
            LockSupport.parkNanos(nanos - System.nanoTime());
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
        kindred.close();
    }
}
