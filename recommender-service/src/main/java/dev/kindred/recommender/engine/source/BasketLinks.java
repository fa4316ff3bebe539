package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.Approximate;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.shard.Census;
import dev.kindred.recommender.engine.shard.CountedLinks;

/** Links each item to the others of its visits. A large basket says less of each pair, and an old one less than a new. */
record BasketLinks(Occurrences occurrences, int now) implements CountedLinks {
    private static final int LINKS = 60;
    private static final int MAX_READ_PER_BASKET = 200;
    private static final float SIZE_DAMPING = 0.65f;
    private static final float HALF_LIFE_MINUTES = 120 * 24 * 60;

    /** What the oldest basket still counts for, since an item may have no newer ones. */
    private static final float LEAST_AGE_WEIGHT = 0.02f;

    /** The weight of baskets that an item is taken to have had alone, so that one basket does not make a certainty. */
    private static final float PRIOR = 0.3f;

    @Override
    public Census census() {
        return occurrences.census;
    }

    @Override
    public void vote(int item, Ballot ballot) {
        occurrences.forSample(item, place -> addBasket(place, ballot));
    }

    @Override
    public void choose(int item, Tally sums, TopK best) {
        best.reset(LINKS);
        for (int i = 0; i < sums.size(); i++) {
            if (sums.index(i) != item) {
                best.offer(sums.index(i), sums.get(sums.index(i)) / (sums.get(item) + PRIOR));
            }
        }
    }

    private void addBasket(int place, Ballot ballot) {
        int visit = occurrences.visits[place];
        int start = occurrences.visitStarts[visit];
        int end = occurrences.visitStarts[visit + 1];
        if (end - start > 1) {
            float age = Math.max(0, (long) now - occurrences.visitMinutes[visit]) / HALF_LIFE_MINUTES;
            float weight = Math.max(LEAST_AGE_WEIGHT, Approximate.exp2(-age))
                    / Approximate.exp2(SIZE_DAMPING * Approximate.log2(end - start));
            int first = Math.max(start, Math.min(place - MAX_READ_PER_BASKET / 2, end - MAX_READ_PER_BASKET));
            for (int other = first; other < Math.min(end, first + MAX_READ_PER_BASKET); other++) {
                ballot.add(occurrences.items[other], weight);
            }
        }
    }
}
