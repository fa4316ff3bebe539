package dev.kindred.recommender.model.build;

import com.hazelcast.cluster.Member;
import dev.kindred.recommender.catalog.attribute.AttributeStore;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.event.EventTypeStore;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.HeapTooSmall;
import dev.kindred.recommender.model.ModelMetrics;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.build.BuildRequest.Answer;
import dev.kindred.recommender.model.build.BuildRequest.Outcome;
import dev.kindred.recommender.model.share.BuilderLost;
import dev.kindred.recommender.model.store.BuildLock;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.recommender.model.store.StoredProgress;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A builder's end of the hand-over: it takes the recommenders' requests one by one, and leads the builds they need. */
@Internal
public final class BuildDesk implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BuildDesk.class);

    private final Node node;
    private final Database database;
    private final Sql sql;
    private final ModelSettings settings;
    private final JointBuild joint;
    private final Counter failures;
    private final Timer builds;
    private final CompletableFuture<Answer> stopping = new CompletableFuture<>();

    /** The answer in hand, and the thread that works on it. */
    private record Work(Thread thread, CompletableFuture<Answer> answer) {}

    private Optional<Work> work = Optional.empty();

    /** The connection that took the build lock last. */
    private volatile @Nullable StoredModels holder;

    public BuildDesk(Node node, Database database, ModelSettings settings, JointBuild joint) {
        this.node = node;
        this.database = database;
        this.settings = settings;
        this.joint = joint;
        sql = database.pool(1);
        failures = ModelMetrics.failures(node.metrics());
        builds = ModelMetrics.builds(node.metrics());
    }

    public void open() {
        HandOverTask.install(node.cluster().hazelcast(), this);
    }

    /** Blocks. The work has a thread of its own, as a long query cannot be interrupted and a stop must not wait. */
    Answer answer(BuildRequest request) {
        return begin(request).join();
    }

    private synchronized CompletableFuture<Answer> begin(BuildRequest request) {
        if (stopping.isDone()) {
            return stopping;
        }
        CompletableFuture<Answer> answer = new CompletableFuture<>();
        Thread thread = new Thread(() -> answer.complete(attempt(request)), "kindred-build");
        thread.setDaemon(true);
        thread.setUncaughtExceptionHandler((ended, failure) -> answer.complete(explain(failure)));
        work = Optional.of(new Work(thread, answer));
        thread.start();
        return answer;
    }

    private Answer attempt(BuildRequest request) {
        try (StoredModels stored = new StoredModels(database);
                BuildLock lock = stored.becomeBuilder(BuildLock.lease(node))) {
            holder = stored;
            // A builder that wakes from a freeze could store nothing, and would only hold up its successor's crew.
            lock.whenLost(Thread.currentThread()::interrupt);
            refresh(stored, request);
            return new Answer(Outcome.DONE, "");
        } catch (InterruptedException lockLost) {
            return explain(new SQLException("the connection that held the build lock has ended", "08006", lockLost));
        } catch (SQLException | IOException | RuntimeException failure) {
            return explain(failure);
        }
    }

    private void refresh(StoredModels stored, BuildRequest request)
            throws SQLException, IOException, InterruptedException {
        long owed = stored.wantedDataVersion();
        RebuildPolicy.DataVersions data = new RebuildPolicy.DataVersions(stored.dataVersion(), owed);
        Optional<StoredModels.Entry> latest = stored.latest();
        boolean damaged =
                latest.isPresent() && latest.get().version() == request.rejected() && !stored.isIntact(latest.get());
        List<Member> mates = Builders.mates(node.cluster());
        StoredModels.Crew crew =
                Builders.crew(node.cluster(), mates, request.asker().heapBytes());
        Optional<RebuildPolicy.Reason> reason = new RebuildPolicy(
                        settings.recipe(), request.asker().ttl())
                .reasonForCrew(
                        damaged ? Optional.empty() : latest,
                        data,
                        request,
                        crew,
                        node.clock().instant());
        if (reason.isEmpty()) {
            return;
        }
        LOG.info("Leading a build (reason: {}, builders: {})", reason.get(), crew.builders());
        if (!settings.recipe().equals(request.asker().recipe())) {
            LOG.warn(
                    "The model gets this builder's settings ({}), but a recommender has others ({}); give all the same",
                    settings.recipe(),
                    request.asker().recipe());
        }
        build(stored, stored.beginBuild(request.serving().version()), data.current(), mates, crew);
    }

    private void build(StoredModels stored, long version, long dataVersion, List<Member> mates, StoredModels.Crew crew)
            throws SQLException, IOException, InterruptedException {
        long start = System.nanoTime();
        EventReader reader = EventReader.at(
                node.clock().instant(),
                EventTypeStore.read(sql).await(),
                settings.ratings().scale());
        JointBuild.Order order = new JointBuild.Order(
                version,
                dataVersion,
                mates,
                crew.servingHeapBytes(),
                reader,
                AttributeStore.read(sql).await());
        stored.credit(crew);
        StoredProgress.Plan plan = new StoredProgress.Plan(List.of(Progress.Stage.values()), crew.builders());
        try (StoredProgress progress = new StoredProgress(node, sql, stored, plan)) {
            Counts counts = joint.build(stored, order, progress);
            Duration took = Duration.ofNanos(System.nanoTime() - start);
            builds.record(took);
            LOG.info(
                    "Built model {} in {} s: {} users, {} items, {} interactions",
                    version,
                    took.toMillis() / 1000.0,
                    counts.users(),
                    counts.items(),
                    counts.interactions());
        }
    }

    private Answer explain(Throwable failure) {
        if (stopping.isDone()) {
            return stopping.join();
        }
        String detail = String.valueOf(failure.getMessage());
        if (failure instanceof BuilderLost) {
            LOG.warn("The build must begin again: {}", detail);
            return new Answer(Outcome.LOST, detail);
        }
        failures.increment();
        if (failure instanceof HeapTooSmall) {
            LOG.error("No new model was built: {}", detail);
            return new Answer(Outcome.HEAP_TOO_SMALL, detail);
        }
        if (failure instanceof Problem
                || (failure instanceof SQLException query && Sql.isPassing(query.getSQLState()))) {
            LOG.warn("Cannot build a model because of the database: {}", detail);
            return new Answer(Outcome.DATABASE_AWAY, detail);
        }
        LOG.error("Building a model failed", failure);
        return new Answer(Outcome.FAILED, failure.toString());
    }

    /** Gives up the build in hand, which the recommender then asks of another builder. */
    @Override
    public synchronized void close() {
        stopping.complete(new Answer(Outcome.NOT_READY, "it is stopping"));
        work.ifPresent(begun -> {
            begun.answer().complete(stopping.join());
            begun.thread().interrupt();
        });
        Optional.ofNullable(holder).ifPresent(StoredModels::abort);
    }
}
