package dev.kindred.recommender.transfer.rows.survey;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;

/** A set of {@link Fingerprint}s that starts again when it is full. Repeats are seldom further apart than it reaches. */
@Internal
public final class RecentFingerprints {
    /** These take 8 MiB. */
    private static final int CAPACITY = 750_000;

    private final LongOpenHashSet seen = new LongOpenHashSet();

    /** Returns whether it is new. */
    public boolean add(long fingerprint) {
        if (seen.size() == CAPACITY) {
            seen.clear();
        }
        return seen.add(fingerprint);
    }

    public boolean contains(long fingerprint) {
        return seen.contains(fingerprint);
    }
}
