package dev.kindred.recommender.model.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.PackedBytes;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/**
 * The chosen events as timelines, in the order of their users' ids. Each cohort of visitors is one user, since anyone can
 * make a thousand.
 *
 * @param rowCounts of each user, by the hash of their id, with the rows on items that are not taken
 * @param absentItems the ids that events name and the catalogue lacks
 */
record EventSnapshot(
        IdTable users,
        Timelines timelines,
        Long2IntOpenHashMap rowCounts,
        Set<String> absentItems,
        EventContexts contexts) {

    /** Some of the users, as a condition on the table of events. */
    record Slice(String condition, List<String> parameters) {}

    static EventSnapshot read(ConsistentRead read, EventChoice choice, EventReader reader, IdTable items)
            throws SQLException, InterruptedException {
        return read(read, choice, List.of(new Slice("true", List.of())), reader, items);
    }

    /** @param slices in the order of their users, but for the guests */
    static EventSnapshot read(
            ConsistentRead read, EventChoice choice, List<Slice> slices, EventReader reader, IdTable items)
            throws SQLException, InterruptedException {
        Builder all = new Builder();
        UserRows rows = new UserRows(reader, items, choice.takesItem());
        for (Slice slice : slices) {
            try (ResultSet row = read.inPieces(
                    "SELECT %s FROM events WHERE %s AND %s ORDER BY user_id"
                            .formatted(UserRows.COLUMNS, choice.condition(), slice.condition),
                    slice.parameters.toArray())) {
                rows.read(row, (user, timeline) -> all.add(user, timeline, item -> item));
            }
        }
        return all.build(rows.counts(), rows.absentItems(), rows.contexts());
    }

    long rowCount() {
        return sum(rowCounts);
    }

    static long sum(Long2IntOpenHashMap rowCounts) {
        return rowCounts.values().intStream().asLongStream().sum();
    }

    /** Takes the users in order, and the guests at any time. */
    static final class Builder {
        private final PackedBytes.Builder users = new PackedBytes.Builder();
        private final Timelines.Builder timelines = new Timelines.Builder();
        private Timeline guests = Timeline.EMPTY;
        private IntUnaryOperator guestsIndexes = item -> item;

        /** @param indexNow of each of the timeline's items */
        void add(String user, Timeline timeline, IntUnaryOperator indexNow) {
            if (user.equals(Event.GUEST)) {
                guests = timeline;
                guestsIndexes = indexNow;
            } else {
                users.add(user.getBytes(UTF_8));
                timelines.addRenumbered(timeline, indexNow);
            }
        }

        EventSnapshot build(Long2IntOpenHashMap rowCounts, Set<String> absentItems, EventContexts contexts) {
            timelines.addRenumbered(guests, guestsIndexes);
            return new EventSnapshot(new IdTable(users.build()), timelines.build(), rowCounts, absentItems, contexts);
        }
    }
}
