package dev.kindred.recommender.engine.text;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntFunction;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The terms of a catalogue, numbered in the order of their hashes, each with its inverse document frequency. */
final class Lexicon {
    /** Bounds what a request reads of one item, however long its description. */
    private static final int MAX_TERMS_PER_ITEM = 48;

    /** Above plain TF-IDF's 1, since a brand or a series in a title says far more than its common words. */
    private static final double RARITY_EXPONENT = 1.75;

    private final long[] hashes;
    private final float[] rarities;
    private final int itemCount;

    private Lexicon(long[] hashes, float[] rarities, int itemCount) {
        this.hashes = hashes;
        this.rarities = rarities;
        this.itemCount = itemCount;
    }

    static Lexicon of(List<Terms> items) {
        long[] all = items.stream()
                .flatMapToLong(terms -> Arrays.stream(terms.hashes()))
                .toArray();
        Arrays.sort(all);
        LongArrayList distinct = new LongArrayList();
        FloatArrayList rarities = new FloatArrayList();
        for (int start = 0; start < all.length; ) {
            int end = start + 1;
            while (end < all.length && all[end] == all[start]) {
                end++;
            }
            distinct.add(all[start]);
            rarities.add(rarity(end - start, items.size()));
            start = end;
        }
        return new Lexicon(distinct.toLongArray(), rarities.toFloatArray(), items.size());
    }

    /** A term of one item alone links it to nothing yet, and must not drown the terms that do. */
    private static float rarity(int holders, int itemCount) {
        float rarity = (float) StrictMath.pow(StrictMath.log((itemCount + 2.0) / (holders + 0.5)), RARITY_EXPONENT);
        return holders > 1 ? rarity : rarity / 4;
    }

    /** The first term whose hash is not below this one. */
    int firstFrom(long hash) {
        int found = Arrays.binarySearch(hashes, hash);
        return found < 0 ? -found - 1 : found;
    }

    int size() {
        return hashes.length;
    }

    /**
     * Adds a row: the item's weightiest terms, as a vector of length 1.
     *
     * @param unknown numbers a term that the catalogue did not have, from {@link #size} up
     */
    void weigh(Terms terms, Long2IntFunction unknown, TopK best, WeightedRows.Builder rows) {
        best.reset(MAX_TERMS_PER_ITEM);
        int[] known = new int[terms.hashes().length];
        for (int i = 0; i < known.length; i++) {
            known[i] = Arrays.binarySearch(hashes, terms.hashes()[i]);
            float rarity = known[i] < 0 ? rarity(1, itemCount) : rarities[known[i]];
            best.offer(i, rarity * terms.weights()[i]);
        }
        int count = best.sort();
        float squares = 0;
        for (int i = 0; i < count; i++) {
            squares += best.score(i) * best.score(i);
        }
        for (int i = 0; i < count; i++) {
            int term = known[best.index(i)];
            rows.add(
                    term < 0 ? unknown.get(terms.hashes()[best.index(i)]) : term,
                    best.score(i) / (float) Math.sqrt(squares));
        }
        rows.endRow();
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeLongs(hashes);
        out.writeFloats(rarities);
        out.writeInt(itemCount);
    }

    static Lexicon readFrom(BinaryReader in) throws IOException {
        return new Lexicon(in.readLongs(), in.readFloats(), in.readInt());
    }
}
