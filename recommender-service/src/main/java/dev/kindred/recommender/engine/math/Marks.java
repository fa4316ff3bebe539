package dev.kindred.recommender.engine.math;

/** A set of indexes that empties in constant time. */
public final class Marks {
    private int[] stamps = new int[0];
    private int stamp;

    /** Empties the set and makes room for indexes below {@code capacity}. */
    public Marks reset(int capacity) {
        if (stamps.length < capacity || stamp == Integer.MAX_VALUE) {
            stamps = new int[Headroom.grown(stamps.length, capacity)];
            stamp = 0;
        }
        stamp++;
        return this;
    }

    /** Returns whether the index was new. */
    public boolean add(int index) {
        boolean absent = stamps[index] != stamp;
        stamps[index] = stamp;
        return absent;
    }

    public boolean contains(int index) {
        return stamps[index] == stamp;
    }
}
