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
 * @param users the user of each of those that is new
 */
record WrittenRows(long all, long chosen, List<String> users) {
    /**
     * Transactions are compared as bytes, since age() would forbid a parallel scan. If their numbers have wrapped around
     * meanwhile, every row counts as written.
     */
    private static final String SPAN = """
            WITH span AS (
                SELECT xidsend(xid(pg_snapshot_xmin(?::pg_snapshot))) AS first,
                       xidsend(xid(pg_snapshot_xmax(pg_current_snapshot()))) AS last,
                       to_timestamp(? / 1000.0) AS horizon)
            """;

    private static final String IS_WRITTEN = """
            (xidsend(xmin) BETWEEN (SELECT first FROM span) AND (SELECT last FROM span)
             OR occurred_at > (SELECT horizon FROM span) OR (SELECT first > last FROM span))""";

    /** An estimate from a hundredth of the pages is off by far less. */
    private static final long MARGIN_OF_ESTIMATE = 500_000;

    /**
     * Empty if more than so many were written. A sample tells of far more, so that the scan never collects a whole log.
     *
     * @param horizon an event that lay beyond it counts as written, as its time may be valid by now
     */
    static Optional<WrittenRows> since(
            ConsistentRead.Position earlier, long horizon, ConsistentRead read, String condition, long most)
            throws SQLException {
        String written = condition + " AND " + IS_WRITTEN;
        String estimate = SPAN + "SELECT 100 * count(*) FROM events TABLESAMPLE SYSTEM (1) WHERE " + written;
        try (ResultSet row = read.whole(estimate, earlier.snapshot(), horizon)) {
            row.next();
            if (row.getLong(1) > most + MARGIN_OF_ESTIMATE) {
                return Optional.empty();
            }
        }
        String scan = SPAN + """
                SELECT count(*), count(*) FILTER (WHERE %s), coalesce(array_agg(user_id) FILTER (WHERE %s), '{}')
                FROM events
                """.formatted(condition, written);
        try (ResultSet row = read.whole(scan, earlier.snapshot(), horizon)) {
            row.next();
            List<String> users = List.of((String[]) row.getArray(3).getArray());
            return users.size() > most
                    ? Optional.empty()
                    : Optional.of(new WrittenRows(row.getLong(1), row.getLong(2), users));
        }
    }
}
