package dev.kindred.recommender.model.build;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.TrainingPart;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The events that a build reads.
 *
 * @param leftOut the items whose events are passed over
 */
record EventChoice(Cut cut, BitSet leftOut, Optional<TrainingPart> part) {
    static final EventChoice ALL = new EventChoice(Cut.NONE, new BitSet(), Optional.empty());

    /** Within a day, and among events without a time, whole users are taken in a fixed order. */
    private static final String SLOT = "hashtext(user_id) & 255";

    /** Of a longer log, a sample of about so many rows tells where to cut. */
    private static final int SAMPLED_EVENTS = 1_000_000;

    /**
     * Takes the events after a day, and on that day those of the users from a slot on.
     *
     * @param day since 1970; the least number stands for the events without a time
     */
    record Cut(long day, int slot) {
        static final Cut NONE = new Cut(Long.MIN_VALUE, 0);
        static final Cut EVERYTHING = new Cut(Long.MAX_VALUE, 0);

        String condition() {
            if (equals(NONE) || equals(EVERYTHING)) {
                return Boolean.toString(equals(NONE));
            }
            return """
                    (occurred_at >= to_timestamp('%1$s'::float8 * 86400)
                     AND (occurred_at > to_timestamp('%1$s'::float8 * 86400 + 86399.999999) OR %2$s >= %3$s))""".formatted(day == Long.MIN_VALUE ? "-Infinity" : day, SLOT, slot);
        }

        @Nullable
        LocalDate since() {
            return day == Long.MIN_VALUE || day == Long.MAX_VALUE ? null : LocalDate.ofEpochDay(day);
        }
    }

    /** On the table of events. */
    String condition() {
        return cut.condition();
    }

    /** All if all are allowed. Otherwise the newest that are, on the items that most of those are about. */
    static EventChoice of(ConsistentRead read, HeapBudget.Load whole, HeapBudget.Load allowed, long heapForAllMib)
            throws SQLException {
        if (allowed.equals(whole)) {
            return ALL;
        }
        IdTable items = CatalogSnapshot.ids(read);
        Cut cut = allowed.events() == whole.events() ? Cut.NONE : newest(read, allowed.events(), whole.events());
        BitSet leftOut = new BitSet();
        int taken = 0;
        long events = 0;
        try (ResultSet row = read.whole(
                "SELECT item_id, count(*) FROM events WHERE %s GROUP BY 1 ORDER BY 2 DESC, max(occurred_at) DESC, 1 LIMIT %d"
                        .formatted(cut.condition(), allowed.takenItems()))) {
            leftOut.set(0, items.size());
            while (row.next()) {
                int item = items.indexOf(row.getString(1));
                if (item != IdTable.ABSENT) {
                    leftOut.clear(item);
                    taken++;
                    events += row.getLong(2);
                }
            }
        }
        if (taken < allowed.takenItems() || taken == whole.takenItems()) {
            // No item had to be left out, so one that gets its first event later is taken too.
            leftOut.clear();
        }
        TrainingPart part =
                new TrainingPart(events, whole.events(), taken, whole.takenItems(), cut.since(), heapForAllMib);
        return new EventChoice(cut, leftOut, Optional.of(part));
    }

    private static Cut newest(ConsistentRead read, int events, int ofEvents) throws SQLException {
        // A power of two, so that one build after another reads the same sample, and cuts at nearly the same place.
        int oneIn = Integer.highestOneBit(Math.max(1, ofEvents / SAMPLED_EVENTS));
        try (ResultSet row = read.whole("""
                SELECT day, slot FROM (
                    SELECT day, slot, sum(events) OVER (ORDER BY day DESC, slot DESC) AS so_far
                    FROM (SELECT floor(date_part('epoch', occurred_at) / 86400), %s, count(*)
                          FROM events TABLESAMPLE SYSTEM (100.0 / %d) REPEATABLE (0) GROUP BY 1, 2)
                        slices (day, slot, events)) summed
                WHERE so_far <= %d ORDER BY day, slot LIMIT 1
                """.formatted(SLOT, oneIn, events / oneIn))) {
            return row.next() ? new Cut((long) row.getDouble(1), row.getInt(2)) : Cut.EVERYTHING;
        }
    }

    IntPredicate takesItem() {
        return item -> !leftOut.get(item);
    }

    /** For a later catalogue, whose new items are taken. */
    EventChoice renumbered(int[] indexesNow) {
        BitSet moved = new BitSet();
        leftOut.stream()
                .map(item -> indexesNow[item])
                .filter(item -> item != IdTable.ABSENT)
                .forEach(moved::set);
        return new EventChoice(cut, moved, part);
    }

    /** With the numbers of events as they are now. */
    EventChoice holding(EventSnapshot events, long ofEvents) {
        return new EventChoice(
                cut,
                leftOut,
                part.map(old -> new TrainingPart(
                        events.timelines().size(),
                        ofEvents,
                        old.items(),
                        old.ofItems(),
                        old.since(),
                        old.heapForAllMib())));
    }
}
