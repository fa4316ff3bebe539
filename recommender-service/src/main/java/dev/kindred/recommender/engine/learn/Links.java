package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;

/** Puts item graphs into the form that serving reads: a row for each item, of the items it leads to, strongest first. */
public final class Links {
    /** A float's upper bits, which index a table of powers to within half a percent. */
    private static final int DROPPED_BITS = 16;

    /** How many of an item's links, and then of theirs, the walk follows. */
    static final int FIRST_STEP = 15;

    static final int SECOND_STEP = 80;
    static final int MIN_DIFFUSED = 120;

    /** The most links that an item keeps of the regressions. */
    @Internal
    public static final int MAX_REGRESSED = 400;

    private Links() {}

    /** Keeps the strongest links of each row, in order. */
    public static WeightedRows strongest(WeightedRows graph, int limit, Parallel parallel) throws InterruptedException {
        SparseRows links = graph.links();
        int[] offsets = new int[graph.rowCount() + 1];
        for (int row = 0; row < graph.rowCount(); row++) {
            offsets[row + 1] = offsets[row] + Math.min(limit, links.length(row));
        }
        int[] columns = new int[offsets[graph.rowCount()]];
        float[] weights = new float[columns.length];
        parallel.forEachWith(graph.rowCount(), () -> {
            TopK best = new TopK();
            return row -> {
                best.reset(limit);
                for (int entry = links.start(row); entry < links.end(row); entry++) {
                    best.offer(links.columns()[entry], graph.weights()[entry]);
                }
                int count = best.sort();
                for (int position = 0; position < count; position++) {
                    columns[offsets[row] + position] = best.index(position);
                    weights[offsets[row] + position] = best.score(position);
                }
            };
        });
        return new WeightedRows(new SparseRows(links.columnCount(), offsets, columns), weights);
    }

    /** Raises positive weights to a power. */
    public static WeightedRows raised(WeightedRows graph, double exponent) {
        if (exponent == 1) {
            return graph;
        }
        float[] powers = new float[1 << (Integer.SIZE - 1 - DROPPED_BITS)];
        for (int bits = 0; bits < powers.length; bits++) {
            powers[bits] = (float) StrictMath.pow(Float.intBitsToFloat(bits << DROPPED_BITS), exponent);
        }
        float[] weights = new float[graph.weights().length];
        for (int entry = 0; entry < weights.length; entry++) {
            weights[entry] = powers[Float.floatToRawIntBits(graph.weights()[entry]) >>> DROPPED_BITS];
        }
        return new WeightedRows(graph.links(), weights);
    }

    /** The mean length of a row, seen as a vector: the unit that makes different graphs comparable. */
    public static float typicalStrength(WeightedRows graph) {
        double sum = 0;
        int rows = 0;
        for (int row = 0; row < graph.rowCount(); row++) {
            float squares = 0;
            for (int entry = graph.links().start(row); entry < graph.links().end(row); entry++) {
                squares += graph.weights()[entry] * graph.weights()[entry];
            }
            sum += Math.sqrt(squares);
            rows += squares > 0 ? 1 : 0;
        }
        return rows == 0 ? 1 : (float) (sum / rows);
    }

    /**
     * Adds to each item's links those of the items it links to, as one step of a random walk. That reaches items which no
     * user has had together with it yet, and evens out links that rest on a single user.
     *
     * @param graph with its strongest links first
     * @param weight of the second step, relative to the first
     */
    public static WeightedRows diffused(WeightedRows graph, float weight, Parallel parallel)
            throws InterruptedException {
        if (weight == 0) {
            return graph;
        }
        return WeightedRows.compute(0, graph.rowCount(), graph.rowCount(), parallel, () -> {
            Tally sums = new Tally();
            TopK best = new TopK();
            return (item, row) -> row.addSorted(diffuse(graph, item, weight, sums, best));
        });
    }

    /** Offers one item's links to {@code best}, and returns that. */
    static TopK diffuse(WeightedRows graph, int item, float weight, Tally sums, TopK best) {
        SparseRows links = graph.links();
        sums.reset(graph.rowCount());
        sums.addRow(graph, item, Integer.MAX_VALUE, 1);
        int end = links.start(item) + Math.min(links.length(item), FIRST_STEP);
        float total = 0;
        for (int entry = links.start(item); entry < end; entry++) {
            total += graph.weights()[entry];
        }
        for (int entry = links.start(item); entry < end; entry++) {
            sums.addRow(graph, links.columns()[entry], SECOND_STEP, weight * graph.weights()[entry] / total);
        }
        sums.offerTo(best.reset(Math.max(links.length(item), MIN_DIFFUSED)), item);
        return best;
    }

    /** The weighted sum of two graphs, cut to the strongest links of each row. */
    public static WeightedRows sum(
            WeightedRows first, WeightedRows second, float secondWeight, int limit, Parallel parallel)
            throws InterruptedException {
        return WeightedRows.compute(0, first.rowCount(), first.rowCount(), parallel, () -> {
            Tally sums = new Tally();
            TopK best = new TopK();
            return (item, row) -> {
                sums.reset(first.rowCount());
                sums.addRow(first, item, Integer.MAX_VALUE, 1);
                sums.addRow(second, item, Integer.MAX_VALUE, secondWeight);
                sums.offerTo(best.reset(limit));
                row.addSorted(best);
            };
        });
    }
}
