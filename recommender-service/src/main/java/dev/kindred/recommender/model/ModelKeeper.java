package dev.kindred.recommender.model;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.model.build.BuilderWatch;
import dev.kindred.recommender.model.build.Builders;
import dev.kindred.recommender.model.build.HandOver;
import dev.kindred.recommender.model.build.ModelBuilder;
import dev.kindred.recommender.model.build.ModelLoader;
import dev.kindred.recommender.model.build.NoBuilder;
import dev.kindred.recommender.model.build.RebuildPolicy;
import dev.kindred.recommender.model.build.RebuildPolicy.Demand;
import dev.kindred.recommender.model.build.RebuildPolicy.Trigger;
import dev.kindred.recommender.model.share.OldFormats;
import dev.kindred.recommender.model.share.SharedModels;
import dev.kindred.recommender.model.store.ModelWatch;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.SteadyClock;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.StartupFailure;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when the model is rebuilt: at the end of its life, after an import, on request, and while it is empty. */
public final class ModelKeeper implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ModelKeeper.class);
    private static final long TICK_MILLIS = 1_000;
    private static final Duration RETRY = Duration.ofSeconds(5);
    private static final Duration EDIT_PATIENCE = Duration.ofSeconds(5);
    private static final long EDIT_RETRY_MILLIS = 200;
    private static final int MAX_WAITING_LOADS = 16;

    /** What all callers who wait for the next run ask of it together. */
    private record Wish(Demand demand, CompletableFuture<Void> granted) {}

    private final Node node;
    private final SteadyClock clock;
    private final Duration ttl;
    private final Models models;
    private final ModelMetrics metrics;
    private final ModelLoader loader;
    private final ModelBuilder builder;
    private final HandOver handOver;
    private final Builders.Need need;
    private final BuilderWatch builders;
    private final ModelWatch watch;
    private final OldFormats oldFormats;
    // One run is under way and one waits, which the callers who come meanwhile share.
    private final Workers builds = new Workers("build", 1, 1);
    private final Workers loads = new Workers("load", 1, MAX_WAITING_LOADS);
    private @Nullable Wish waiting;
    private volatile Instant checkedAt = Instant.EPOCH;
    /** Set while a run is owed that failed. */
    private volatile @Nullable Instant retryAt;

    /** The last stored version that could not be loaded, and for which a run was asked. */
    private volatile long complainedOf;

    private volatile boolean running;
    private volatile boolean closed;
    private Future<?> ticking = Future.succeededFuture();
    private Future<?> following = Future.succeededFuture();

    private long timer;

    public ModelKeeper(Node node, ModelSettings settings, Models models, Sql sql) {
        this(node, settings, models, sql, Builders.Need.OPTIONAL);
    }

    @Internal
    public ModelKeeper(Node node, ModelSettings settings, Models models, Sql sql, Builders.Need need) {
        this.need = need;
        this.node = node;
        this.clock = SteadyClock.of(node.clock());
        this.ttl = settings.ttl();
        this.models = models;
        SharedModels shared = new SharedModels(node.cluster().hazelcast());
        metrics = new ModelMetrics(node.metrics(), models);
        loader = new ModelLoader(node.database(Role.RECOMMENDER), shared, models, metrics);
        builder = new ModelBuilder(node, settings, shared, loader, models, metrics, sql);
        handOver = new HandOver(node, settings, shared, loader, models);
        builders = new BuilderWatch(node.cluster(), need, node.metrics());
        watch = new ModelWatch(sql);
        oldFormats = new OldFormats(node.vertx(), node.cluster());
        node.health().require("model", () -> models.find().isPresent());
        node.broadcast().listen(ModelBuilder.PUBLISHED, done -> loads.run(loader::adoptPublished));
        node.broadcast().listen(Changes.ITEMS, done -> showEdits());
        node.broadcast().listen(Changes.IMPORT, done -> showEdits().andThen(caughtUp -> request(Trigger.OWED)));
        node.freshness().onLoss(models::catchUp);
    }

    /** Blocks until a model serves. A stored one serves at once, and is brought up to date in the background. */
    public void start() {
        try {
            if (builder.adoptStored()) {
                request(Trigger.EXPIRED);
            } else if (models.find().isPresent()) {
                request(Trigger.ANY_CHANGE);
            } else {
                Promise<Void> serving = Promise.promise();
                models.onChange(serving::tryComplete);
                request(Trigger.OWED).onFailure(serving::tryFail);
                serving.future().await();
            }
        } catch (SQLException | Problem | HeapTooSmall e) {
            String tooLarge = loader.shortfall()
                    .filter(why -> !why.equals(e.getMessage()))
                    .map(why -> why + ". Besides, ")
                    .orElse("");
            throw new StartupFailure("cannot load or build the model: " + tooLarge + e.getMessage(), e);
        }
        timer = node.vertx().setPeriodic(TICK_MILLIS, id -> tick());
    }

    /** Completes once a new model, with all data stored before this call, is serving. */
    public Future<Void> rebuild() {
        return request(Demand.toReplace(models.version(), RebuildPolicy.Depth.UPDATE));
    }

    /** The same, with nothing kept of the model before but its settings and its ranker. */
    @Internal
    public Future<Void> rebuildInFull() {
        return request(Demand.toReplace(models.version(), RebuildPolicy.Depth.FULL));
    }

    @Internal
    public BuilderWatch.Report builders() {
        return builders.report();
    }

    /** The write waits for this, so it outlasts a connection that breaks just then. */
    private Future<Void> showEdits() {
        return showEdits(clock.instant().plus(EDIT_PATIENCE));
    }

    private Future<Void> showEdits(Instant deadline) {
        return models.catchUp()
                .recover(failure -> !(failure instanceof HeapTooSmall)
                                && !closed
                                && clock.instant().isBefore(deadline)
                        ? node.vertx().timer(EDIT_RETRY_MILLIS).compose(paused -> showEdits(deadline))
                        : Future.failedFuture(failure));
    }

    private void tick() {
        if (following.isComplete()) {
            following =
                    watch.latest().compose(latest -> latest.map(this::follow).orElseGet(Future::succeededFuture));
        }
        if (builders.hasNews(partialVersion())) {
            request(retryAt == null ? Trigger.OWED : Trigger.ANY_CHANGE);
        }
        if (!ticking.isComplete()) {
            return;
        }
        Instant now = clock.instant();
        Instant retry = retryAt;
        if (retry != null) {
            if (now.isAfter(retry)) {
                ticking = request(Trigger.ANY_CHANGE);
            }
        } else if (models.age().compareTo(ttl) > 0 && now.isAfter(checkedAt.plus(ttl))) {
            checkedAt = now;
            ticking = request(Trigger.EXPIRED);
        }
    }

    private long partialVersion() {
        Model serving = models.current().model();
        return serving.part().isPresent() ? serving.origin().version() : 0;
    }

    private Future<Void> follow(ModelWatch.Latest latest) {
        builders.noteStored(latest.byBuilders());
        if (running) {
            return models.poll();
        }
        if (latest.outdated() && retryAt == null) {
            // Stands by for the lock, and builds only if nobody else has by then.
            request(Trigger.OWED);
        }
        if (models.mayLackEvents() && retryAt == null) {
            rebuild();
        }
        if (latest.stocked()
                && retryAt == null
                && latest.version() == models.version()
                && models.current().model().itemIds().size() == 0) {
            // An empty model is not worth keeping once there are items.
            request(Trigger.ANY_CHANGE);
        }
        if (latest.version() == loader.rejected() && latest.version() != complainedOf) {
            complainedOf = latest.version();
            request(Trigger.OWED);
        }
        // Each run tries the stored model again, and one that fails is repeated.
        boolean givenUp = latest.version() == complainedOf && retryAt != null;
        return latest.version() > models.version() && !givenUp
                ? loads.run(() -> loader.adopt(latest.version())).mapEmpty()
                : models.poll();
    }

    private Future<Void> request(Trigger trigger) {
        return request(Demand.on(trigger));
    }

    private synchronized Future<Void> request(Demand demand) {
        Wish before = waiting;
        Wish wish = before == null
                ? new Wish(demand, new CompletableFuture<>())
                : new Wish(demand.and(before.demand()), before.granted());
        waiting = wish;
        if (before == null) {
            builds.run(this::grant).onFailure(wish.granted()::completeExceptionally);
        }
        return Workers.onCallersContext(wish.granted());
    }

    private synchronized Wish take() {
        Wish wish = requireNonNull(waiting);
        waiting = null;
        return wish;
    }

    private boolean grant() {
        running = true;
        Wish wish = take();
        try {
            refresh(wish.demand());
            retryAt = null;
            if (wish.demand().trigger() != Trigger.OWED) {
                metrics.checked();
            }
            return wish.granted().complete(null);
        } catch (SQLException | IOException | InterruptedException | RuntimeException failure) {
            retryAt =
                    clock.instant().plus(failure instanceof HeapTooSmall || failure instanceof NoBuilder ? ttl : RETRY);
            throw explain(failure);
        } finally {
            running = false;
        }
    }

    private void refresh(Demand demand) throws SQLException, IOException, InterruptedException {
        boolean met = false;
        while (!met) {
            if (need == Builders.Need.REQUIRED) {
                handOver.awaitBuilderInAnUpgrade();
            }
            met = askBuilders(demand) || builder.refresh(demand, need);
        }
    }

    private boolean askBuilders(Demand demand) throws SQLException, IOException, InterruptedException {
        try {
            return handOver.refresh(demand);
        } catch (HeapTooSmall e) {
            builder.serveEmptyIfNone();
            throw e;
        }
    }

    private Problem explain(Exception failure) {
        if (closed) {
            return stopping();
        }
        if (failure instanceof NoBuilder) {
            LOG.warn("No new model was built, and the old one goes on serving: {}", failure.getMessage());
            return new Problem(503, "no_builder", requireNonNull(failure.getMessage())).retryAfter(RETRY);
        }
        metrics.failed();
        if (failure instanceof HeapTooSmall) {
            LOG.error("No new model was built, and the old one goes on serving: {}", failure.getMessage());
            return new Problem(503, "heap_too_small", requireNonNull(failure.getMessage())).retryAfter(ttl);
        }
        if (failure instanceof Problem || (failure instanceof SQLException sql && Sql.isPassing(sql.getSQLState()))) {
            LOG.warn("Cannot build a model because of the database: {}", failure.getMessage());
            return Sql.unavailable(failure);
        }
        LOG.error("Building a model failed; the old one goes on serving", failure);
        return Problem.unavailable(
                "build_failed", "the build failed, and will be tried again; the server's log has the cause");
    }

    private static Problem stopping() {
        return Problem.unavailable("stopping", "this instance is stopping");
    }

    @Override
    public void close() {
        closed = true;
        node.vertx().cancelTimer(timer);
        builds.close();
        loads.close();
        oldFormats.close();
        synchronized (this) {
            if (waiting != null) {
                waiting.granted().completeExceptionally(stopping());
            }
        }
    }
}
