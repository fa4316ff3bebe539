package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.floats.FloatArrays;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * Scored indexes, sorted into bands of about equal score without a single comparison. Offering them to a {@link TopK}
 * band by band, the best first, ends after little more than k of them. In their own order, hundreds more would pass its
 * floor, each with a mispredicted branch.
 */
@Internal
public final class Bands {
    /** A float's exponent and its first two bits of fraction: four bands for each doubling. */
    private static final int DROPPED_BITS = 21;

    private static final int COUNT = 64;

    /** Scores from 2 up share the first band, and those below about 1/30,000 the last. */
    private static final int TOP = Float.floatToRawIntBits(2) >> DROPPED_BITS;

    private final int[] ends = new int[COUNT + 1];
    private int[] indexes = new int[0];
    private float[] scores = new float[0];

    /** Takes the tally's indexes, with a score for each in their order. */
    public Bands fill(Tally tally, float[] given) {
        indexes = IntArrays.grow(indexes, tally.size(), 0);
        scores = FloatArrays.grow(scores, tally.size(), 0);
        Arrays.fill(ends, 0);
        for (int i = 0; i < tally.size(); i++) {
            ends[bandOf(given[i]) + 1]++;
        }
        for (int band = 1; band <= COUNT; band++) {
            ends[band] += ends[band - 1];
        }
        for (int i = 0; i < tally.size(); i++) {
            int place = ends[bandOf(given[i])]++;
            indexes[place] = tally.index(i);
            scores[place] = given[i];
        }
        return this;
    }

    /** Offers every eligible index that may be among the best so many. */
    public void offerBest(TopK best, int limit, IntPredicate eligible) {
        int offered = 0;
        for (int band = 0, place = 0; band < COUNT && offered < limit; band++) {
            for (; place < ends[band]; place++) {
                if (eligible.test(indexes[place])) {
                    best.offer(indexes[place], scores[place]);
                    offered++;
                }
            }
        }
    }

    private static int bandOf(float score) {
        return Math.max(0, Math.min(COUNT - 1, TOP - (Float.floatToRawIntBits(score) >> DROPPED_BITS)));
    }
}
