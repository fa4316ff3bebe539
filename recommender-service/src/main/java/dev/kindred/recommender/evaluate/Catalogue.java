package dev.kindred.recommender.evaluate;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.text.Description;
import dev.kindred.recommender.model.ItemContent;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** The items of a corpus, by their numbers: those that were given, and those that an import of its events would create. */
final class Catalogue {
    private record Entry(List<String> genres, List<String> tags, boolean hidden, long published, Description content) {}

    private final AttributeSettings roles;
    private final IdNumbers ids;
    private final Map<Integer, Entry> given = new HashMap<>();
    private final BitSet shown = new BitSet();

    /** How often the events call each item by each title, the latest last. */
    private final Map<Integer, Map<String, Integer>> titles = new HashMap<>();

    Catalogue(AttributeSettings roles, IdNumbers ids) {
        this.roles = roles;
        this.ids = ids;
    }

    void add(Item item) {
        given.put(ids.number(item.itemId()), entry(item));
    }

    boolean wasGiven(String itemId) {
        return ids.contains(itemId) && given.containsKey(ids.number(itemId));
    }

    /** An impression says nothing but that its item exists. */
    void noteShown(String itemId) {
        shown.set(ids.number(itemId));
    }

    void noteTitle(String itemId, String title) {
        titles.computeIfAbsent(ids.number(itemId), item -> new LinkedHashMap<>(2, 1, true))
                .merge(title, 1, Integer::sum);
    }

    /** @param time epoch milliseconds */
    BitSet publishedAfter(long time) {
        return where(entry -> entry.published > time);
    }

    BitSet hidden() {
        return where(Entry::hidden);
    }

    /** All that exist whatever the events. */
    BitSet listed() {
        BitSet listed = where(entry -> true);
        listed.or(shown);
        return listed;
    }

    private BitSet where(Predicate<Entry> test) {
        BitSet items = new BitSet();
        given.forEach((item, entry) -> items.set(item, test.test(entry)));
        return items;
    }

    void describe(BitSet items, int[] indexes, TrainingData.Builder builder) {
        items.stream().forEach(item -> {
            Entry entry = given.containsKey(item) ? given.get(item) : entry(created(item));
            builder.describe(indexes[item], entry.genres, entry.tags).describe(indexes[item], entry.content);
        });
    }

    private Item created(int item) {
        String title = titles.getOrDefault(item, Map.of()).entrySet().stream()
                .reduce((best, later) -> later.getValue() >= best.getValue() ? later : best)
                .map(Map.Entry::getKey)
                .orElse(null);
        return new Item(ids.text(item), title, List.of(), List.of(), JsonNodeFactory.instance.objectNode(), false);
    }

    private Entry entry(Item item) {
        ItemContent content = ItemContent.of(item, roles);
        return new Entry(item.genres(), item.tags(), item.hidden(), content.published(), content.describe());
    }
}
