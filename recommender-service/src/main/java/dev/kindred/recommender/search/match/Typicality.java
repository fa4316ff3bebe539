package dev.kindred.recommender.search.match;

import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;

/**
 * How much a title is like those of a search's best results. Most of those are the thing that was asked for, so this puts an
 * accessory that merely names it behind them.
 */
final class Typicality {
    static final Typicality NONE = new Typicality(new int[0][], new float[0]);

    private static final float MOST = 0.3f;

    /** For a stem's hash, the share of the results that have it. */
    private final Int2DoubleOpenHashMap shares;

    /** The better a result, the far more its title counts. */
    Typicality(int[][] titles, float[] relevance) {
        shares = new Int2DoubleOpenHashMap(8 * titles.length);
        double sum = 0;
        for (float one : relevance) {
            sum += weight(one);
        }
        for (int i = 0; i < titles.length; i++) {
            double share = weight(relevance[i]) / sum;
            for (int stem : titles[i]) {
                shares.addTo(stem, share);
            }
        }
    }

    private static double weight(double relevance) {
        return relevance * relevance * relevance * relevance;
    }

    /** What to add to a score, as a share of it. */
    float bonus(int[] title) {
        double sum = 0;
        for (int stem : title) {
            sum += Math.min(1, shares.get(stem));
        }
        return MOST * (float) sum / Math.max(1, title.length);
    }
}
