package dev.kindred.recommender.search.match;

import dev.kindred.recommender.search.index.Lookup;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * All results of one search, numbered from 0 in no order. Each has a rough relevance at once, and {@link #relevance} adds to
 * that for the few that may reach a page.
 */
@Internal
public final class Hits {
    /** So far above any match of words that neither taste nor clicks bring one near it. */
    private static final float KEY_RELEVANCE = 8;

    private static final float PER_MEAN_LENGTH = 0.05f;
    private static final float COMPLETE = 0.9f;
    private static final float MOST_FOR_LOOSE_KEY = 0.5f;
    private static final int MOST_PER_TIER_WHILE_TYPING = 40;

    private final SearchScope scope;
    private final String text;
    private final boolean typing;
    private final IntArrayList docs = new IntArrayList(0);
    private final DoubleArrayList rough = new DoubleArrayList(0);
    private final int keyHits;
    private final List<QueryWord> words;
    private final float[] weights;
    private final Interpretation read;
    private final Map<Lookup, Map<String, RoaringBitmap>> fieldsByLookup = new HashMap<>(0);
    private @Nullable Typicality typicality;
    private int completeHits;
    private @Nullable RoaringBitmap items;

    /** @param typing whether this is for suggestions, where the last word may be unfinished and the total does not matter */
    public Hits(String text, boolean typing, SearchScope scope) {
        this.scope = scope;
        this.text = text;
        this.typing = typing;
        this.typicality = typing ? Typicality.NONE : null;
        RoaringBitmap byKey = addKeys();
        keyHits = docs.size();
        completeHits = keyHits;
        boolean unfinished =
                typing && !text.isEmpty() && Character.isLetterOrDigit(text.codePointBefore(text.length()));
        read = new Interpretation(text, unfinished, keyHits == 0, scope);
        words = read.makesSense()
                ? read.words().stream().filter(QueryWord::isKnown).toList()
                : List.of();
        weights = weigh(words, scope.vocabulary().documents());
        float least = keyHits > 0 ? Interpretation.ALL_WORDS : read.leastCoverage();
        if (least < Interpretation.ALL_WORDS || words.size() == read.words().size()) {
            int most = typing ? MOST_PER_TIER_WHILE_TYPING : Integer.MAX_VALUE;
            List<Tiers.Tier> tiers = new Tiers(words, weights, least, most, scope).find();
            for (Tiers.Tier tier : tiers) {
                add(tier, byKey);
                completeHits = tier.coverage() >= COMPLETE * tiers.get(0).coverage() ? size() : completeHits;
            }
        }
    }

    private RoaringBitmap addKeys() {
        RoaringBitmap all = holdersOfKey(Lookup.Kind.LOOSE_KEY);
        all.forEach((int doc) -> {
            if (scope.allows(doc)) {
                docs.add(doc);
                rough.add(KEY_RELEVANCE * (holdersOfKey(Lookup.Kind.KEY).contains(doc) ? 1 : MOST_FOR_LOOSE_KEY));
            }
        });
        return all;
    }

    private RoaringBitmap holdersOfKey(Lookup.Kind kind) {
        return scope.vocabulary().find(new Lookup(kind, text)).holders().anywhere();
    }

    private static float[] weigh(List<QueryWord> words, int documents) {
        float[] weights = new float[words.size()];
        float sum = 0;
        for (int i = 0; i < weights.length; i++) {
            weights[i] = words.get(i).weight(documents);
            sum += weights[i];
        }
        for (int i = 0; i < weights.length; i++) {
            weights[i] /= sum;
        }
        return weights;
    }

    /** A short title is more about its words than a long one. */
    private void add(Tiers.Tier tier, RoaringBitmap byKey) {
        docs.ensureCapacity(docs.size() + tier.docs().size());
        rough.ensureCapacity(docs.size() + tier.docs().size());
        for (int i = 0; i < tier.docs().size(); i++) {
            int doc = tier.docs().getInt(i);
            if (keyHits == 0 || !byKey.contains(doc)) {
                docs.add(doc);
                rough.add(tier.score()
                        / (1 + PER_MEAN_LENGTH * Math.min(2, scope.items().titleLength(doc))));
            }
        }
    }

    public int size() {
        return docs.size();
    }

    public int item(int hit) {
        return scope.items().itemOf(docs.getInt(hit));
    }

    public float roughRelevance(int hit) {
        return (float) rough.getDouble(hit);
    }

    /** The query as it was understood; null unless a word was respelled. */
    public @Nullable String corrected() {
        return !docs.isEmpty() && read.isCorrected() ? understood().strip() : null;
    }

    String understood() {
        return read.understood();
    }

    /** Whether it has about as much of the query as any hit has. */
    public boolean isComplete(int hit) {
        return hit < completeHits;
    }

    public RoaringBitmap items() {
        if (items == null) {
            items = RoaringBitmap.bitmapOfUnordered(
                    IntStream.range(0, size()).map(this::item).toArray());
        }
        return items;
    }

    public boolean hasItem(int item) {
        return items().contains(item);
    }

    SearchScope scope() {
        return scope;
    }

    /**
     * For each of these hits. It is at least the rough one, so those that were not asked about stay behind. Ask about the best
     * first: they decide what is typical.
     */
    public float[] relevance(int[] hits) {
        float[] relevance = new float[hits.length];
        if (typing && words.size() == 1) {
            // A part of one word has no phrasing that would be worth reading the titles for.
            for (int i = 0; i < hits.length; i++) {
                relevance[i] = roughRelevance(hits[i]);
            }
            return relevance;
        }
        long[] byDoc = new long[hits.length];
        Arrays.setAll(byDoc, i -> (long) docs.getInt(hits[i]) << Integer.SIZE | i);
        Arrays.sort(byDoc);
        int[] ascending = new int[hits.length];
        Arrays.setAll(ascending, i -> (int) (byDoc[i] >> Integer.SIZE));
        int[][] titles = scope.index().titlesOf(ascending);
        Phrasing phrasing = new Phrasing(words, weights, scope);
        if (typicality == null) {
            float[] inOrder = new float[hits.length];
            for (int i = 0; i < hits.length; i++) {
                inOrder[i] = roughRelevance(hits[(int) byDoc[i]]);
            }
            typicality = new Typicality(titles, inOrder);
        }
        for (int i = 0; i < hits.length; i++) {
            int place = (int) byDoc[i];
            float bonus = typicality.bonus(titles[i]) + phrasing.bonus(ascending[i], titles[i]);
            relevance[place] = roughRelevance(hits[place]) * (1 + bonus);
        }
        return relevance;
    }

    /** The words that an item matched. */
    public List<MatchedWord> explain(int hit) {
        int doc = docs.getInt(hit);
        if (hit < keyHits) {
            return List.of(new MatchedWord(
                    text, text, How.ID, fields(List.of(new Lookup(Lookup.Kind.LOOSE_KEY, text)), doc)));
        }
        List<MatchedWord> matched = new ArrayList<>();
        for (QueryWord word : words) {
            word.readings().stream()
                    .filter(reading -> reading.holders().anywhere().contains(doc))
                    .findFirst()
                    .ifPresent(reading -> matched.add(new MatchedWord(
                            word.word().form(), reading.shown(), how(reading, doc), fields(reading.lookups(), doc))));
        }
        return List.copyOf(matched);
    }

    private How how(Reading reading, int doc) {
        boolean otherForm = reading.how() == How.EXACT
                && !Wording.isUnspaced(reading.shown().codePointAt(0))
                && fields(List.of(new Lookup(Lookup.Kind.FORM, reading.shown())), doc)
                        .isEmpty();
        return otherForm ? How.FORM : reading.how();
    }

    private List<String> fields(List<Lookup> lookups, int doc) {
        return lookups.stream()
                .flatMap(lookup ->
                        fieldsByLookup.computeIfAbsent(lookup, scope.vocabulary()::byField).entrySet().stream())
                .filter(field -> field.getValue().contains(doc))
                .map(Map.Entry::getKey)
                .distinct()
                .toList();
    }
}
