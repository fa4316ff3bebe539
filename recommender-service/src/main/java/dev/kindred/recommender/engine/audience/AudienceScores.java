package dev.kindred.recommender.engine.audience;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.shared.Internal;
import java.util.function.IntPredicate;

/**
 * How likely each user is to take one item. Every other item gets a weight for how much it speaks for this one, and a user's
 * score is the sum over their items, so both taste and activity count. Making a list for each user would take minutes; this
 * reads the user-item matrix twice.
 */
@Internal
public final class AudienceScores {
    /** Each signal's part of the sum of all users' scores, before they are scaled to add up to 1. */
    private static final float SHARED_FANS = 1;

    private static final float READS_ALIKE = 0.1f;
    private static final float FANS_OF_ALIKE = 0.15f;
    private static final float ANY_ITEM = 0.03f;
    /** With this many fans, what they share counts half. */
    private static final float DOUBT = 10;

    private final float[] scores;

    private AudienceScores(float[] scores) {
        this.scores = scores;
    }

    /**
     * @param liked each user's items
     * @param item may be newer than the matrix. If it has no description either, only activity counts
     */
    public static AudienceScores of(SparseRows liked, Descriptions descriptions, int item) {
        int[] fans = liked.columnLengths();
        boolean built = item >= 0 && item < fans.length;
        float[] alike = likeness(descriptions, item, fans);
        SharedFans shared = SharedFans.count(liked, item, alike);
        float own = built ? fans[item] : 0;
        float[] weights = new float[fans.length];
        float total = addSquares(shared.withItem, SHARED_FANS * own / (own + DOUBT), item, fans, weights)
                + addSquares(alike, READS_ALIKE, item, fans, weights)
                + addSquares(shared.withAlike, FANS_OF_ALIKE, item, fans, weights)
                + ANY_ITEM;
        float strongest = 0;
        for (int other = 0; other < weights.length; other++) {
            weights[other] = (weights[other] + ANY_ITEM / Math.max(1, liked.size())) * liked.rowCount() / total;
            strongest = Math.max(strongest, weights[other]);
        }
        if (built) {
            weights[item] = strongest;
        }
        return new AudienceScores(sums(liked, weights));
    }

    /** From 0 to 1, by words, labels and vectors, for the items that anyone likes. */
    private static float[] likeness(Descriptions descriptions, int item, int[] fans) {
        float[] alike = new float[fans.length];
        if (item < 0 || item >= descriptions.itemCount()) {
            return alike;
        }
        Tally words = descriptions.text().newProfile(new Tally());
        descriptions.text().addTo(words, item, 1);
        float[] direction = descriptions.vectors().isEmpty()
                ? null
                : descriptions.vectors().profile(new int[] {item}, new float[] {1});
        for (int other = 0; other < alike.length; other++) {
            if (fans[other] > 0) {
                float near = direction == null ? 0 : descriptions.vectors().cosine(other, direction);
                // Cubed, because many models give even unrelated items a cosine of 0.7.
                alike[other] = Math.max(descriptions.text().match(other, words), near * near * near);
            }
        }
        for (int variant : descriptions.variantsOf(item)) {
            if (variant < alike.length) {
                alike[variant] = variant == item ? 0 : 1;
            }
        }
        return alike;
    }

    /** For each item, up to a factor, the cosine between its fans and the item's, and the fans of what reads alike. */
    private record SharedFans(float[] withItem, float[] withAlike) {
        static SharedFans count(SparseRows liked, int item, float[] alike) {
            SharedFans shared = new SharedFans(new float[alike.length], new float[alike.length]);
            float[] masses = new float[alike.length];
            int[] items = liked.columns();
            for (int user = 0; user < liked.rowCount(); user++) {
                // Someone who takes everything says little of any two items.
                float voice = 1 / (float) Math.sqrt(liked.length(user) + 1);
                float asFan = 0;
                float asFanOfAlike = 0;
                for (int entry = liked.start(user); entry < liked.end(user); entry++) {
                    float likeness = alike[items[entry]];
                    asFan += items[entry] == item ? voice : 0;
                    asFanOfAlike += voice * voice * likeness * likeness * likeness;
                }
                for (int entry = liked.start(user); entry < liked.end(user); entry++) {
                    masses[items[entry]] += voice;
                    shared.withItem[items[entry]] += asFan;
                    shared.withAlike[items[entry]] += asFanOfAlike;
                }
            }
            for (int other = 0; other < masses.length; other++) {
                float length = (float) Math.sqrt(masses[other] + 1);
                shared.withItem[other] /= length;
                shared.withAlike[other] /= length;
            }
            return shared;
        }
    }

    /** Squares let a few close items outweigh many distant ones. Returns the part, or 0 if the signal is silent. */
    private static float addSquares(float[] signal, float part, int item, int[] fans, float[] weights) {
        double sum = 0;
        for (int other = 0; other < signal.length; other++) {
            sum += other == item ? 0 : (double) signal[other] * signal[other] * fans[other];
        }
        if (sum == 0) {
            return 0;
        }
        for (int other = 0; other < signal.length; other++) {
            weights[other] += other == item ? 0 : (float) (part / sum * signal[other] * signal[other]);
        }
        return part;
    }

    private static float[] sums(SparseRows liked, float[] weights) {
        float[] sums = new float[liked.rowCount()];
        int[] items = liked.columns();
        for (int user = 0; user < sums.length; user++) {
            for (int entry = liked.start(user); entry < liked.end(user); entry++) {
                sums[user] += weights[items[entry]];
            }
        }
        return sums;
    }

    /** About 1 for the average user. */
    public float score(int user) {
        return scores[user];
    }

    /** Best first, and never one who likes nothing. A longer list starts with the shorter one. */
    public int[] best(int limit, IntPredicate allowed) {
        TopK best = new TopK().reset(Math.min(limit, scores.length));
        for (int user = 0; user < scores.length; user++) {
            if (scores[user] > 0 && scores[user] >= best.floor() && allowed.test(user)) {
                best.offer(user, scores[user]);
            }
        }
        return best.sortedIndexes();
    }
}
