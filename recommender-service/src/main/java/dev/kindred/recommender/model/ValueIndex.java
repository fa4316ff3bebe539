package dev.kindred.recommender.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.filter.IndexedField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** The items that have each value in one field. One thread writes; a bitmap that readers can reach is never changed. */
final class ValueIndex {
    /** A key with its entry in the map, and a bitmap with one container. */
    private static final int BYTES_PER_KEY = 240;

    /** An item in a bitmap, if it is alone in its container. */
    private static final int BYTES_PER_LONE_ITEM = 64;

    private static final int ITEMS_PER_CONTAINER = 1 << 16;

    private final IndexedField field;
    private final FieldPath path;
    private final Map<JsonNode, RoaringBitmap> holders = new ConcurrentHashMap<>();
    private Map<JsonNode, RoaringBitmap> unpublished = new HashMap<>();
    private long bytes;
    private volatile boolean used;

    ValueIndex(IndexedField field) {
        this.field = field;
        this.path = new FieldPath(field.names());
    }

    /** The caller must not change the result. */
    RoaringBitmap holdersOf(Set<JsonNode> keys) {
        if (!used) {
            used = true;
        }
        List<RoaringBitmap> found = new ArrayList<>(keys.size());
        for (JsonNode key : keys) {
            RoaringBitmap items = holders.get(key);
            if (items != null) {
                found.add(items);
            }
        }
        return found.size() == 1 ? found.get(0) : RoaringBitmap.or(found.iterator());
    }

    Map<JsonNode, RoaringBitmap> holdersByValue() {
        used = true;
        return Collections.unmodifiableMap(holders);
    }

    /** Whether any list has asked it. */
    boolean isUsed() {
        return used;
    }

    /** @param before null for an item that it does not know yet */
    void write(int item, @Nullable ItemJson before, ItemJson after) {
        Set<JsonNode> had = before == null ? Set.of() : field.keysOf(before.value(path));
        Set<JsonNode> has = field.keysOf(after.value(path));
        for (JsonNode key : had) {
            if (!has.contains(key)) {
                RoaringBitmap items = writable(key);
                items.remove(item);
                bytes -= bytesOf(item, key, items);
            }
        }
        for (JsonNode key : has) {
            if (!had.contains(key)) {
                RoaringBitmap items = writable(key);
                bytes += bytesOf(item, key, items);
                items.add(item);
            }
        }
    }

    /** What an item takes beside these others. Arrays grow by doubling, so it is two places. */
    private static long bytesOf(int item, JsonNode key, RoaringBitmap others) {
        if (others.isEmpty()) {
            return BYTES_PER_KEY + (long) Character.BYTES * key.asText().length();
        }
        long first = (long) item - item % ITEMS_PER_CONTAINER;
        return others.intersects(first, first + ITEMS_PER_CONTAINER) ? 2 * Character.BYTES : BYTES_PER_LONE_ITEM;
    }

    private RoaringBitmap writable(JsonNode key) {
        return unpublished.computeIfAbsent(key, absent -> {
            RoaringBitmap shared = holders.get(key);
            return shared == null ? new RoaringBitmap() : shared.clone();
        });
    }

    /** Shows what was written, and says whether there was anything. */
    boolean publish() {
        if (unpublished.isEmpty()) {
            return false;
        }
        unpublished.forEach((key, items) -> holders.compute(key, (same, old) -> items.isEmpty() ? null : items));
        unpublished = new HashMap<>();
        return true;
    }

    /** A generous guess. */
    long bytes() {
        return bytes;
    }
}
