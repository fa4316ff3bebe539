package dev.kindred.recommender.engine.text;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;

/** Items in the order of a number, the highest first and then by index. Immutable; a change copies it, and sorts nothing. */
final class RankedEntries {
    static final RankedEntries EMPTY = new RankedEntries(new long[0]);

    private final long[] keys;

    /** The entries to take out, which must be there, and those to put in. */
    static final class Change {
        private final LongArrayList removed = new LongArrayList(0);
        private final LongArrayList added = new LongArrayList(1);

        void remove(int item, int rank) {
            removed.add(key(item, rank));
        }

        void add(int item, int rank) {
            added.add(key(item, rank));
        }

        private static long key(int item, int rank) {
            return (long) ~rank << Integer.SIZE | item;
        }
    }

    private RankedEntries(long[] keys) {
        this.keys = keys;
    }

    int size() {
        return keys.length;
    }

    int item(int position) {
        return (int) keys[position];
    }

    int rank(int position) {
        return ~(int) (keys[position] >> Integer.SIZE);
    }

    RankedEntries with(Change change) {
        return new RankedEntries(plus(minus(keys, sorted(change.removed)), sorted(change.added)));
    }

    private static long[] sorted(LongArrayList list) {
        long[] all = list.toLongArray();
        Arrays.sort(all);
        return all;
    }

    private static long[] minus(long[] all, long[] some) {
        if (some.length == 0) {
            return all;
        }
        long[] rest = new long[all.length - some.length];
        int from = 0;
        for (int i = 0; i <= some.length; i++) {
            int to = i < some.length ? Arrays.binarySearch(all, some[i]) : all.length;
            System.arraycopy(all, from, rest, from - i, to - from);
            from = to + 1;
        }
        return rest;
    }

    private static long[] plus(long[] all, long[] more) {
        if (more.length == 0) {
            return all;
        }
        long[] both = new long[all.length + more.length];
        int from = 0;
        for (int i = 0; i < more.length; i++) {
            int to = -Arrays.binarySearch(all, more[i]) - 1;
            System.arraycopy(all, from, both, from + i, to - from);
            both[to + i] = more[i];
            from = to;
        }
        System.arraycopy(all, from, both, from + more.length, all.length - from);
        return both;
    }
}
