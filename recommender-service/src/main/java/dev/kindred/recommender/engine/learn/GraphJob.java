package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/**
 * The heavy, per-item part of a build: a ridge regression of each item on its nearest items, which is EASE (Steck 2019)
 * made local. Items are independent, so ranges of them can be computed anywhere, and the result is the same to the bit
 * however they are split. A job is immutable, and may compute several ranges at once.
 */
public final class GraphJob {
    private static final int MAGIC = 0x4B4E474A;
    private static final int FORMAT = 2;

    /** Matrix entries that all regressions together may read. Past its share, a regression samples users. */
    private static final int TOTAL_BUDGET = 1_000_000_000;

    private static final int MIN_BUDGET = 8_000;
    private static final int MAX_BUDGET = 100_000;

    private final SparseRows userItems;
    private final Penalty penalty;
    private final Interactions interactions;
    private final int budget;

    /**
     * @param constant added for every neighbour, in interactions
     * @param share the multiple of the neighbour's own interactions that is added too
     * @param userDamping a user with n items counts n to the power of minus this
     */
    public record Penalty(double constant, double share, double userDamping) {}

    public GraphJob(SparseRows userItems, Penalty penalty) {
        this.userItems = userItems;
        this.penalty = penalty;
        interactions = Interactions.of(userItems, penalty.userDamping());
        budget = budget(userItems.usedColumnCount());
    }

    /** The entries that one regression may read. */
    static int budget(int takenItems) {
        return Math.max(MIN_BUDGET, Math.min(MAX_BUDGET, TOTAL_BUDGET / Math.max(1, takenItems)));
    }

    public int itemCount() {
        return userItems.columnCount();
    }

    /** A measure of the work, for deciding whether it is worth sending elsewhere. */
    public int interactionCount() {
        return userItems.size();
    }

    /** Computes the items from {@code from} up to but excluding {@code to}. */
    public GraphPart compute(int from, int to, int threads) throws InterruptedException {
        Objects.checkFromToIndex(from, to, itemCount());
        return new GraphPart(from, WeightedRows.compute(from, to, itemCount(), new Parallel(threads), this::solver));
    }

    /** From each item's weights for its predictors, about the weights that it has as a predictor of them. */
    WeightedRows mirrored(WeightedRows predictors) {
        SparseRows links = predictors.links();
        float[] weights = new float[links.size()];
        for (int item = 0; item < links.rowCount(); item++) {
            for (int entry = links.start(item); entry < links.end(item); entry++) {
                weights[entry] = predictors.weights()[entry] * diagonal(links.columns()[entry]) / diagonal(item);
            }
        }
        return new WeightedRows(links, weights);
    }

    private float diagonal(int item) {
        return (float) (interactions.weights().masses()[item] * (1 + penalty.share()) + penalty.constant());
    }

    WeightedRows.RowSource solver() {
        return solver(interactions, budget, penalty);
    }

    static WeightedRows.RowSource solver(Interactions interactions, int budget, Penalty penalty) {
        Neighbourhood problem = new Neighbourhood(interactions.weights(), budget);
        Ridge ridge = new Ridge();
        return (item, row) -> {
            problem.load(interactions, item);
            ridge.addLinks(problem, penalty, row);
        };
    }

    /**
     * Joins parts into a matrix with a row for each item, of the items that predict it.
     *
     * @throws IllegalArgumentException unless the parts cover every item once
     */
    public WeightedRows join(List<GraphPart> parts) {
        List<GraphPart> ordered = parts.stream()
                .sorted(Comparator.comparingInt(GraphPart::from).thenComparingInt(GraphPart::to))
                .toList();
        int covered = 0;
        for (GraphPart part : ordered) {
            if (part.from() != covered) {
                throw new IllegalArgumentException("expected a part from item " + covered + ", not " + part.from());
            }
            covered = part.to();
        }
        if (covered != itemCount()) {
            throw new IllegalArgumentException("the parts cover " + covered + " of " + itemCount() + " items");
        }
        return WeightedRows.concat(
                itemCount(), ordered.stream().map(GraphPart::rows).toList());
    }

    public void writeTo(OutputStream stream) throws IOException {
        BinaryWriter out = new BinaryWriter(stream);
        out.writeHeader(MAGIC, FORMAT);
        userItems.writeTo(out);
        out.writeDouble(penalty.constant());
        out.writeDouble(penalty.share());
        out.writeDouble(penalty.userDamping());
    }

    public static GraphJob readFrom(InputStream stream) throws IOException {
        BinaryReader in = new BinaryReader(stream);
        in.expectHeader(MAGIC, FORMAT, "an item graph job");
        return new GraphJob(SparseRows.readFrom(in), new Penalty(in.readDouble(), in.readDouble(), in.readDouble()));
    }
}
