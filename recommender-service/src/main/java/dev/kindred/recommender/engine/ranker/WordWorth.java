package dev.kindred.recommender.engine.ranker;

import dev.kindred.recommender.engine.classic.UserNeighbours;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.text.TextIndex;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Finds how much titles say in this catalogue. Two hair dryers have the same buyers far more often than two items picked at
 * random; "The Green Mile" and "8 Mile" do not.
 */
@Internal
public final class WordWorth {

    private static final int SEEDS = 300;
    private static final int MIN_FANS = 5;
    private static final int NEIGHBOURS = 10;
    private static final int SHORTLIST = 40;
    private static final int BUDGET = 1_500;

    /** With fewer shared fans among the unrelated pairs, their mean is noise, and words get the benefit of the doubt. */
    private static final int MIN_SHARED = 200;

    /** Words count in full where items that read alike have this many times the overlap of others. */
    private static final float TELLING = 3;

    private static final float LEAST = 0.1f;

    private WordWorth() {}

    /** From {@value #LEAST} to 1. */
    public static float of(TextIndex text, UserNeighbours audience) {
        int[] taken = IntStream.range(0, audience.userItems().columnCount())
                .filter(item -> audience.fans(item) >= MIN_FANS && text.describes(item))
                .toArray();
        int[] seeds = Arrays.copyOf(IntArrays.shuffle(taken, new Random(0)), Math.min(SEEDS, taken.length));
        Tally profile = new Tally();
        Tally hits = new Tally();
        Marks fans = new Marks();
        double[] cosines = new double[2];
        long sharedByUnrelated = 0;
        for (int i = 0; i < seeds.length; i++) {
            int[] pair = {seeds[i], seeds[(i + 1) % seeds.length]};
            for (int neighbour : readingLike(
                    seeds[i], text, profile, hits.reset(audience.userItems().columnCount()))) {
                for (int side = 0; side < pair.length && neighbour != pair[1]; side++) {
                    int shared = audience.sharedFans(new int[] {pair[side]}, new int[] {neighbour}, fans);
                    cosines[side] +=
                            shared / Math.sqrt(1 + (double) audience.fans(pair[side]) * audience.fans(neighbour));
                    sharedByUnrelated += (long) side * shared;
                }
            }
        }
        return sharedByUnrelated < MIN_SHARED
                ? 1
                : (float) Math.max(LEAST, Math.min(1, Math.pow((cosines[0] / cosines[1] - 1) / (TELLING - 1), 2)));
    }

    private static int[] readingLike(int seed, TextIndex text, Tally profile, Tally hits) {
        text.addTo(text.newProfile(profile), seed, 1);
        text.search(profile, BUDGET, hits);
        TopK best = new TopK().reset(SHORTLIST);
        hits.offerTo(best, seed);
        int[] shortlist = best.indexes();
        IntToDoubleFunction words = text.wordCosinesWith(seed);
        best.reset(NEIGHBOURS);
        for (int item : shortlist) {
            if (words.applyAsDouble(item) > 0) {
                best.offer(item, (float) words.applyAsDouble(item));
            }
        }
        return best.indexes();
    }
}
