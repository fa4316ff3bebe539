package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Lookup;
import dev.kindred.recommender.search.index.Vocabulary;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/** How well a title puts the query's words together. It reads the title, so it is asked only of the best matches. */
final class Phrasing {
    private final float[] weights;

    /** For a stem's hash, a bit for each word of the query that it stands for. */
    private final Int2LongOpenHashMap wordsByStem = new Int2LongOpenHashMap();

    private final RoaringBitmap[] asWritten;

    Phrasing(List<QueryWord> words, float[] weights, Vocabulary vocabulary) {
        this.weights = weights;
        this.asWritten = new RoaringBitmap[words.size()];
        for (int i = 0; i < words.size(); i++) {
            for (Reading reading : words.get(i).readings()) {
                for (String stem : reading.stems()) {
                    wordsByStem.put(stem.hashCode(), wordsByStem.get(stem.hashCode()) | 1L << i);
                }
            }
            asWritten[i] = vocabulary
                    .find(new Lookup(Lookup.Kind.FORM, words.get(i).spelling()))
                    .holders()
                    .title();
        }
    }

    /** What to add to a score, as a share of it. Never negative. */
    float bonus(int doc, int[] title) {
        long[] places = new long[weights.length];
        for (int place = 0; place < title.length; place++) {
            for (long words = wordsByStem.get(title[place]); words != 0; words &= words - 1) {
                places[Long.numberOfTrailingZeros(words)] |= 1L << place;
            }
        }
        float bonus = 0;
        for (int word = 0; word < places.length; word++) {
            if (places[word] == 0) {
                continue;
            }
            bonus += asWritten[word].contains(doc) ? T.FORM * weights[word] : 0;
            bonus += T.EARLY * weights[word] / (1 + .25f * Long.numberOfTrailingZeros(places[word]));
            if (word == places.length - 1)
                bonus += T.LATE / (1 + .25f * (title.length - 64 + Long.numberOfLeadingZeros(places[word])));
            if (word > 0) {
                bonus += nearness(places[word - 1], places[word]) / (places.length - 1);
            }
        }
        return bonus;
    }

    private static float nearness(long first, long second) {
        if (((first | first << 1) & second) != 0) {
            return T.ADJ;
        }
        return ((first << 2 | first << 3 | first >>> 1 | first >>> 2) & second) != 0 ? T.NEAR : 0;
    }
}
