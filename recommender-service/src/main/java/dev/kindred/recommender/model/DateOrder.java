package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.math.FewItems;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The items by the date of their publication, or else their creation: the table's order, merged with the edits'. */
final class DateOrder {
    /** Of equal dates, the edits come by their ids and before the table's items. */
    private record Place(long date, @Nullable String itemId, int item) {}

    private static final Comparator<Place> NEWEST_FIRST = Comparator.comparingLong(Place::date)
            .reversed()
            .thenComparing(Place::itemId, Comparator.nullsLast(Comparator.naturalOrder()))
            .thenComparingInt(Place::item);

    private final Overlay items;
    private final ItemTable table;

    /** The arrivals, and the items whose date has changed. */
    private final Set<Place> moved = new ConcurrentSkipListSet<>(NEWEST_FIRST);

    DateOrder(Overlay items) {
        this.items = items;
        this.table = items.table();
    }

    /** Call it once the overlay has the edit. */
    void follow(Overlay.@Nullable Written before, Overlay.Written after) {
        if (before != null && before.date() == after.date()) {
            return;
        }
        if (before != null) {
            moved.remove(placeOf(before));
        }
        if (isMoved(after)) {
            moved.add(placeOf(after));
        }
    }

    private boolean isMoved(Overlay.@Nullable Written written) {
        return written != null && (isArrival(written.index()) || written.date() != table.date(written.index()));
    }

    private boolean isArrival(int item) {
        return item >= table.ids().size();
    }

    private static Place placeOf(Overlay.Written written) {
        return new Place(written.date(), written.edit().itemId(), written.index());
    }

    /** The allowed ones, newest first. */
    IntStream arrivals(IntPredicate allowed) {
        int[] few = FewItems.of(allowed);
        IntStream ordered = few == null
                ? moved.stream().mapToInt(Place::item)
                : sorted(Arrays.stream(few).filter(this::isArrival));
        return ordered.filter(item -> isArrival(item) && allowed.test(item));
    }

    /** The first so many allowed items. */
    int[] latest(int limit, IntPredicate allowed) {
        int[] few = FewItems.of(allowed);
        if (few != null) {
            return sorted(Arrays.stream(few)).filter(allowed).limit(limit).toArray();
        }
        // An item that moves meanwhile may come twice.
        IntSet found = new IntLinkedOpenHashSet();
        Iterator<Place> edits = moved.iterator();
        Place edit = edits.hasNext() ? edits.next() : null;
        int place = 0;
        while (found.size() < limit && (edit != null || place < table.ids().size())) {
            if (edit != null && (place == table.ids().size() || edit.date >= table.date(table.newest(place)))) {
                addIf(allowed, edit.item, found);
                edit = edits.hasNext() ? edits.next() : null;
            } else {
                int item = table.newest(place++);
                if (!isMoved(items.written(item))) {
                    addIf(allowed, item, found);
                }
            }
        }
        return found.toIntArray();
    }

    private static void addIf(IntPredicate allowed, int item, IntSet found) {
        if (allowed.test(item)) {
            found.add(item);
        }
    }

    private IntStream sorted(IntStream some) {
        return some.mapToObj(item -> {
                    Overlay.Written written = items.written(item);
                    return written != null && isMoved(written)
                            ? placeOf(written)
                            : new Place(table.date(item), null, item);
                })
                .sorted(NEWEST_FIRST)
                .mapToInt(Place::item);
    }
}
