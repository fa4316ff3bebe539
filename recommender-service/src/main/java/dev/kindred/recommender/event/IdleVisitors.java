package dev.kindred.recommender.event;

import dev.kindred.shared.auth.VisitorIds;
import java.sql.Array;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Erases the visitors who have done nothing for so long that their tokens have ended. It looks only at those of whom a
 * visit has grown that old, so its cost does not depend on how many others there are.
 */
final class IdleVisitors {

    private static final int PER_COMMIT = 500;

    /** Each visitor's last event, and when they last wrote their attributes. The parameters are ids and the cutoff. */
    private static final String SEEN = """
            WITH seen AS MATERIALIZED (
                SELECT id, ?::timestamptz AS cutoff,
                       greatest((SELECT max(occurred_at) FROM events WHERE user_id = id),
                                (SELECT max(occurred_at) FROM impressions WHERE user_id = id),
                                (SELECT max(occurred_at) FROM searches WHERE user_id = visitor.id),
                                (SELECT max(occurred_at) FROM impression_lists WHERE user_id = visitor.id)) AS acted,
                       (SELECT written_at FROM user_attributes WHERE user_id = id) AS wrote
                FROM unnest(?::text[]) AS visitor (id))
            """;

    /** An experiment keeps their outcomes under no name, since dropping those who stayed away would bias it. */
    private static final String ANONYMIZE = SEEN + """
            UPDATE experiment_users SET user_id = 'erased-' || gen_random_uuid()
            WHERE user_id = ANY (ARRAY(SELECT id FROM seen WHERE (acted >= cutoff) IS NOT TRUE))
              AND exposed_at < (SELECT min(cutoff) FROM seen) AND (SELECT pg_advisory_xact_lock(credits_lock())) IS NOT NULL
            """;

    /** Whoever is not idle is looked at again when the next thing that is known of them has grown old. */
    private static final String FIND = SEEN + """
            , later AS (
                INSERT INTO visits
                SELECT visitor_of(id), next FROM seen, LATERAL (
                    SELECT min(time) AS next
                    FROM (VALUES (acted), (wrote) UNION ALL SELECT exposed_at FROM experiment_users WHERE user_id = id) known (time)
                    WHERE time >= cutoff) soonest
                WHERE next IS NOT NULL AND (SELECT true FROM visits WHERE visitor = visitor_of(id) AND visited_at <= next LIMIT 1) IS NULL)
            SELECT array_agg(id) FROM seen WHERE greatest(acted, wrote) < cutoff AND greatest(acted, wrote) > '-infinity'
            """;

    /** Spares an event that has arrived since they were found. What they earned stays in the reports' sums. */
    private static final String DELETE = """
            WITH old AS MATERIALIZED (SELECT ?::timestamptz AS cutoff, ?::text[] AS ids, %s, %s),
            done AS (DELETE FROM events WHERE %3$s AND occurred_at < (SELECT cutoff FROM old)),
            waiting AS (DELETE FROM impressions WHERE %3$s AND occurred_at < (SELECT cutoff FROM old)),
            shown AS (DELETE FROM impression_lists WHERE %3$s AND occurred_at < (SELECT cutoff FROM old))
            DELETE FROM feedback WHERE %3$s AND (occurred_at < (SELECT cutoff FROM old)) IS NOT FALSE
            """.formatted(
                    Summary.MARK + " AS marked",
                    Retention.KEEP_SUMS + " AS kept",
                    "user_id = ANY ((SELECT ids FROM old)::text[])");

    private final Connection connection;
    private final OffsetDateTime cutoff;

    /** @param connection that does not commit by itself */
    IdleVisitors(Connection connection, Instant idleSince) {
        this.connection = connection;
        this.cutoff = idleSince.atOffset(ZoneOffset.UTC);
    }

    /** Blocks, and commits as it goes. Returns how many there were. */
    long erase() throws SQLException {
        long erased = 0;
        for (Array due = takeDue(); due != null && !Thread.currentThread().isInterrupted(); due = takeDue()) {
            run(ANONYMIZE, due);
            Array idle = run(FIND, due);
            if (idle != null) {
                run(DELETE, idle);
                forget(idle);
                erased += ((Object[]) idle.getArray()).length;
            }
            connection.commit();
        }
        connection.rollback();
        return erased;
    }

    /** Null if no visit is old enough. */
    private @Nullable Array takeDue() throws SQLException {
        try (PreparedStatement take = connection.prepareStatement("""
                WITH taken AS (
                    DELETE FROM visits WHERE ctid = ANY (ARRAY(
                        SELECT ctid FROM visits WHERE visited_at AT TIME ZONE 'UTC' < ?
                        ORDER BY visited_at AT TIME ZONE 'UTC' LIMIT ?))
                    RETURNING visitor)
                SELECT array_agg(DISTINCT ? || replace(visitor::text, '-', '')), set_config('enable_seqscan', 'off', true),
                       set_config('jit', 'off', true)
                FROM taken
                """)) {
            take.setObject(1, cutoff.toLocalDateTime());
            take.setInt(2, PER_COMMIT);
            take.setString(3, VisitorIds.PREFIX);
            return ids(take);
        }
    }

    private @Nullable Array run(String statement, Array visitors) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(statement)) {
            prepared.setObject(1, cutoff);
            prepared.setArray(2, visitors);
            return ids(prepared);
        }
    }

    /** Passes over one who has just come back, since their new impressions would go too. */
    private void forget(Array visitors) throws SQLException {
        try (PreparedStatement forget = connection.prepareStatement("""
                SELECT forget_credits(id, NULL) FROM unnest(?::text[]) AS visitor (id)
                WHERE (SELECT true FROM impression_lists WHERE user_id = visitor.id LIMIT 1) IS NULL
                """)) {
            forget.setArray(1, visitors);
            forget.execute();
        }
    }

    /** Null if the statement gives none. */
    private @Nullable Array ids(PreparedStatement statement) throws SQLException {
        if (!statement.execute()) {
            return null;
        }
        try (ResultSet row = statement.getResultSet()) {
            row.next();
            Array ids = row.getArray(1);
            return ids == null ? null : connection.createArrayOf("text", (Object[]) ids.getArray());
        }
    }
}
