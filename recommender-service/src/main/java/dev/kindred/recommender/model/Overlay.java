package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.CatalogSize;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The items that were written since a model's snapshot, laid over its table. One thread writes while any number read. */
final class Overlay {
    /**
     * @param serial counts the edits of all items, from 1
     * @param date when it was published, or else created, in epoch milliseconds
     */
    record Written(int index, int serial, LiveCatalog.Edit edit, ItemJson json, long date, long group) {}

    private final ItemTable table;
    private final Map<String, Integer> arrivalIndexes = new ConcurrentHashMap<>();
    private volatile AtomicReferenceArray<@Nullable Written> edits;
    private final AtomicInteger editCount = new AtomicInteger();
    private volatile boolean edited;

    Overlay(ItemTable table) {
        this.table = table;
        this.edits = new AtomicReferenceArray<>(table.ids().size());
    }

    ItemTable table() {
        return table;
    }

    /** With the arrivals. */
    int size() {
        return table.ids().size() + arrivalIndexes.size();
    }

    int editCount() {
        return editCount.get();
    }

    /** The edit that would come next, which gives an arrival the next index. */
    Written next(LiveCatalog.Edit edit, RankedItem ranked) {
        int known = indexOf(edit.itemId());
        return new Written(
                known == IdTable.ABSENT ? size() : known,
                editCount() + 1,
                edit,
                ItemJson.of(edit.card()),
                ranked.date(),
                ranked.group());
    }

    void put(Written written) {
        makeRoom(written.index);
        edits.set(written.index, written);
        edited = true;
        editCount.set(written.serial);
        if (written.index == size()) {
            arrivalIndexes.put(written.edit.itemId(), written.index);
        }
    }

    private void makeRoom(int index) {
        if (index >= edits.length()) {
            AtomicReferenceArray<@Nullable Written> larger =
                    new AtomicReferenceArray<>(index + Math.max(1_024, arrivalIndexes.size()));
            for (int i = 0; i < edits.length(); i++) {
                larger.set(i, edits.get(i));
            }
            edits = larger;
        }
    }

    /** Also of a deleted item. */
    int indexOf(String itemId) {
        int item = table.ids().indexOf(itemId);
        return item == IdTable.ABSENT ? arrivalOf(itemId) : item;
    }

    int arrivalOf(String itemId) {
        return arrivalIndexes.getOrDefault(itemId, IdTable.ABSENT);
    }

    @Nullable
    Written written(int item) {
        return edited ? edits.get(item) : null;
    }

    ItemJson json(int item) {
        Written written = written(item);
        return written == null ? table.json(item) : written.json;
    }

    long dateOf(int item) {
        Written written = written(item);
        return written == null ? table.date(item) : written.date;
    }

    /** About the heap that the edits take. */
    long bytes() {
        return IntStream.range(0, size())
                .mapToObj(this::written)
                .filter(Objects::nonNull)
                .mapToLong(written -> CatalogSize.heapOf(1, written.edit.card().json().length))
                .sum();
    }
}
