package dev.kindred.standalone.demo;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.StartupFailure;
import dev.kindred.standalone.cli.ApiClient;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Puts the demo data into an empty database, through the public API. It starts last, so readiness waits for it. */
public final class DemoLoader implements Service {
    private static final RatingRange STARS = new RatingRange(0.5, 5);

    private static final Duration POLL = Duration.ofMillis(100);

    private static final int MOST_IDLE_POLLS = 100;

    private record Listed(List<Done> items) {}

    private record Serving(Counts counts, boolean buildRunning) {}

    private final Supplier<ApiClient> client;
    private final RatingRange scale;
    private boolean loaded;

    public DemoLoader(Settings settings, Supplier<ApiClient> client) {
        this.client = client;
        this.scale = RatingRange.read(settings);
    }

    @Override
    public Role role() {
        return Role.RECOMMENDER;
    }

    @Override
    public void start(Node node) {
        ApiClient api = client.get();
        if (hasAny(api, "/items") || hasAny(api, "/users")) {
            return;
        }
        DemoData demo = DemoData.generate(node.clock().instant());
        List<DemoProduct> products = demo.films().stream().map(DemoProduct::of).toList();
        api.post("/items", products, Done.class);
        post(api, demo.ratings().stream().map(this::rescaled).toList());
        DemoScenarios.put(api);
        Sql sql = node.database(Role.RECOMMENDER).pool(1);
        try {
            post(api, new DemoTraffic(sql, node.clock().instant()).make(products));
            // POST /model/rebuild would stay unanswered until the ranker is learned, and hold up a stop till then.
            new Changes(node.broadcast(), sql).imported().await();
        } finally {
            sql.close().await();
        }
        awaitFirstModel(api);
        loaded = true;
    }

    /** A build publishes a model before it learns its ranker, and that one is good enough to start with. */
    private static void awaitFirstModel(ApiClient api) {
        for (int idle = 0; idle < MOST_IDLE_POLLS; ) {
            Serving serving = Json.readOwn(api.get("/model"), Serving.class);
            if (serving.counts().interactions() > 0) {
                return;
            }
            idle += serving.buildRunning() ? 0 : 1;
            LockSupport.parkNanos(POLL.toNanos());
        }
        throw new StartupFailure("the demo's model was not built; the log has the cause");
    }

    /** Whether this start found the database empty. */
    public boolean loaded() {
        return loaded;
    }

    private static void post(ApiClient api, List<? extends Record> events) {
        for (int from = 0; from < events.size(); from += Limits.BATCH_ENTRIES) {
            api.post(
                    "/feedback",
                    events.subList(from, Math.min(events.size(), from + Limits.BATCH_ENTRIES)),
                    Done.class);
        }
    }

    private static boolean hasAny(ApiClient api, String list) {
        return !Json.readOwn(api.get(list + "?limit=1"), Listed.class).items().isEmpty();
    }

    private DemoData.Rating rescaled(DemoData.Rating given) {
        double rating = scale.min()
                + (given.rating() - STARS.min()) * (scale.max() - scale.min()) / (STARS.max() - STARS.min());
        return new DemoData.Rating(given.userId(), given.itemId(), Math.min(scale.max(), rating), given.timestamp());
    }

    @Override
    public void stop() {}
}
