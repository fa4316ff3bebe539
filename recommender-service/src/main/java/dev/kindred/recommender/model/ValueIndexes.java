package dev.kindred.recommender.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.catalog.filter.FilterPlan;
import dev.kindred.recommender.catalog.filter.IndexedField;
import dev.kindred.shared.Internal;
import java.util.Map;
import java.util.Optional;
import org.roaringbitmap.RoaringBitmap;

/**
 * Inverted indexes of the fields that filters look values up in. Each is built when a filter first needs it, and then follows
 * every edit. Together they keep within a number of bytes, and those that are asked least give way.
 */
@Internal
public final class ValueIndexes {
    /** Bounds what indexes add to an item write. */
    private static final int MAX_FIELDS = 64;

    static final long MAX_BYTES =
            Math.min(Integer.MAX_VALUE, Runtime.getRuntime().maxMemory() / 32);

    private final Overlay items;
    private final long maxBytesEach;

    /** Empty for a field with too many values, so that it is not tried again. */
    private final Cache<IndexedField, Optional<ValueIndex>> byField;

    private final Object building = new Object();
    private volatile int completeThrough;

    ValueIndexes(Overlay items, long maxBytes) {
        this.items = items;
        this.maxBytesEach = maxBytes / 2;
        this.byField = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(maxBytes)
                .<IndexedField, Optional<ValueIndex>>weigher((field, index) -> (int) Math.max(
                        maxBytes / MAX_FIELDS, index.map(ValueIndex::bytes).orElse(0L)))
                .build();
    }

    /** The serial up to which edits show in {@link #holdersOf}; later ones may or may not. Ask this first. */
    public int completeThrough() {
        return completeThrough;
    }

    /** Empty if the field has no index. The caller must not change the bitmap. */
    public Optional<RoaringBitmap> holdersOf(FilterPlan.Lookup lookup) {
        if (lookup.field().equals(IndexedField.ITEM_ID)) {
            return Optional.of(RoaringBitmap.bitmapOfUnordered(lookup.keys().stream()
                    .mapToInt(id -> items.indexOf(id.asText()))
                    .filter(item -> item != IdTable.ABSENT)
                    .toArray()));
        }
        return find(lookup.field()).map(index -> index.holdersOf(lookup.keys()));
    }

    /** Empty if the field has no index. The caller must not change the bitmaps. */
    public Optional<Map<JsonNode, RoaringBitmap>> holdersByValue(IndexedField field) {
        return find(field).map(ValueIndex::holdersByValue);
    }

    public boolean covers(IndexedField field) {
        return field.equals(IndexedField.ITEM_ID) || find(field).isPresent();
    }

    private Optional<ValueIndex> find(IndexedField field) {
        return byField.asMap().getOrDefault(field, Optional.empty());
    }

    /** Builds the field's index unless that was done or tried. It reads every item then, while edits go on. */
    public void prepare(IndexedField field) {
        if (field.equals(IndexedField.ITEM_ID) || byField.asMap().containsKey(field)) {
            return;
        }
        synchronized (building) {
            if (!byField.asMap().containsKey(field)) {
                ValueIndex index = new ValueIndex(field);
                ItemTable table = items.table();
                for (int item = 0; item < table.ids().size() && fits(index); item++) {
                    index.write(item, null, table.json(item));
                }
                adopt(field, index);
            }
        }
    }

    private synchronized void adopt(IndexedField field, ValueIndex index) {
        boolean whole = fits(index);
        ItemTable table = items.table();
        for (int item = 0; item < items.size() && whole; item++) {
            if (items.written(item) != null) {
                index.write(item, item < table.ids().size() ? table.json(item) : null, items.json(item));
                whole = fits(index);
            }
        }
        index.publish();
        byField.put(field, whole ? Optional.of(index) : Optional.empty());
    }

    private boolean fits(ValueIndex index) {
        return index.bytes() <= maxBytesEach;
    }

    /** Builds the indexes that lists have used of an earlier model, so that none of them waits after the swap. */
    void prepareAs(ValueIndexes earlier) {
        earlier.byField.asMap().forEach((field, index) -> {
            if (index.filter(ValueIndex::isUsed).isPresent()) {
                prepare(field);
            }
        });
    }

    /** Stores an edit as one step with its change to the indexes, so that one which is being built gets it exactly once. */
    synchronized void write(Overlay.Written edit) {
        ItemJson before = edit.index() < items.size() ? items.json(edit.index()) : null;
        items.put(edit);
        byField.asMap()
                .forEach((field, known) -> known.ifPresent(index -> {
                    index.write(edit.index(), before, edit.json());
                    if (!fits(index)) {
                        byField.put(field, Optional.empty());
                    }
                }));
    }

    /** Shows what was written. An index that has changed is weighed again. */
    synchronized void publish() {
        byField.asMap().forEach((field, index) -> {
            if (index.isPresent() && index.get().publish()) {
                byField.put(field, index);
            }
        });
        completeThrough = items.editCount();
    }
}
