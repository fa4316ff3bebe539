package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Lookup;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import java.util.List;
import org.roaringbitmap.RoaringBitmap;

/** How well a title puts the query's words together. It reads the title, so it is asked only of the best matches. */
final class Phrasing {
    private static final float IN_ORDER = 0.2f;
    private static final float NEAR = 0.03f;
    private static final float SAME_FORM = 0.05f;
    private static final float AT_THE_END = 0.15f;

    private final float[] weights;
    private final boolean thingLast;

    /** For a stem's hash, a bit for each word of the query that it stands for. */
    private final Int2LongOpenHashMap wordsByStem = new Int2LongOpenHashMap();

    private final RoaringBitmap[] asWritten;

    /** For each word of the query, a bit for each of its places in the title at hand. */
    private final long[] places;

    Phrasing(List<QueryWord> words, float[] weights, SearchScope scope) {
        this.weights = weights;
        this.thingLast = scope.wording().namesTheThingLast();
        this.places = new long[words.size()];
        this.asWritten = new RoaringBitmap[words.size()];
        for (int i = 0; i < words.size(); i++) {
            for (Reading reading : words.get(i).readings()) {
                for (String stem : reading.stems()) {
                    wordsByStem.put(stem.hashCode(), wordsByStem.get(stem.hashCode()) | 1L << i);
                }
            }
            Lookup form = new Lookup(Lookup.Kind.FORM, words.get(i).spelling());
            asWritten[i] = scope.vocabulary().find(form).holders().title();
        }
    }

    /** What to add to a score, as a share of it. Never negative. */
    float bonus(int doc, int[] title) {
        Arrays.fill(places, 0);
        for (int place = 0; place < title.length; place++) {
            for (long words = wordsByStem.get(title[place]); words != 0; words &= words - 1) {
                places[Long.numberOfTrailingZeros(words)] |= 1L << place;
            }
        }
        float bonus = 0;
        for (int word = 0; word < places.length; word++) {
            if (places[word] != 0) {
                bonus += asWritten[word].contains(doc) ? SAME_FORM * weights[word] : 0;
                bonus += word > 0 ? nearness(places[word - 1], places[word]) / (places.length - 1) : 0;
            }
        }
        return bonus + (places.length == 0 ? 0 : asThing(places[places.length - 1], title));
    }

    private static float nearness(long first, long second) {
        if (((first | first << 1) & second) != 0) {
            return IN_ORDER;
        }
        return ((first << 2 | first << 3 | first >>> 1 | first >>> 2) & second) != 0 ? NEAR : 0;
    }

    /** For "light bulb", a "Soft White Light Bulb" is better than a "Light Bulb Pull Chain". */
    private float asThing(long ofLastWord, int[] title) {
        if (!thingLast || ofLastWord == 0) {
            return 0;
        }
        int last = Long.SIZE - 1 - Long.numberOfLeadingZeros(ofLastWord);
        return AT_THE_END / (1 + (title.length - 1 - last) / 2f);
    }
}
