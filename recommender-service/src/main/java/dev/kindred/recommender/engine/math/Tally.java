package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.floats.FloatArrays;

/** Sums amounts by index, at a cost that depends on the indexes touched and not on how many there could be. */
public final class Tally {
    /** A sum no larger than this is as good as none. */
    public static final float NEGLIGIBLE = 1e-20f;

    /** Zero marks an index as untouched, so this is added to every sum in case it cancels out. */
    private static final float TRACE = 1e-30f;

    private static final int INTS_PER_CACHE_LINE = 16;

    private float[] sums = new float[0];
    private int[] touched = new int[1];
    private float[] scaled = new float[0];
    private int size;

    /** Empties the tally and makes room for indexes below {@code capacity}. */
    public Tally reset(int capacity) {
        if (sums.length < capacity) {
            sums = new float[Headroom.grown(sums.length, capacity)];
            touched = new int[sums.length + 1];
        } else {
            for (int i = 0; i < size; i++) {
                sums[touched[i]] = 0;
            }
        }
        size = 0;
        return this;
    }

    public void add(int index, float amount) {
        size = add(sums, touched, size, index, amount);
    }

    /** Adds the amount at each column of one row. */
    public void addRow(SparseRows rows, int row, float amount) {
        addAll(rows.columns(), rows.start(row), rows.end(row), amount);
    }

    /** Adds a multiple of the first {@code limit} entries of one row. */
    public void addRow(WeightedRows rows, int row, int limit, float factor) {
        int[] columns = rows.links().columns();
        float[] weights = rows.weights();
        int from = rows.links().start(row);
        int to = from + Math.min(limit, rows.links().length(row));
        int count = size;
        for (int entry = from; entry < to; entry++) {
            count = add(sums, touched, count, columns[entry], factor * weights[entry]);
        }
        size = count;
    }

    /** Reads from every cache line of the rows about to be added, so that the misses overlap instead of queueing. */
    public void prefetch(WeightedRows rows, int[] wanted, int[] limits) {
        float any = 0;
        for (int i = 0; i < wanted.length; i++) {
            int from = rows.links().start(wanted[i]);
            int to = from + Math.min(limits[i], rows.links().length(wanted[i]));
            for (int entry = from; entry < to; entry += INTS_PER_CACHE_LINE) {
                any += rows.weights()[entry] + rows.links().columns()[entry];
            }
        }
        // The slot past the end is never read, but storing to it keeps the compiler from dropping the loop.
        touched[size] = (int) any;
    }

    public void addAll(int[] indexes, int from, int to, float amount) {
        int count = size;
        for (int entry = from; entry < to; entry++) {
            count = add(sums, touched, count, indexes[entry], amount);
        }
        size = count;
    }

    /** Whether an index is new is as good as random, so it is listed always and counted without a branch. */
    private static int add(float[] sums, int[] touched, int count, int index, float amount) {
        float before = sums[index];
        int bits = Float.floatToRawIntBits(before);
        touched[count] = index;
        sums[index] = before + amount + TRACE;
        return count + (((bits - 1) & ~bits) >>> (Integer.SIZE - 1));
    }

    public float get(int index) {
        return sums[index];
    }

    public boolean touched(int index) {
        return sums[index] != 0;
    }

    /** The number of indexes touched. */
    public int size() {
        return size;
    }

    public int index(int position) {
        return touched[position];
    }

    /** Offers each sum times the index's factor, but for one index. All are read first, so that the misses overlap. */
    @Internal
    public void offerTo(TopK best, float[] factors, int except) {
        scaled = FloatArrays.grow(scaled, size, 0);
        for (int i = 0; i < size; i++) {
            scaled[i] = sums[touched[i]] * factors[touched[i]];
        }
        for (int i = 0; i < size; i++) {
            if (touched[i] != except) {
                best.offer(touched[i], scaled[i]);
            }
        }
    }

    /** Offers every sum but one index's. */
    @Internal
    public void offerTo(TopK best, int except) {
        for (int i = 0; i < size; i++) {
            if (touched[i] != except) {
                best.offer(touched[i], sums[touched[i]]);
            }
        }
    }

    public void offerTo(TopK best) {
        for (int i = 0; i < size; i++) {
            best.offer(touched[i], sums[touched[i]]);
        }
    }
}
