package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.Approximate;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import java.util.function.Supplier;

/** Links each item to the others of its visits. A large basket says less of each pair, and an old one less than a new. */
final class BasketLinks {
    private static final int LINKS = 60;
    private static final int MAX_READ_PER_BASKET = 200;
    private static final float SIZE_DAMPING = 0.65f;
    private static final float HALF_LIFE_MINUTES = 120 * 24 * 60;

    /** What the oldest basket still counts for, since an item may have no newer ones. */
    private static final float LEAST_AGE_WEIGHT = 0.02f;

    /** The weight of baskets that an item is taken to have had alone, so that one basket does not make a certainty. */
    private static final float PRIOR = 0.3f;

    private BasketLinks() {}

    static Supplier<WeightedRows.RowSource> of(Occurrences occurrences, int now) {
        int itemCount = occurrences.itemCount();
        return () -> {
            Tally sums = new Tally();
            TopK best = new TopK();
            return (item, row) -> {
                sums.reset(itemCount);
                occurrences.forEach(item, place -> addBasket(occurrences, place, now, sums));
                best.reset(LINKS);
                for (int i = 0; i < sums.size(); i++) {
                    if (sums.index(i) != item) {
                        best.offer(sums.index(i), sums.get(sums.index(i)) / (sums.get(item) + PRIOR));
                    }
                }
                row.addSorted(best);
            };
        };
    }

    private static void addBasket(Occurrences occurrences, int place, int now, Tally sums) {
        int visit = occurrences.visits[place];
        int start = occurrences.visitStarts[visit];
        int end = occurrences.visitStarts[visit + 1];
        if (end - start > 1) {
            float age = Math.max(0, (long) now - occurrences.visitMinutes[visit]) / HALF_LIFE_MINUTES;
            float weight = Math.max(LEAST_AGE_WEIGHT, Approximate.exp2(-age))
                    / Approximate.exp2(SIZE_DAMPING * Approximate.log2(end - start));
            int first = Math.max(start, Math.min(place - MAX_READ_PER_BASKET / 2, end - MAX_READ_PER_BASKET));
            sums.addAll(occurrences.items, first, Math.min(end, first + MAX_READ_PER_BASKET), weight);
        }
    }
}
