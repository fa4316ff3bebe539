package dev.kindred.bench.ranking;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Kind;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.List;
import java.util.Random;

/**
 * Generated likes with a long tail of items and of users. Users keep mostly to two communities of about 300 items, and
 * otherwise pick from the whole catalogue, so a few items are popular with everybody. Items have a genre and two tags.
 */
@SuppressWarnings("deprecation") // It uses released methods that the service has no need of.
final class LongTail {
    private static final int ITEMS_PER_MILLION = 30_000;
    private static final int MILLION = 1_000_000;
    private static final int COMMUNITY_SIZE = 300;
    private static final int GENRES = 20;
    private static final int MIN_HISTORY = 10;
    private static final int MAX_HISTORY = 3_000;
    private static final double HISTORY_TAIL = 1.4;
    private static final double STRAYING = 0.2;

    private LongTail() {}

    static TrainingData generate(int millions) {
        int items = ITEMS_PER_MILLION * millions;
        int communities = items / COMMUNITY_SIZE;
        Random random = new Random(1);
        TrainingData.Builder data = TrainingData.builder(items, RatingScale.DEFAULT);
        for (int item = 0; item < items; item++) {
            data.describe(
                    item,
                    List.of("genre " + item % communities % GENRES),
                    List.of("community " + item % communities, "tag " + zipf(random, items / MIN_HISTORY)));
        }
        int left = MILLION * millions;
        for (int user = 0; left > 0; user++) {
            int size = (int) Math.min(
                    Math.min(left, MAX_HISTORY), MIN_HISTORY / Math.pow(1 - random.nextDouble(), 1 / HISTORY_TAIL));
            int[] homes = {random.nextInt(communities), random.nextInt(communities)};
            IntSet liked = new IntOpenHashSet();
            while (liked.size() < size) {
                int item = random.nextDouble() < STRAYING
                        ? zipf(random, items)
                        : zipf(random, COMMUNITY_SIZE) * communities + homes[random.nextInt(homes.length)];
                if (liked.add(item)) {
                    data.add(user, item, Kind.LIKE, 0, History.UNDATED);
                }
            }
            left -= size;
        }
        return data.build();
    }

    /** A number below the bound, with a chance about inverse to its size. */
    static int zipf(Random random, int bound) {
        return (int) Math.pow(bound + 1, random.nextDouble()) - 1;
    }
}
