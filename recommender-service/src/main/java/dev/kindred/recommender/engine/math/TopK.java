package dev.kindred.recommender.engine.math;

import java.util.Arrays;

/**
 * Keeps the k best of a stream of scored indexes; of equal scores, the lower index. Each pair is packed into one long
 * that sorts in that order. Offers above a floor are appended, and a full buffer is cut back to k by selection, which
 * raises the floor: that mispredicts far fewer branches than a heap.
 */
public final class TopK {
    private long[] keys = new long[0];
    private int limit;
    private int capacity;
    private int size;
    private float floor;

    public TopK reset(int k) {
        limit = k;
        capacity = 2 * k + 8;
        if (keys.length < capacity) {
            keys = new long[capacity];
        }
        size = 0;
        floor = Float.NEGATIVE_INFINITY;
        return this;
    }

    /** A score below this cannot be among the best. */
    public float floor() {
        return floor;
    }

    public void offer(int index, float score) {
        if (score >= floor) {
            // Adding zero turns -0.0 into 0.0, so that the two tie.
            keys[size++] =
                    (long) sortable(Float.floatToRawIntBits(score + 0f)) << Integer.SIZE | (~index & 0xFFFFFFFFL);
            if (size == capacity) {
                cut();
            }
        }
    }

    /** Drops all but the best k, leaving them in no particular order, and returns how many there are. */
    public int cut() {
        if (size > limit && limit > 0) {
            select(limit - 1);
            floor = score(limit - 1);
        }
        size = Math.min(size, limit);
        return size;
    }

    /** Drops all but the best k, puts them best first, and returns how many there are. */
    public int sort() {
        cut();
        Arrays.sort(keys, 0, size);
        for (int low = 0; low < size / 2; low++) {
            long key = keys[low];
            keys[low] = keys[size - 1 - low];
            keys[size - 1 - low] = key;
        }
        return size;
    }

    /** The best indexes, best first. */
    public int[] sortedIndexes() {
        sort();
        return indexes();
    }

    /** The best indexes, in no particular order unless they were sorted. */
    public int[] indexes() {
        int[] indexes = new int[cut()];
        for (int position = 0; position < indexes.length; position++) {
            indexes[position] = index(position);
        }
        return indexes;
    }

    public int index(int position) {
        return ~(int) keys[position];
    }

    public float score(int position) {
        return Float.intBitsToFloat(sortable((int) (keys[position] >> Integer.SIZE)));
    }

    /** Maps a float's bits to an int of the same order, and back. */
    private static int sortable(int bits) {
        return bits ^ ((bits >> (Integer.SIZE - 1)) & Integer.MAX_VALUE);
    }

    /** Quickselect: afterwards no key before the target is smaller than it, and none after it is larger. */
    private void select(int target) {
        int low = 0;
        int high = size - 1;
        while (low < high) {
            int split = partition(low, high);
            low = split <= target ? split + 1 : low;
            high = split >= target ? split - 1 : high;
        }
    }

    private int partition(int low, int high) {
        long[] all = keys;
        int middle = (low + high) >>> 1;
        long pivot = all[middle];
        all[middle] = all[high];
        int split = low;
        for (int i = low; i < high; i++) {
            long key = all[i];
            all[i] = all[split];
            all[split] = key;
            // The sign of pivot - key, halved so as not to overflow: a comparison without a branch.
            split += (int) (((pivot >> 1) - (key >> 1) - (~pivot & key & 1)) >>> (Long.SIZE - 1));
        }
        all[high] = all[split];
        all[split] = pivot;
        return split;
    }
}
