package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Holders;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * Sorts the documents that match into tiers, within which all have the same words in the same kind of field. It splits sets
 * of documents word by word, the weightiest word first, and gives up a set once it cannot come near the best so far. So the
 * work grows with the number of results rather than with that of the items which have some common word.
 */
final class Tiers {
    private static final float ABOUT_AS_GOOD = 0.85f;
    private static final float LEAST_OF_BEST = 0.45f;
    private static final int ENOUGH = 20;
    private static final float LABEL = 0.85f;
    private static final float PROSE = 0.5f;

    /**
     * @param coverage the share of the query's weight that its documents have anywhere
     * @param score the same, less for words outside the title
     */
    record Tier(float coverage, float score, IntArrayList docs) {}

    private record Level(RoaringBitmap docs, float coverage, float score) {}

    private final SearchScope scope;
    private final int mostPerTier;
    private final List<List<Level>> levels = new ArrayList<>();

    /** The weight of the words from each one on. */
    private final float[] left;

    private final List<Tier> tiers = new ArrayList<>();
    private float least;

    /**
     * @param weights of each word, adding up to 1
     * @param least the coverage that any result must have
     */
    Tiers(List<QueryWord> words, float[] weights, float least, int mostPerTier, SearchScope scope) {
        this.scope = scope;
        this.least = least;
        this.mostPerTier = mostPerTier;
        int[] order = IntStream.range(0, weights.length).toArray();
        IntArrays.mergeSort(order, (first, second) -> Float.compare(weights[second], weights[first]));
        left = new float[order.length + 1];
        for (int i = order.length - 1; i >= 0; i--) {
            left[i] = left[i + 1] + weights[order[i]];
        }
        for (int word : order) {
            levels.add(levelsOf(words.get(word), weights[word]));
        }
    }

    private static List<Level> levelsOf(QueryWord word, float weight) {
        List<Level> levels = new ArrayList<>();
        for (Reading reading : word.readings()) {
            float worth = weight * reading.worth();
            Holders holders = reading.holders();
            levels.add(new Level(holders.title(), worth, worth));
            if (holders.hasLabels()) {
                levels.add(new Level(holders.named(), worth, worth * LABEL));
            }
            if (holders.hasProse()) {
                levels.add(new Level(holders.anywhere(), worth, worth * PROSE));
            }
        }
        return levels;
    }

    /** The tiers that are results, with only the documents that the search may find. */
    List<Tier> find() {
        List<RoaringBitmap> done = new ArrayList<>();
        for (int word = 0; word < levels.size(); word++) {
            for (Level level : levels.get(word)) {
                if (level.coverage + left[word + 1] >= least) {
                    RoaringBitmap docs = level.docs;
                    for (RoaringBitmap earlier : done) {
                        docs = RoaringBitmap.andNot(docs, earlier);
                    }
                    split(docs, word + 1, level.coverage, level.score);
                }
                done.add(level.docs);
            }
        }
        tiers.removeIf(tier -> tier.coverage < least);
        return tiers;
    }

    private void split(RoaringBitmap docs, int word, float coverage, float score) {
        if (docs.isEmpty()) {
            return;
        }
        if (word == levels.size()) {
            add(docs, coverage, score);
            return;
        }
        RoaringBitmap rest = docs;
        RoaringBitmap having = Holders.NONE.anywhere();
        for (Level level : levels.get(word)) {
            if (coverage + level.coverage + left[word + 1] < least) {
                return;
            }
            rest = having.isEmpty() ? rest : RoaringBitmap.andNot(rest, having);
            having = RoaringBitmap.and(rest, level.docs);
            split(having, word + 1, coverage + level.coverage, score + level.score);
        }
        if (coverage + left[word + 1] >= least) {
            split(having.isEmpty() ? rest : RoaringBitmap.andNot(rest, having), word + 1, coverage, score);
        }
    }

    private void add(RoaringBitmap docs, float coverage, float score) {
        IntArrayList allowed = new IntArrayList(Math.min(mostPerTier, docs.getCardinality()));
        for (PeekableIntIterator each = docs.getIntIterator(); each.hasNext() && allowed.size() < mostPerTier; ) {
            int doc = each.next();
            if (scope.allows(doc)) {
                allowed.add(doc);
            }
        }
        if (!allowed.isEmpty()) {
            int place = tiers.size();
            while (place > 0 && tiers.get(place - 1).coverage < coverage) {
                place--;
            }
            tiers.add(place, new Tier(coverage, score, allowed));
            raiseLeast();
        }
    }

    /** What is about as good as the best is a result. What has only some of its words is one while there are few others. */
    private void raiseLeast() {
        float best = tiers.get(0).coverage;
        least = Math.max(least, LEAST_OF_BEST * best);
        int count = 0;
        for (Tier tier : tiers) {
            count += tier.docs.size();
            if (count >= ENOUGH) {
                least = Math.max(least, Math.min(ABOUT_AS_GOOD * best, 0.999f * tier.coverage));
                return;
            }
        }
    }
}
