package dev.kindred.recommender.engine.text;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The terms of the items that were written since the build, with an inverted index. Immutable: a write gives another, which
 * shares all with this one but the lists of the terms that it touches.
 */
final class RecentTexts {
    /** The terms of earlier versions of items keep their numbers until they outnumber all others by this many. */
    static final int MAX_SPARE_TERMS = 10_000;

    /** @param vector has one row */
    private record Text(Terms terms, WeightedRows vector) {}

    private final Lexicon lexicon;
    private final SparseArray<Text> texts;

    /** By term. The bits of a positive float are in its own order, so a weight serves as the rank. */
    private final SparseArray<RankedEntries> holders;

    /** The numbers of the terms that the build lacks. Later versions add to it, and only writers read it. */
    private final Long2IntMap unknown;

    private final int termCount;
    private final int entryCount;

    RecentTexts(Lexicon lexicon) {
        this(lexicon, new SparseArray<>(), new SparseArray<>(), new Long2IntOpenHashMap(0), 0);
    }

    private RecentTexts(
            Lexicon lexicon,
            SparseArray<Text> texts,
            SparseArray<RankedEntries> holders,
            Long2IntMap unknown,
            int entryCount) {
        this.lexicon = lexicon;
        this.texts = texts;
        this.holders = holders;
        this.unknown = unknown;
        this.termCount = lexicon.size() + unknown.size();
        this.entryCount = entryCount;
    }

    /** One thread at a time may write to a line of versions. */
    RecentTexts with(int[] items, List<Terms> terms) {
        // The build's own index starts any number of lines.
        Long2IntMap numbers = termCount == lexicon.size() ? new Long2IntOpenHashMap() : unknown;
        Int2ObjectMap<Text> written = new Int2ObjectOpenHashMap<>(items.length);
        Int2ObjectMap<RankedEntries.Change> changes = new Int2ObjectOpenHashMap<>();
        int entries = entryCount;
        for (int i = 0; i < items.length; i++) {
            Text text = weigh(terms.get(i), numbers);
            written.put(items[i], text);
            entries += noteChanges(items[i], text.vector, changes);
        }
        RecentTexts later = new RecentTexts(
                lexicon,
                texts.with(items, written::get),
                holders.with(
                        changes.keySet().toIntArray(), term -> holdersOf(term).with(changes.get(term))),
                numbers,
                entries);
        return numbers.size() > 2 * entries + MAX_SPARE_TERMS ? later.renumbered() : later;
    }

    private Text weigh(Terms terms, Long2IntMap numbers) {
        WeightedRows.Builder row = new WeightedRows.Builder(0);
        lexicon.weigh(
                terms, hash -> numbers.computeIfAbsent(hash, key -> lexicon.size() + numbers.size()), new TopK(), row);
        return new Text(terms, row.build());
    }

    /** Returns how many more entries the item has than before. */
    private int noteChanges(int item, WeightedRows vector, Int2ObjectMap<RankedEntries.Change> changes) {
        WeightedRows before = requireNonNullElse(vectorOf(item), WeightedRows.empty(1));
        for (int entry = 0; entry < before.weights().length; entry++) {
            changes.computeIfAbsent(before.links().columns()[entry], term -> new RankedEntries.Change())
                    .remove(item, Float.floatToRawIntBits(before.weights()[entry]));
        }
        for (int entry = 0; entry < vector.weights().length; entry++) {
            changes.computeIfAbsent(vector.links().columns()[entry], term -> new RankedEntries.Change())
                    .add(item, Float.floatToRawIntBits(vector.weights()[entry]));
        }
        return vector.weights().length - before.weights().length;
    }

    private RecentTexts renumbered() {
        int[] items = texts.indexes().toArray();
        return new RecentTexts(lexicon)
                .with(
                        items,
                        Arrays.stream(items)
                                .mapToObj(item -> requireNonNull(texts.get(item)).terms)
                                .toList());
    }

    /** With the build's. */
    int termCount() {
        return termCount;
    }

    /** As a single row, or null for an item that was not written. */
    @Nullable
    WeightedRows vectorOf(int item) {
        Text text = texts.get(item);
        return text == null ? null : text.vector;
    }

    /** Adds to the hits the first so many items in which the term weighs most. */
    void addHolders(int term, int limit, float factor, Tally hits) {
        RankedEntries entries = holdersOf(term);
        for (int position = 0; position < Math.min(limit, entries.size()); position++) {
            hits.add(entries.item(position), factor * Float.intBitsToFloat(entries.rank(position)));
        }
    }

    private RankedEntries holdersOf(int term) {
        return requireNonNullElse(holders.get(term), RankedEntries.EMPTY);
    }
}
