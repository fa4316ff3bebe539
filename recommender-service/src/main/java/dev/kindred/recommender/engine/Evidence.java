package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.TopK;

/**
 * The part of a history that is scored: its weightiest items first, and no more than a request can afford.
 *
 * @param weights what each item counts for, by opinion and age
 * @param votes what it counts for in the graphs, where its rarity matters too
 */
record Evidence(int[] items, float[] weights, float[] votes) {
    /** How many items vote through the graphs. */
    static final int MAX_ITEMS = 500;

    /** How many of them also make up the user's latent direction and taste. */
    static final int MAX_CORE = 128;

    /** How many links of each graph all items together may follow. */
    private static final int LINK_BUDGET = 40_000;

    static Evidence of(History history, TunedModel model, TopK best) {
        best.reset(Math.min(MAX_ITEMS, history.size()));
        for (int i = 0; i < history.size(); i++) {
            best.offer(i, Math.abs(model.weight(history.opinion(i), history.age(i))));
        }
        int[] items = best.sortedIndexes();
        float[] weights = new float[items.length];
        float[] votes = new float[items.length];
        for (int i = 0; i < items.length; i++) {
            weights[i] = model.weight(history.opinion(items[i]), history.age(items[i]));
            items[i] = history.item(items[i]);
            votes[i] = weights[i] * model.rarity(items[i]);
        }
        return new Evidence(items, weights, votes);
    }

    int size() {
        return items.length;
    }

    int coreSize() {
        return Math.min(items.length, MAX_CORE);
    }

    int linksPerItem() {
        return LINK_BUDGET / items.length;
    }
}
