package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.recommender.engine.shard.Regrouping;
import dev.kindred.recommender.engine.shard.RowExchange;
import dev.kindred.shared.Internal;

/** The steps of {@link Links} that read other items' rows, for a graph of which each member has its own items' rows. */
@Internal
public final class ShardedLinks {
    private static final int BLOCK_ENTRIES = 1 << 20;

    private ShardedLinks() {}

    public static WeightedRows transposed(Crew crew, Ranges items, WeightedRows own) {
        int first = items.from(crew.self());
        WeightedRows flipped = own.transpose();
        Regrouping regrouping = new Regrouping(crew, items, flipped.links());
        float[] weights = floatsOf(regrouping.rows(0, entry -> Float.floatToRawIntBits(flipped.weights()[entry])));
        return new WeightedRows(
                regrouping.rows(items.end(), entry -> first + flipped.links().columns()[entry]), weights);
    }

    private static float[] floatsOf(SparseRows bits) {
        float[] floats = new float[bits.size()];
        for (int entry = 0; entry < floats.length; entry++) {
            floats[entry] = Float.intBitsToFloat(bits.columns()[entry]);
        }
        return floats;
    }

    /** As {@link Links#diffused}. */
    public static WeightedRows diffused(Crew crew, Ranges items, WeightedRows own, float weight, Parallel parallel)
            throws InterruptedException {
        if (weight == 0) {
            return own;
        }
        int first = items.from(crew.self());
        SparseRows links = own.links();
        RowExchange exchange = new RowExchange(
                crew,
                own,
                new RowExchange.Layout(
                        items::rangeOf, item -> item - first, (row, most) -> Math.min(most, links.length(row))));
        Ranges blocks = items.blocksOf(
                crew.self(),
                item -> (long) Math.min(links.length(item - first), Links.FIRST_STEP) * Links.SECOND_STEP,
                Math.max(BLOCK_ENTRIES, 4L * items.end()));
        WeightedRows rows = blocks.rows(items.end(), parallel, () -> {
            Tally sums = new Tally();
            TopK best = new TopK();
            int[] wanted = new int[items.end()];
            return (from, to, into) -> {
                want(links, from - first, to - first, wanted);
                for (int item = from; item < to; item++) {
                    wanted[item] = Integer.MAX_VALUE;
                }
                WeightedRows graph = exchange.fetch(wanted);
                for (int item = from; item < to; item++) {
                    into.addSorted(Links.diffuse(graph, item, weight, sums, best));
                    into.endRow();
                }
            };
        });
        exchange.close();
        return rows;
    }

    private static void want(SparseRows links, int fromRow, int toRow, int[] wanted) {
        for (int row = fromRow; row < toRow; row++) {
            for (int i = 0; i < Math.min(links.length(row), Links.FIRST_STEP); i++) {
                wanted[links.columns()[links.start(row) + i]] = Links.SECOND_STEP;
            }
        }
    }
}
