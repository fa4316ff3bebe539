package dev.kindred.recommender.model.build;

import com.hazelcast.cluster.Member;
import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.fit.CatalogueSections;
import dev.kindred.recommender.engine.fit.Findings;
import dev.kindred.recommender.engine.fit.FittedModel;
import dev.kindred.recommender.engine.fit.ModelFormat;
import dev.kindred.recommender.engine.fit.ShardedFit;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.CountingStream;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.HeapTooSmall;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.PackedBytes;
import dev.kindred.recommender.model.TrainingPart;
import dev.kindred.recommender.model.share.BuilderLost;
import dev.kindred.recommender.model.share.CrewMember;
import dev.kindred.recommender.model.share.Team;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes a model together with the other builders, and stores it. Every builder has one, through which it also helps. */
@Internal
public final class JointBuild implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(JointBuild.class);
    private static final int HEAD_BYTES = 4_096;

    /**
     * @param mates the other builders
     * @param servingHeapBytes of the smallest recommender, which the model must fit
     */
    public record Order(
            long version,
            long dataVersion,
            List<Member> mates,
            long servingHeapBytes,
            EventReader reader,
            AttributeSettings roles) {}

    private final Node node;
    private final Database database;
    private final ModelSettings settings;
    private final int threads;
    private final CrewMember member;

    /** Of the last build that this builder led, even if that did not finish. */
    private volatile Optional<Findings> earlier = Optional.empty();

    public JointBuild(Node node, Database database, ModelSettings settings) {
        this.node = node;
        this.database = database;
        this.settings = settings;
        int count = settings.fit().threads();
        threads = count;
        member = new CrewMember(
                node.cluster().hazelcast(),
                (crew, order) ->
                        ShardOrder.from(order).read(database, crew, count).fit().follow());
    }

    /**
     * Blocks.
     *
     * @param stored holds the build lock
     * @throws BuilderLost if another builder left meanwhile
     */
    public Counts build(StoredModels stored, Order order, Progress progress)
            throws SQLException, IOException, InterruptedException {
        progress.at(Progress.Stage.READING, 0);
        Run run = new Run(stored, order, progress);
        try {
            Optional<Counts> small = run.aloneIfSmall();
            return small.isPresent() ? small.get() : run.together();
        } catch (CancellationException | UncheckedIOException e) {
            // That is how an interrupt shows in a wait for the others, and in the spool.
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            throw e;
        }
    }

    /** What a model holds beside its ranking. */
    private record Frame(
            ConsistentRead.Position position,
            long catalogueRevision,
            Optional<TrainingPart> part,
            PackedBytes users,
            Section items) {}

    /** What the leader of several has read. It holds little of the catalogue, as that lies in the spool. */
    private record Inputs(Frame frame, ShardedFit fit, CatalogueSections catalogue, int[] sampleItems) {}

    /** It no longer holds the sample. */
    private record Tuned(Inputs inputs, Findings findings) {}

    private final class Run {
        private final StoredModels stored;
        private final Order order;
        private final Progress progress;
        private final long start = System.nanoTime();

        Run(StoredModels stored, Order order, Progress progress) {
            this.stored = stored;
            this.order = order;
            this.progress = progress;
        }

        /** Dividing a small build would cost more than it saves. */
        Optional<Counts> aloneIfSmall() throws SQLException, IOException, InterruptedException {
            Snapshot.Terms terms = terms(0);
            Optional<Snapshot> read = Snapshot.readIfSmall(database, terms, settings.spreadFrom());
            if (read.isEmpty()) {
                return Optional.empty();
            }
            Snapshot snapshot = read.get();
            FittedModel model = learn(snapshot.training(), terms.heap());
            Frame frame = new Frame(
                    snapshot.position(),
                    snapshot.catalog().extent().revision(),
                    Optional.empty(),
                    snapshot.events().users().packed(),
                    snapshot.catalog().items().section());
            if (ModelFormat.sectionOf(model).size() > roomForRanking(frame)) {
                return Optional.empty();
            }
            store(frame, ModelFormat.sectionOf(model));
            return Optional.of(model.data().counts());
        }

        Counts together() throws SQLException, IOException, InterruptedException {
            try (Spool spool = new Spool();
                    ConsistentRead read = new ConsistentRead(database)) {
                ConsistentRead.Position position = read.begin();
                CrewBudget budget = budget(read);
                Division division = Division.of(read, position, budget);
                ShardOrder shards = ShardOrder.of(read, division, order.reader, budget);
                try (Team team = member.lead(order.mates, shards.bytes())) {
                    return finish(readAndTune(read, division, shards, team, spool));
                }
            }
        }

        private CrewBudget budget(ConsistentRead read) throws SQLException {
            try (ResultSet guests = read.whole("SELECT count(*) FROM events WHERE user_id = ''")) {
                guests.next();
                return new CrewBudget(
                        order.mates.size() + 1,
                        Builders.smallestHeap(order.mates, Runtime.getRuntime().maxMemory()),
                        threads,
                        order.servingHeapBytes,
                        guests.getLong(1));
            }
        }

        /** Everything is read first, so that the database need not keep the snapshot while the builders learn. */
        private Tuned readAndTune(ConsistentRead read, Division division, ShardOrder shards, Team team, Spool spool)
                throws SQLException, InterruptedException {
            Snapshot.Terms terms = terms(division.heldByShard());
            HeapBudget.Load size = UserSample.sizeFor(division.allowed(), terms.heap());
            UserSample sample = UserSample.read(read, division.choice(), division.allowed(), size, terms);
            progress.at(Progress.Stage.READING, 0.3);
            ShardOrder.Shard shard = shards.read(database, team.crew(), threads);
            progress.at(Progress.Stage.READING, 0.7);
            Inputs inputs = readCatalogue(read, division, shard, sample.items(), spool);
            team.check();
            return new Tuned(inputs, Findings.of(learn(sample.training(), terms.heap())));
        }

        private Inputs readCatalogue(
                ConsistentRead read, Division division, ShardOrder.Shard shard, IdTable sampleItems, Spool spool)
                throws SQLException, InterruptedException {
            CatalogSnapshot catalog = CatalogSnapshot.read(read, division.items(), order.roles, order.reader.scale());
            read.close();
            int[] indexes = catalog.ids().indexesOf(sampleItems);
            Frame frame = new Frame(
                    division.position(),
                    division.items().revision(),
                    division.choice().part(),
                    shard.users(),
                    spool.put(catalog.items().section()));
            return new Inputs(
                    frame,
                    shard.fit(),
                    CatalogueSections.of(
                            catalog.described(), shard.fit().userCounts(), new Parallel(threads), spool::put),
                    indexes);
        }

        private Counts finish(Tuned tuned) throws SQLException, IOException, InterruptedException {
            Inputs inputs = tuned.inputs;
            Frame frame = inputs.frame;
            ShardedFit.Learned learned = inputs.fit.lead(
                    tuned.findings,
                    inputs.sampleItems,
                    inputs.catalogue,
                    settings.fit().classicWeights(),
                    roomForRanking(frame),
                    progress);
            if (learned.keptLinks() < 1) {
                LOG.info(
                        "The model keeps the strongest {}% of its links, to fit the recommenders' heap of {} MiB",
                        (int) (100 * learned.keptLinks()), order.servingHeapBytes >> 20);
            }
            store(frame, learned.model());
            return inputs.fit.counts();
        }

        /** Where and when a model was built must not change it, so its head gets a fixed allowance. */
        private long roomForRanking(Frame frame) {
            return CatalogSize.storedRoomIn(order.servingHeapBytes)
                    - HEAD_BYTES
                    - frame.users.bytes().length
                    - (long) Integer.BYTES * frame.users.starts().length
                    - frame.items.size();
        }

        private FittedModel learn(TrainingData data, HeapBudget heap) throws InterruptedException {
            FittedModel model = Findings.fit(data, settings.fit(), earlier, () -> heap.holdsRanker(data), progress);
            earlier = Optional.of(Findings.of(model));
            return model;
        }

        private Snapshot.Terms terms(long heldBytes) {
            return new Snapshot.Terms(
                    order.reader,
                    order.roles,
                    new HeapBudget(Runtime.getRuntime().maxMemory(), threads, heldBytes));
        }

        /** @throws HeapTooSmall if the estimate was so far out that no recommender could replace the model by the next */
        private void store(Frame frame, Section ranking) throws SQLException, IOException {
            Model.Origin origin = Model.Origin.now(node, order.version, start, frame.catalogueRevision);
            Section whole =
                    Model.sectionOf(origin, frame.position.snapshot(), frame.part, frame.users, frame.items, ranking);
            long size = whole.size();
            Optional<String> shortfall = ModelLoader.shortfall(size, size, order.servingHeapBytes);
            if (shortfall.isPresent()) {
                throw new HeapTooSmall(shortfall.get());
            }
            stored.save(
                    origin,
                    out -> whole.writeTo(new BinaryWriter(new CountingStream(
                            out, bytes -> progress.at(Progress.Stage.STORING, (double) bytes / size)))),
                    order.dataVersion,
                    settings.recipe());
        }
    }

    @Override
    public void close() {
        member.close();
    }
}
