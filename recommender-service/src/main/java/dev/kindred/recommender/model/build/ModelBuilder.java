package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.Progress.Stage;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.HeapTooSmall;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.ModelMetrics;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.model.share.GraphWorker;
import dev.kindred.recommender.model.share.SharedModels;
import dev.kindred.recommender.model.share.SpreadRunner;
import dev.kindred.recommender.model.store.BuildLock;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.recommender.model.store.StoredProgress;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.bus.Topic;
import dev.kindred.shared.startup.Cluster;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings the cluster's model up to date, as the one instance that holds the build lock. Blocks. */
@Internal
public final class ModelBuilder {
    public static final Topic<Done> PUBLISHED =
            new Topic<>("model", Done.class, Role.RECOMMENDER, Duration.ofSeconds(30));

    private static final Logger LOG = LoggerFactory.getLogger(ModelBuilder.class);

    /** With fewer interactions, a full build takes about a second. */
    private static final int UPDATES_FROM = 100_000;

    /** Tuning and the latent space are not told apart from the links here. */
    private static final StoredProgress.Plan PLAN =
            new StoredProgress.Plan(List.of(Stage.READING, Stage.LINKS, Stage.RANKER, Stage.STORING), 0);

    private final Node node;
    private final Sql sql;
    private final Database database;
    private final ModelSettings settings;
    private final SharedModels shared;
    private final ModelLoader loader;
    private final Models models;
    private final ModelMetrics metrics;
    private final FitOptions fit;

    /** What this instance's last build read, for as long as its model serves. The next update reads only what has changed. */
    private volatile @Nullable Kept kept;

    private record Kept(long version, Snapshot snapshot) {}

    /** @param standsIn for builders that are gone, and so must learn from all events */
    private record Task(long dataVersion, RebuildPolicy.Depth depth, boolean standsIn) {}

    /** A model that can serve, and may still owe its ranker. */
    private record Draft(Snapshot snapshot, Recommender recommender) {}

    public ModelBuilder(
            Node node,
            ModelSettings settings,
            SharedModels shared,
            ModelLoader loader,
            Models models,
            ModelMetrics metrics,
            Sql sql) {
        this.sql = sql;
        this.node = node;
        this.database = node.database(Role.RECOMMENDER);
        this.settings = settings;
        this.shared = shared;
        this.loader = loader;
        this.models = models;
        this.metrics = metrics;
        models.onChange(this::forgetIfReplaced);
        Cluster cluster = node.cluster();
        GraphWorker.install(cluster.hazelcast(), settings.fit().threads());
        fit = settings.fit()
                .withRunner(new SpreadRunner(
                        cluster.hazelcast(),
                        () -> cluster.others(Role.RECOMMENDER),
                        settings.spreadFrom(),
                        node.settings().cluster().timeout(),
                        node.metrics()));
    }

    /** Serves the stored model if there is one, whatever its age. Says whether it was built with today's settings. */
    public boolean adoptStored() throws SQLException {
        try (StoredModels stored = new StoredModels(database)) {
            Optional<StoredModels.Entry> latest = stored.latest();
            return latest.isPresent()
                    && loader.adopt(stored, latest.get())
                    && latest.get().recipe().equals(settings.recipe());
        }
    }

    /** Builds, unless the stored model will do. Returns false, with nothing done, if a builder has joined meanwhile. */
    public boolean refresh(RebuildPolicy.Demand demand, Builders.Need need)
            throws SQLException, IOException, InterruptedException {
        try (StoredModels stored = new StoredModels(database);
                BuildLock lock = stored.becomeBuilder(BuildLock.lease(node))) {
            if (!Builders.others(node.cluster()).isEmpty()) {
                return false;
            }
            long owed = stored.wantedDataVersion();
            RebuildPolicy.DataVersions data = new RebuildPolicy.DataVersions(stored.dataVersion(), owed);
            Optional<StoredModels.Entry> latest = stored.latest();
            Optional<StoredModels.Entry> usable = latest.filter(entry -> loader.adopt(stored, entry));
            RebuildPolicy policy = new RebuildPolicy(settings.recipe(), settings.ttl());
            Optional<RebuildPolicy.Reason> reason = policy.reasonToBuild(usable, data, demand, models.age());
            if (reason.isPresent()) {
                LOG.debug("Building a model: {}", reason.get());
                boolean standsIn = requireLeave(stored, demand, need);
                try (StoredProgress progress = new StoredProgress(node, sql, stored, PLAN)) {
                    build(stored, new Task(data.current(), policy.depthOf(usable, demand), standsIn), progress);
                }
            } else if (shared.version() < models.version()) {
                Model serving = models.current().model();
                if (!usable.orElseThrow().isByBuilders()) {
                    shared.stage(serving);
                }
                shared.announce(serving.origin().version());
            }
            return true;
        }
    }

    /** For when the builders have refused the first model. */
    public void serveEmptyIfNone() throws SQLException, IOException, InterruptedException {
        if (models.find().isEmpty()) {
            try (StoredModels stored = new StoredModels(database);
                    BuildLock lock = stored.becomeBuilder(BuildLock.lease(node))) {
                serveEmptyIfNone(stored);
            }
        }
    }

    /** The data stays within reach, and the items fill the lists. A sound stored model may serve others, and stays. */
    private void serveEmptyIfNone(StoredModels stored) throws SQLException, IOException, InterruptedException {
        if (models.find().isPresent()) {
            return;
        }
        Optional<StoredModels.Entry> latest = stored.latest();
        if (latest.isEmpty() || !(loader.adopt(stored, latest.get()) || stored.isIntact(latest.get()))) {
            publishEmpty(stored);
        }
    }

    private void publishEmpty(StoredModels stored) throws SQLException, IOException, InterruptedException {
        long start = System.nanoTime();
        long dataVersion = stored.dataVersion();
        Snapshot nothing = Snapshot.empty(models.eventReader(settings.ratings().scale()));
        publish(stored, model(stored.beginBuild(0), nothing, fresh(nothing.training()), start), dataVersion - 1);
    }

    /**
     * Says whether the build would replace the builders' model unasked, which only one of all events may.
     *
     * @throws NoBuilder if it is clear already that this recommender may not build
     */
    private boolean requireLeave(StoredModels stored, RebuildPolicy.Demand demand, Builders.Need need)
            throws SQLException, IOException, InterruptedException {
        if (need == Builders.Need.REQUIRED) {
            serveEmptyIfNone(stored);
            throw new NoBuilder("KINDRED_BUILDERS=required keeps recommenders from building; start a builder");
        }
        Optional<StoredModels.Entry> theirs = stored.latest().filter(StoredModels.Entry::isByBuilders);
        if (theirs.isEmpty() || demand.depth() == RebuildPolicy.Depth.FULL) {
            return false;
        }
        if (models.find().isEmpty()) {
            return stored.isIntact(theirs.get());
        }
        // The least that all events could need. Where even that is too much, the database is spared a scan.
        Counts counts = models.current().model().recommender().counts();
        if (!budget().fits(new HeapBudget.Load(counts, 0, Set.of(), 0))) {
            throw cannotStandIn();
        }
        return true;
    }

    private static NoBuilder cannotStandIn() {
        return new NoBuilder("this recommender's heap does not hold all events; start a builder, or retire the "
                + "builders with POST /model/rebuild?full=true, which learns from what fits");
    }

    private void build(StoredModels stored, Task task, Progress progress)
            throws SQLException, IOException, InterruptedException {
        long start = System.nanoTime();
        long dataVersion = task.dataVersion();
        long version = stored.beginBuild(models.version());
        EventReader reader = models.eventReader(settings.ratings().scale());
        Draft draft;
        try {
            draft = draft(task, new Snapshot.Terms(reader, models.attributes(), budget()), progress);
        } catch (HeapTooSmall e) {
            if (task.standsIn()) {
                throw cannotStandIn();
            }
            if (models.find().isEmpty()) {
                // As after an upgrade to a new format.
                publishEmpty(stored);
            }
            throw e;
        }
        Snapshot snapshot = draft.snapshot();
        Recommender recommender = draft.recommender();
        if (recommender.rankingModels().owed()) {
            // Stored as of older data, so that the rest is still owed if this instance dies.
            publish(stored, model(version, snapshot, recommender, start), dataVersion - 1);
            LOG.info("Model {} serves while the ranker is learned", version);
            progress.at(Stage.RANKER, 0);
            recommender = complete(recommender, snapshot.training());
            version = stored.beginBuild(version);
        }
        progress.at(Stage.STORING, 0);
        Model model = model(version, snapshot, recommender, start);
        publish(stored, model, dataVersion);
        kept = isWorthUpdating(snapshot) ? new Kept(version, snapshot) : null;
        metrics.built(Duration.ofNanos(System.nanoTime() - start));
        Counts counts = recommender.counts();
        if (counts.items() > 0) {
            LOG.info(
                    "{} model {} in {} s: {} users, {} items, {} interactions",
                    recommender.updates() > 0 ? "Updated to" : "Built",
                    version,
                    model.origin().buildSeconds(),
                    counts.users(),
                    counts.items(),
                    counts.interactions());
        }
    }

    /**
     * The cheapest that will do: an update that reads the changes, one that reads everything, or a full build. That always
     * reads everything, so that it chooses anew what fits the heap.
     */
    private Draft draft(Task task, Snapshot.Terms terms, Progress progress) throws SQLException, InterruptedException {
        boolean mayUpdate = task.depth() == RebuildPolicy.Depth.UPDATE;
        Optional<Draft> quick = mayUpdate ? quickUpdate(terms, progress) : Optional.empty();
        kept = null;
        if (quick.isPresent()) {
            return quick.get();
        }
        progress.at(Stage.READING, 0);
        Snapshot snapshot = Snapshot.read(database, terms);
        if (task.standsIn() && snapshot.choice().part().isPresent()) {
            throw cannotStandIn();
        }
        progress.at(Stage.LINKS, 0);
        snapshot.choice()
                .part()
                .ifPresent(part -> LOG.warn(
                        "The heap holds only {} of {} events for a build; JAVA_OPTS=-Xmx{}m would hold all",
                        part.events(),
                        part.ofEvents(),
                        part.heapForAllMib()));
        Optional<Recommender> updated = mayUpdate ? update(snapshot) : Optional.empty();
        return new Draft(snapshot, updated.isPresent() ? updated.get() : fresh(snapshot.training()));
    }

    private Optional<Draft> quickUpdate(Snapshot.Terms terms, Progress progress)
            throws SQLException, InterruptedException {
        Kept earlier = kept;
        Optional<Snapshot> now =
                earlier == null ? Optional.empty() : earlier.snapshot().caughtUp(database, terms);
        now.ifPresent(read -> progress.at(Stage.LINKS, 0));
        return now.isEmpty() ? Optional.empty() : update(now.get()).map(updated -> new Draft(now.get(), updated));
    }

    private void forgetIfReplaced() {
        Kept earlier = kept;
        if (earlier != null && earlier.version() < models.version()) {
            kept = null;
        }
    }

    private static boolean isWorthUpdating(Snapshot snapshot) {
        return snapshot.training().interactionCount() >= UPDATES_FROM;
    }

    private Optional<Recommender> update(Snapshot snapshot) throws InterruptedException {
        Model before = models.current().model();
        return isWorthUpdating(snapshot)
                ? before.recommender()
                        .updated(
                                snapshot.training(),
                                fit,
                                snapshot.catalog().ids().indexesOf(before.itemIds()))
                : Optional.empty();
    }

    private Recommender fresh(TrainingData data) throws InterruptedException {
        Optional<Recommender> previous =
                models.find().map(catalog -> catalog.model().recommender());
        return Recommender.draft(
                data, fit.withPrevious(previous.map(Recommender::tuning).orElse(null)), previous);
    }

    /** Without the heap for it, the draft is better than no new model. */
    private Recommender complete(Recommender draft, TrainingData data) throws InterruptedException {
        return budget().holdsRanker(data) ? draft.complete(data, fit) : draft;
    }

    private HeapBudget budget() {
        long held = CatalogSize.heapOfModel(loader.servingBytes())
                + models.find().map(LiveCatalog::editBytes).orElse(0L);
        return new HeapBudget(Runtime.getRuntime().maxMemory(), fit.threads(), held);
    }

    private Model model(long version, Snapshot snapshot, Recommender recommender, long startNanos) {
        return new Model(
                Model.Origin.now(
                        node, version, startNanos, snapshot.catalog().extent().revision()),
                snapshot.position().snapshot(),
                snapshot.choice().part(),
                snapshot.events().users(),
                snapshot.catalog().items(),
                recommender);
    }

    private void publish(StoredModels stored, Model model, long dataVersion) throws SQLException, IOException {
        long version = model.origin().version();
        shared.stage(model);
        stored.save(model, dataVersion, settings.recipe());
        loader.serve(model, stored.latest().orElseThrow().bytes());
        shared.announce(version);
        node.broadcast().tell(PUBLISHED, Done.DONE).await();
    }
}
