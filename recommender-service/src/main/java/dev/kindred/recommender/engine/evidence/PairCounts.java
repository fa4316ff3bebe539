package dev.kindred.recommender.engine.evidence;

import dev.kindred.recommender.engine.source.Takings;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Remembers what two much-taken items share, since counting that means reading all the people of both. */
@Internal
public final class PairCounts {

    /** With fewer entries to read, counting is about as quick as remembering. */
    private static final int WORTH_KEEPING = 2_000;

    /** Each pair has one place, and takes it from whichever was there. So no list ever waits for another. */
    private static final int PLACES = 1 << 15;

    enum Kind {
        FANS,
        WENT_ON,
        VISITS,
        ORDERS
    }

    /** Each side names all the variants that were counted, since an edit may move an item to another group. */
    private record Kept(Kind kind, int[] first, int[] second, Takings.Count count) {}

    private final AtomicReferenceArray<@Nullable Kept> kept = new AtomicReferenceArray<>(PLACES);

    /** @param cost how many entries the count reads */
    Takings.Count of(Kind kind, int[] first, int[] second, long cost, Supplier<Takings.Count> count) {
        if (cost < WORTH_KEEPING) {
            return count.get();
        }
        int place = HashCommon.mix(HashCommon.mix(Arrays.hashCode(first) + kind.hashCode()) + Arrays.hashCode(second))
                & (PLACES - 1);
        Kept known = kept.get(place);
        if (known == null
                || known.kind != kind
                || !Arrays.equals(known.first, first)
                || !Arrays.equals(known.second, second)) {
            known = new Kept(kind, first, second, count.get());
            kept.set(place, known);
        }
        return known.count;
    }
}
