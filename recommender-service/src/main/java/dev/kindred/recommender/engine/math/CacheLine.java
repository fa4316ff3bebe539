package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;

/** What the processor reads from memory at once. Prefetching reads one number of each. */
@Internal
public final class CacheLine {
    private static final int BYTES = 64;

    public static final int INTS = BYTES / Integer.BYTES;
    public static final int FLOATS = BYTES / Float.BYTES;
    public static final int LONGS = BYTES / Long.BYTES;

    private CacheLine() {}
}
