package dev.kindred.recommender.model.build;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.TrainingPart;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The events that a build reads.
 *
 * @param condition on the table of events
 */
record EventChoice(String condition, IntPredicate takesItem, Optional<TrainingPart> part) {
    static final EventChoice ALL = new EventChoice("true", item -> true, Optional.empty());

    /** Within a day, and among events without a time, whole users are taken in a fixed order. */
    private static final String SLICE = "floor(date_part('epoch', occurred_at) / 86400), hashtext(user_id) & 255";

    /** Of a longer log, a sample of about so many rows tells where to cut. */
    private static final int SAMPLED_EVENTS = 1_000_000;

    private record Cut(String condition, @Nullable LocalDate since) {}

    /** All, or else the newest events that fit, on the items that most of those are about. */
    static EventChoice within(Statement statement, IdTable items, HeapBudget.Load whole, HeapBudget budget)
            throws SQLException {
        if (budget.fits(whole)) {
            return ALL;
        }
        HeapBudget.Load allowed = budget.shrink(whole);
        Cut cut = allowed.events() == whole.events()
                ? new Cut("true", null)
                : newest(statement, allowed.events(), whole.events());
        BitSet taken = new BitSet();
        long events = 0;
        try (ResultSet row = statement.executeQuery(
                "SELECT item_id, count(*) FROM events WHERE %s GROUP BY 1 ORDER BY 2 DESC, max(occurred_at) DESC, 1 LIMIT %d"
                        .formatted(cut.condition(), allowed.takenItems()))) {
            while (row.next()) {
                int item = items.indexOf(row.getString(1));
                if (item != IdTable.ABSENT) {
                    taken.set(item);
                    events += row.getLong(2);
                }
            }
        }
        TrainingPart part = new TrainingPart(
                events,
                whole.events(),
                taken.cardinality(),
                whole.takenItems(),
                cut.since(),
                budget.advisedMebibytes(whole));
        return new EventChoice(cut.condition(), taken::get, Optional.of(part));
    }

    private static Cut newest(Statement statement, int events, int ofEvents) throws SQLException {
        // A power of two, so that one build after another reads the same sample, and cuts at nearly the same place.
        int oneIn = Integer.highestOneBit(Math.max(1, ofEvents / SAMPLED_EVENTS));
        try (ResultSet row = statement.executeQuery("""
                SELECT day, slot FROM (
                    SELECT day, slot, sum(events) OVER (ORDER BY day DESC, slot DESC) AS so_far
                    FROM (SELECT %s, count(*) FROM events TABLESAMPLE SYSTEM (100.0 / %d) REPEATABLE (0) GROUP BY 1, 2)
                        slices (day, slot, events)) summed
                WHERE so_far <= %d ORDER BY day, slot LIMIT 1
                """.formatted(SLICE, oneIn, events / oneIn))) {
            if (!row.next()) {
                return new Cut("false", null);
            }
            double day = row.getDouble(1);
            return new Cut(
                    "(%s) >= ('%s'::float8, %d)".formatted(SLICE, day, row.getInt(2)),
                    Double.isFinite(day) ? LocalDate.ofEpochDay((long) day) : null);
        }
    }
}
