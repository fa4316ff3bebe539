package dev.kindred.recommender.transfer;

import dev.kindred.recommender.transfer.rows.FeedbackRow;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;

/** Feedback is merged as if each row had been posted in turn. */
final class FeedbackStaging implements Staging<FeedbackRow> {
    private static final int COLUMNS = 6;
    private static final String UNIQUE_VIOLATION = "23505";
    private static final String OVERLAP = """
            SELECT CASE WHEN EXISTS (SELECT FROM feedback)
                        THEN (SELECT count(*) FROM staged JOIN feedback USING (user_id, item_id, type))
                        ELSE 0 END
            """;
    private static final String INSERT = """
            INSERT INTO feedback AS stored (user_id, item_id, type, rating, occurred_at)
            SELECT DISTINCT ON (user_id, item_id, type) user_id, item_id, type, rating, occurred_at
            FROM staged
            ORDER BY user_id, item_id, type, occurred_at DESC NULLS LAST, position DESC
            """;

    /** Costs a second index probe and a second log record for each row, so a file of new records goes without. */
    private static final String ON_CONFLICT = """
            ON CONFLICT (user_id, item_id, type) DO UPDATE
            SET rating = excluded.rating, occurred_at = excluded.occurred_at
            WHERE (stored.occurred_at IS NULL OR excluded.occurred_at >= stored.occurred_at)
              AND (stored.rating, stored.occurred_at) IS DISTINCT FROM (excluded.rating, excluded.occurred_at)
            """;

    @Override
    public String columns() {
        return """
                position bigint, rating double precision, occurred_at timestamptz,
                user_id text COLLATE "C", item_id text COLLATE "C", type text COLLATE "C"
                """;
    }

    @Override
    public void write(FeedbackRow row, CopyRows copy) throws IOException {
        copy.row(COLUMNS)
                .position()
                .real(row.rating())
                .time(row.timestamp())
                .text(row.userId())
                .text(row.itemId())
                .text(row.type().label());
    }

    /** Items before feedback, and both in the order of their keys, as every writer takes its locks. */
    @Override
    public long merge(Connection transaction) throws SQLException {
        BulkSql.run(transaction, """
                INSERT INTO items (item_id)
                SELECT item_id FROM (SELECT DISTINCT item_id FROM staged) named
                WHERE NOT EXISTS (SELECT FROM items WHERE items.item_id = named.item_id)
                ORDER BY item_id
                ON CONFLICT DO NOTHING
                """);
        if (BulkSql.number(transaction, OVERLAP) == 0) {
            Savepoint start = transaction.setSavepoint();
            try {
                return BulkSql.run(transaction, INSERT);
            } catch (SQLException e) {
                if (!UNIQUE_VIOLATION.equals(e.getSQLState())) {
                    throw e;
                }
                // A live write took one of the keys meanwhile.
                transaction.rollback(start);
            }
        }
        return BulkSql.run(transaction, INSERT + ON_CONFLICT);
    }

    @Override
    public Record shown(FeedbackRow row) {
        return row;
    }
}
