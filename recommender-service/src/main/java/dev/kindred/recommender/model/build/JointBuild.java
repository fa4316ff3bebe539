package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.ModelSettings;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import java.io.IOException;
import java.sql.SQLException;
import java.time.temporal.ChronoUnit;

/** Makes a model together with the other builders, and stores it. Every builder has one, through which it also helps. */
@Internal
public final class JointBuild implements AutoCloseable {
    /** @param servingHeapBytes of the smallest recommender, which the model must fit */
    public record Order(
            long version, long dataVersion, long servingHeapBytes, EventReader reader, AttributeSettings roles) {}

    private final Node node;
    private final Database database;
    private final ModelSettings settings;

    public JointBuild(Node node, Database database, ModelSettings settings) {
        this.node = node;
        this.database = database;
        this.settings = settings;
    }

    /**
     * Blocks.
     *
     * @param stored holds the build lock
     * @throws BuilderLost if another builder left meanwhile
     */
    public Counts build(StoredModels stored, Order order, Progress progress)
            throws SQLException, IOException, InterruptedException {
        long start = System.nanoTime();
        progress.at(Progress.Stage.READING, 0);
        HeapBudget heap =
                new HeapBudget(Runtime.getRuntime().maxMemory(), settings.fit().threads(), 0);
        Snapshot snapshot = Snapshot.read(database, new Snapshot.Terms(order.reader, order.roles, heap));
        progress.at(Progress.Stage.LINKS, 0);
        Recommender recommender = Recommender.fit(snapshot.training(), settings.fit());
        progress.at(Progress.Stage.STORING, 0);
        Model.Origin origin = new Model.Origin(
                order.version,
                node.clock().instant().truncatedTo(ChronoUnit.MILLIS),
                node.cluster().self().address(),
                (System.nanoTime() - start) / 1_000_000 / 1000.0,
                snapshot.catalog().extent().revision());
        stored.save(
                new Model(
                        origin,
                        snapshot.position().snapshot(),
                        snapshot.choice().part(),
                        snapshot.events().users(),
                        snapshot.catalog().items(),
                        recommender),
                order.dataVersion,
                settings.recipe());
        return recommender.counts();
    }

    @Override
    public void close() {}
}
