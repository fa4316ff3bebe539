package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * What an update takes over from the model before: how its items are numbered now, and which of them are stale, so
 * that their links must be learned again.
 */
@Internal
public final class Carryover {
    /** The index of an item that the other model lacks. */
    public static final int ABSENT = -1;

    private final int[] indexesNow;
    private final int[] indexesBefore;
    private final BitSet stale;

    private Carryover(int[] indexesNow, int[] indexesBefore, BitSet stale) {
        this.indexesNow = indexesNow;
        this.indexesBefore = indexesBefore;
        this.stale = stale;
    }

    /** @param indexesNow for each item of the model before, its index now */
    public static Carryover of(int[] indexesNow, int itemCount) {
        int[] before = new int[itemCount];
        Arrays.fill(before, ABSENT);
        for (int old = 0; old < indexesNow.length; old++) {
            if (indexesNow[old] != ABSENT) {
                before[indexesNow[old]] = old;
            }
        }
        return new Carryover(indexesNow, before, new BitSet());
    }

    public Carryover withStale(BitSet items) {
        return new Carryover(indexesNow, indexesBefore, items);
    }

    public int itemCount() {
        return indexesBefore.length;
    }

    public boolean isStale(int item) {
        return stale.get(item);
    }

    public int indexBefore(int item) {
        return indexesBefore[item];
    }

    int indexNow(int oldItem) {
        return indexesNow[oldItem];
    }

    /** Whether each item has the row that it had, and each new one an empty row. Columns are not items. */
    public boolean hasSameRows(SparseRows before, SparseRows now) {
        return IntStream.range(0, itemCount()).allMatch(item -> {
            int old = indexesBefore[item];
            return old == ABSENT
                    ? now.length(item) == 0
                    : Arrays.equals(
                            before.columns(),
                            before.start(old),
                            before.end(old),
                            now.columns(),
                            now.start(item),
                            now.end(item));
        });
    }

    /** The rows that the sources give for the stale items, and empty ones for the others. */
    WeightedRows staleRows(Supplier<WeightedRows.RowSource> sources, Parallel parallel) throws InterruptedException {
        return WeightedRows.compute(0, itemCount(), itemCount(), parallel, () -> {
            WeightedRows.RowSource source = sources.get();
            return (item, row) -> {
                if (stale.get(item)) {
                    source.fill(item, row);
                }
            };
        });
    }

    /** A graph of items with new rows for the stale ones. */
    public WeightedRows refreshed(WeightedRows graph, Supplier<WeightedRows.RowSource> sources, Parallel parallel)
            throws InterruptedException {
        return spliced(graph, staleRows(sources, parallel), stale::get);
    }

    /** The same graph of items, under today's indexes. */
    public WeightedRows renumbered(WeightedRows graph) {
        return spliced(graph, WeightedRows.empty(itemCount()), item -> false);
    }

    public SparseRows renumbered(SparseRows graph) {
        return renumbered(new WeightedRows(graph, new float[graph.size()])).links();
    }

    private WeightedRows spliced(WeightedRows graph, WeightedRows fresh, IntPredicate replaced) {
        SparseRows links = graph.links();
        int[] offsets = new int[itemCount() + 1];
        for (int item = 0; item < itemCount(); item++) {
            offsets[item + 1] = offsets[item]
                    + (replaced.test(item) ? fresh.links().length(item) : keptLength(links, indexesBefore[item]));
        }
        int[] columns = new int[offsets[itemCount()]];
        float[] weights = new float[columns.length];
        for (int item = 0; item < itemCount(); item++) {
            int next = offsets[item];
            int length = offsets[item + 1] - next;
            if (replaced.test(item)) {
                System.arraycopy(fresh.links().columns(), fresh.links().start(item), columns, next, length);
                System.arraycopy(fresh.weights(), fresh.links().start(item), weights, next, length);
            } else if (length > 0) {
                for (int entry = links.start(indexesBefore[item]); next < offsets[item + 1]; entry++) {
                    columns[next] = indexesNow[links.columns()[entry]];
                    weights[next] = graph.weights()[entry];
                    next += columns[next] == ABSENT ? 0 : 1;
                }
            }
        }
        return new WeightedRows(new SparseRows(itemCount(), offsets, columns), weights);
    }

    private int keptLength(SparseRows links, int oldItem) {
        if (oldItem == ABSENT) {
            return 0;
        }
        int length = 0;
        for (int entry = links.start(oldItem); entry < links.end(oldItem); entry++) {
            length += indexesNow[links.columns()[entry]] == ABSENT ? 0 : 1;
        }
        return length;
    }
}
