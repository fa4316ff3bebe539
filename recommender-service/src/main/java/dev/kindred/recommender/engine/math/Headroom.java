package dev.kindred.recommender.engine.math;

/** How scratch space grows. Without room to spare, every new item would make each thread allocate all of it again. */
final class Headroom {
    private static final int SHARE = 16;
    private static final int LEAST = 64;

    private Headroom() {}

    /** What is only ever used at one size, as in a build, gets no more than it needs. */
    static int grown(int length, int needed) {
        return length == 0 ? needed : needed + Math.max(LEAST, needed / SHARE);
    }
}
