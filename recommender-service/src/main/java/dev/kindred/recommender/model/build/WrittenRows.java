package dev.kindred.recommender.model.build;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/**
 * What has become of the log since an earlier read. It needs nothing of the writers: a row that was written since names a
 * transaction that the earlier read did not see.
 *
 * @param all how many rows the log has now
 * @param chosen how many of them meet the condition
 * @param users who has any of those that is new
 */
record WrittenRows(long all, long chosen, List<String> users) {
    /**
     * Transactions are compared as bytes, since age() would forbid a parallel scan. If their numbers have wrapped around
     * meanwhile, every row counts as written.
     */
    private static final String WRITERS = """
            WITH span AS (
                SELECT xidsend(xid(pg_snapshot_xmin(?::pg_snapshot))) AS first,
                       xidsend(xid(pg_snapshot_xmax(pg_current_snapshot()))) AS last),
            written AS (
                SELECT user_id FROM events
                WHERE %s AND (xidsend(xmin) BETWEEN (SELECT first FROM span) AND (SELECT last FROM span)
                              OR occurred_at > (SELECT to_timestamp(? / 1000.0))
                              OR (SELECT first > last FROM span))
                LIMIT ?)
            SELECT coalesce(sum(rows), 0), coalesce(array_agg(user_id), '{}')
            FROM (SELECT user_id, count(*) AS rows FROM written GROUP BY 1) users
            """;

    /**
     * Empty if more than so many were written.
     *
     * @param horizon an event that lay beyond it counts as written, as its time may be valid by now
     */
    static Optional<WrittenRows> since(
            ConsistentRead.Position earlier, long horizon, ConsistentRead read, String condition, long most)
            throws SQLException {
        List<String> users;
        try (ResultSet row = read.whole(WRITERS.formatted(condition), earlier.snapshot(), horizon, most + 1)) {
            row.next();
            if (row.getLong(1) > most) {
                return Optional.empty();
            }
            users = List.of((String[]) row.getArray(2).getArray());
        }
        try (ResultSet row =
                read.whole("SELECT count(*), count(*) FILTER (WHERE %s) FROM events".formatted(condition))) {
            row.next();
            return Optional.of(new WrittenRows(row.getLong(1), row.getLong(2), users));
        }
    }
}
