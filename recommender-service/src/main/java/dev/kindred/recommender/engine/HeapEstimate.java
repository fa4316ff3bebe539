package dev.kindred.recommender.engine;

import java.util.Set;

/**
 * The most heap that a build holds at once. That is while it tunes: beside the data and its validation split it then
 * has the regression's links, the best graph so far, and the graph on trial both in pieces and joined.
 */
final class HeapEstimate {
    /** Mostly the pools of the validation users. */
    private static final long FIXED_BYTES = 48L << 20;

    /** The events and their opinions, the split of both, the part that is learned from, and the regression's two copies. */
    private static final long INTERACTION_BYTES = 56;

    private static final long USER_BYTES = 24;
    /** Its words, its counts and its empty rows in the graphs. */
    private static final long ITEM_BYTES = 1_300;

    private static final long TAKEN_ITEM_BYTES = 3_700;
    private static final long CONTENT_ITEM_BYTES = 2_000;
    private static final long ORDER_ITEM_BYTES = 3_400;
    private static final long THREAD_ROW_BYTES = 28;

    /** While the latent space is learned, its floats and each thread's two panels may outweigh the graphs. */
    private static final long BASIS_ITEM_BYTES = 2_100;

    private static final long PANEL_ITEM_BYTES = 560;
    private static final int MAX_PANELS = 8;

    private HeapEstimate() {}

    static long bytes(Counts counts, int takenItems, Set<Trait> traits, int threads) {
        long graphs = TAKEN_ITEM_BYTES + (traits.contains(Trait.ORDER) ? ORDER_ITEM_BYTES : 0);
        long latent = BASIS_ITEM_BYTES + PANEL_ITEM_BYTES * Math.min(threads, MAX_PANELS);
        return FIXED_BYTES
                + INTERACTION_BYTES * counts.interactions()
                + USER_BYTES * counts.users()
                + (ITEM_BYTES + (traits.contains(Trait.CONTENT) ? CONTENT_ITEM_BYTES : 0)) * counts.items()
                + Math.max(graphs, latent) * takenItems
                + THREAD_ROW_BYTES * threads * ((long) counts.users() + counts.items());
    }
}
