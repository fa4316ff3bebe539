package dev.kindred.recommender.catalog;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checked items, ready to send to the database as one JSON array. */
public final class ItemBatch {
    private final String json;
    private final List<String> itemIds;
    private final Set<String> attributeNames;

    private ItemBatch(Collection<? extends Record> entries, Stream<String> itemIds, Stream<ObjectNode> attributes) {
        this.json = Json.writeString(entries);
        this.itemIds = itemIds.toList();
        this.attributeNames = attributes
                .flatMap(ObjectNode::propertyStream)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    static ItemBatch of(Item item) {
        return new ItemBatch(List.of(item), Stream.of(item.itemId()), Stream.of(item.attributes()));
    }

    static ItemBatch ofChanges(List<ItemChange> changes) {
        return new ItemBatch(
                changes,
                changes.stream().map(ItemChange::itemId),
                changes.stream().map(ItemChange::attributes));
    }

    /** Reads one item or an array of them. Of two entries with one id the later counts, as if each had been put. */
    public static ItemBatch parse(String json, int maxEntries) {
        List<ItemInput> entries = Json.readOneOrMany(json, ItemInput.class, maxEntries);
        boolean array = json.stripLeading().startsWith("[");
        Map<String, Item> items = new HashMap<>();
        for (int i = 0; i < entries.size(); i++) {
            ItemInput entry = entries.get(i);
            String place = array ? "[" + i + "]." : "";
            String id = entry.itemId();
            if (id == null) {
                throw Problem.invalid(place + "item_id", "is required");
            }
            items.put(id, entry.checked(place, id));
        }
        return new ItemBatch(
                items.values(), items.keySet().stream(), items.values().stream().map(Item::attributes));
    }

    boolean sets(String attribute) {
        return attributeNames.contains(attribute);
    }

    String json() {
        return json;
    }

    List<String> itemIds() {
        return itemIds;
    }

    public int size() {
        return itemIds.size();
    }
}
