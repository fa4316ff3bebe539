package dev.kindred.recommender.feedback;

import dev.kindred.recommender.catalog.ItemWrites;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.Summary;
import dev.kindred.recommender.order.BulkOrders;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;

/**
 * Moves the events that were stored under an alias, before it was known, to its item, and then deletes the twin that they
 * made. The log has no index by item, so it is read once for all twins. Users move a few hundred to a commit, and after a
 * failure it can simply run again.
 */
final class TwinMove {
    private static final int USERS_AT_ONCE = 500;

    private static final String MOVING = "user_id IN (SELECT user_id FROM users WHERE turn = %d)";

    /** Orders that only files have named, and that nothing has cancelled, need no more than the plain move. */
    private static final String ORDERS = """
            WITH lines AS (
                SELECT user_id, order_id, item_id, occurred_at, (reports, written_by, retry_key) IS NULL AS plain FROM events
                WHERE %1$s AND type IN ('purchase', 'return') AND order_id IS NOT NULL
                UNION ALL SELECT user_id, order_id, item_id, occurred_at, false FROM void_lines WHERE %1$s)
            SELECT %2$s FROM (
                SELECT user_id, min(order_id) AS order_id, min(occurred_at) AS occurred_at, NULL AS shop_id
                FROM lines LEFT JOIN twins ON alias = item_id
                GROUP BY user_id, order_key(order_id), CASE WHEN user_id = '' THEN occurred_at END
                HAVING count(alias) > 0 AND NOT bool_and(plain)) orders
            ORDER BY user_id, order_id
            """;

    /** As in a file, two variants in one order add up, and so do counts without a time. */
    private static final String EVENTS = """
            WITH moved AS (DELETE FROM events USING twins WHERE %s AND item_id = alias RETURNING *),
            keyed AS (
                SELECT *, event_id IS NULL AND (order_id IS NOT NULL OR occurred_at = '-infinity')
                          AND type NOT IN ('rating', 'like', 'dislike') AS adds_up
                FROM moved)
            INSERT INTO events AS stored (user_id, occurred_at, item_id, type, occurrence, rating, order_id, event_id,
                                          recommendation_id, retry_key, context, quantity, value)
            SELECT DISTINCT ON (user_id, occurred_at, target, type, occurrence)
                   user_id, occurred_at, target, type, occurrence, rating, order_id, event_id, recommendation_id, retry_key,
                   context, CASE WHEN adds_up THEN sum(quantity) OVER same ELSE quantity END,
                   CASE WHEN adds_up THEN sum(value) OVER same ELSE value END
            FROM keyed WINDOW same AS (PARTITION BY user_id, occurred_at, target, type, occurrence)
            ORDER BY user_id, occurred_at, target, type, occurrence, alias
            ON CONFLICT (user_id, occurred_at, item_id, type, occurrence) DO UPDATE
            SET quantity = stored.quantity + excluded.quantity,
                value = trim_scale(coalesce(stored.value + excluded.value, stored.value, excluded.value))
            WHERE stored.event_id IS NULL AND (stored.order_id IS NOT NULL OR stored.occurred_at = '-infinity')
              AND stored.type NOT IN ('rating', 'like', 'dislike')
            """;

    private static final String IMPRESSIONS = """
            SELECT claim_impressions(array_agg(user_id)) FROM users WHERE %1$s;
            SELECT rename_impressions(id, alias, target) FROM (
                SELECT DISTINCT id, alias, target FROM impression_lists list, impressions_in(list), twins
                WHERE %1$s AND item_id = alias ORDER BY id, alias) shown
            """;

    private static final String SUMMARY = """
            WITH records AS (
                SELECT user_id, unnest(ARRAY[item_id, target]) AS item_id, type FROM feedback JOIN twins ON alias = item_id WHERE %s),
            """;

    /** What was earned moves as it is. What the events earn under their item's id is then worked out again. */
    private static final String CREDITS = """
            SELECT pg_advisory_xact_lock(credits_lock());
            WITH moved AS (DELETE FROM credits USING twins WHERE %1$s AND item_id = alias RETURNING *)
            INSERT INTO credits SELECT occasion, occurred_at, scenario_id, position, user_id, kind, target, revenue FROM moved
            ON CONFLICT DO NOTHING;
            INSERT INTO unsettled_users (user_id) SELECT user_id FROM users WHERE %1$s AND user_id <> ''
            """;

    /** The sums also hold credits that are past their retention. */
    private static final String SUMS = """
            SELECT pg_advisory_xact_lock(credits_lock());
            SELECT sum_impressions();
            WITH moved AS (DELETE FROM report_items USING twins WHERE item_id = alias RETURNING *)
            INSERT INTO report_items AS kept
            SELECT scenario_id, day, sum(impressions), sum(clicks), sum(carts), sum(purchases), target, sum(revenue)
            FROM moved GROUP BY scenario_id, day, target
            ON CONFLICT (scenario_id, item_id, day) DO UPDATE
            SET impressions = kept.impressions + excluded.impressions, clicks = kept.clicks + excluded.clicks,
                carts = kept.carts + excluded.carts, purchases = kept.purchases + excluded.purchases,
                revenue = kept.revenue + excluded.revenue
            """;

    private final Connection connection;
    private final Statement statement;
    private final Instant now;
    private final BulkOrders orders;

    /** @param statement of a connection that holds the imports' lock, and commits by itself */
    TwinMove(Statement statement, Instant now) throws SQLException {
        this.statement = statement;
        this.connection = statement.getConnection();
        this.now = now;
        this.orders = new BulkOrders(connection, now);
    }

    /**
     * Says whether there was any twin.
     *
     * @param aliases a table with the column alias, under which no writer can still be storing events
     */
    boolean run(String aliases) throws SQLException {
        int twins = statement.executeUpdate("""
                CREATE TEMPORARY TABLE twins AS
                SELECT alias, item_named(alias) COLLATE "C" AS target FROM (SELECT DISTINCT alias FROM %s) due
                WHERE needs_moving(alias)
                """.formatted(aliases));
        if (twins == 0) {
            return false;
        }
        statement.execute("""
                ANALYZE twins;
                UPDATE item_aliases SET moved = true FROM twins WHERE (item_aliases.alias, item_id) = (twins.alias, target)
                """);
        int users = statement.executeUpdate("""
                CREATE TEMPORARY TABLE users AS
                SELECT user_id, (row_number() OVER (ORDER BY user_id) - 1) / %d AS turn
                FROM (SELECT user_id FROM all_events JOIN twins ON alias = item_id
                      UNION SELECT user_id FROM void_lines JOIN twins ON alias = item_id
                      UNION SELECT user_id FROM credits JOIN twins ON alias = item_id) found
                """.formatted(USERS_AT_ONCE));
        statement.execute("CREATE INDEX ON users (turn); CREATE INDEX ON twins (alias); ANALYZE users");
        boolean reported =
                statement.executeQuery("SELECT FROM scenarios LIMIT 1").next();
        connection.setAutoCommit(false);
        for (int turn = 0; turn * USERS_AT_ONCE < users; turn++) {
            move(MOVING.formatted(turn), reported);
            connection.commit();
        }
        if (reported) {
            statement.execute(SUMS);
            connection.commit();
        }
        deleteTwins();
        connection.setAutoCommit(true);
        return true;
    }

    private void move(String users, boolean reported) throws SQLException {
        orders.lock();
        orders.enter(ORDERS.formatted(users, BulkOrders.entry("NULL")));
        statement.execute(EVENTS.formatted(users));
        statement.execute(SUMMARY.formatted(users)
                + Summary.refresh("records", "timestamptz '" + now.plus(Event.MAX_CLOCK_SKEW) + "'"));
        statement.execute(IMPRESSIONS.formatted(users));
        if (reported) {
            statement.execute(CREDITS.formatted(users));
        }
    }

    /** An item may have been written under a twin's id meanwhile, and then stays. */
    private void deleteTwins() throws SQLException {
        String twins = "item_id IN (SELECT alias FROM twins) AND is_twin(item_id)";
        statement.execute(ItemWrites.begin(now));
        statement.execute(ItemWrites.delete(twins));
        statement.execute("UPDATE items SET listed = false WHERE deleted AND item_id IN (SELECT alias FROM twins)");
    }
}
