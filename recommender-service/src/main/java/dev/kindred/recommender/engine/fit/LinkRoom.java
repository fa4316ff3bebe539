package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import java.util.List;

/**
 * Shortens items' lists of links until the model fits the heap that serves it. An item is in as many histories as it has
 * users, so it keeps links by the root of that number.
 */
final class LinkRoom {
    /** However little room there is. */
    static final int LEAST_LINKS = 8;

    static final int LINK_BYTES = Integer.BYTES + Float.BYTES;

    /** The scale is in sixteenths of a link. At its largest, no list is shortened. */
    private static final float UNIT = 16;

    private static final int LARGEST_SCALE = 1 << 14;

    private final int[] userCounts;
    private int scale;

    /**
     * @param graphs the rows of this member's items
     * @param userCounts of those items
     */
    LinkRoom(Crew crew, List<WeightedRows> graphs, int[] userCounts, long bytes) {
        this.userCounts = userCounts;
        for (int step = LARGEST_SCALE; step > 0 && scale < LARGEST_SCALE; step /= 2) {
            scale += step;
            long links = crew.sum(graphs.stream().mapToLong(this::keptOf).sum());
            scale -= links * LINK_BYTES > bytes ? step : 0;
        }
    }

    long keptOf(WeightedRows graph) {
        long kept = 0;
        for (int row = 0; row < graph.rowCount(); row++) {
            kept += keptOf(graph, row);
        }
        return kept;
    }

    private int keptOf(WeightedRows graph, int row) {
        return Math.min(graph.links().length(row), LEAST_LINKS + (int) (scale / UNIT * Math.sqrt(userCounts[row])));
    }

    /** @param graph with its strongest links first */
    WeightedRows shortened(WeightedRows graph) {
        SparseRows links = graph.links();
        int size = (int) keptOf(graph);
        if (size == links.size()) {
            return graph;
        }
        int[] offsets = new int[graph.rowCount() + 1];
        int[] columns = new int[size];
        float[] weights = new float[size];
        for (int row = 0; row < graph.rowCount(); row++) {
            int length = keptOf(graph, row);
            System.arraycopy(links.columns(), links.start(row), columns, offsets[row], length);
            System.arraycopy(graph.weights(), links.start(row), weights, offsets[row], length);
            offsets[row + 1] = offsets[row] + length;
        }
        return new WeightedRows(new SparseRows(links.columnCount(), offsets, columns), weights);
    }
}
