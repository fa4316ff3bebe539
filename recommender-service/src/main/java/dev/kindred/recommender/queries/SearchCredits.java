package dev.kindred.recommender.queries;

import dev.kindred.recommender.change.Changes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;

/**
 * Follows the event log, and marks each click, view, cart and purchase on its user's last search that showed the item.
 * Marking twice changes nothing, so any instance may do it at any time.
 */
@Internal
public final class SearchCredits {
    /** After a time without searches the log is far ahead, and only its newest events can follow one. */
    private static final int MAX_EVENTS = 50_000;

    /** A sender who gives whole seconds may mean any moment of that second. */
    private static final String MARK = """
            WITH span AS MATERIALIZED (
                SELECT log_position::pg_snapshot AS since, $1::text::pg_snapshot AS until FROM search_learning),
            written AS (
                (SELECT user_id, item_id, type, occurred_at, written_by FROM events
                 WHERE written_by >= (SELECT pg_snapshot_xmax(since) FROM span)
                   AND written_by < (SELECT pg_snapshot_xmax(until) FROM span) ORDER BY written_by DESC LIMIT $2)
                UNION ALL
                (SELECT user_id, item_id, type, occurred_at, written_by FROM events
                 WHERE written_by = ANY (ARRAY(SELECT pg_snapshot_xip(since) FROM span)) LIMIT $2)),
            marks AS (
                SELECT event.user_id, page.occurred_at, page.id,
                       coalesce(bit_or(page.place) FILTER (WHERE type IN ('click', 'view')), 0) AS clicked,
                       coalesce(bit_or(page.place) FILTER (WHERE type = 'cart'), 0) AS carted,
                       coalesce(bit_or(page.place) FILTER (WHERE type = 'purchase'), 0) AS purchased
                FROM written event, LATERAL (
                    SELECT occurred_at, id, bit_of(shown, event.item_id) AS place FROM (
                        SELECT occurred_at, id, shown FROM searches
                        WHERE user_id = event.user_id
                          AND occurred_at > event.occurred_at
                              - CASE WHEN type IN ('click', 'view') THEN interval '30 minutes' ELSE interval '24 hours' END
                          AND occurred_at <= event.occurred_at + CASE WHEN event.occurred_at = date_trunc('second', event.occurred_at)
                                                                      THEN interval '999999 microseconds' ELSE interval '0' END
                        ORDER BY occurred_at DESC, id DESC LIMIT 100) latest
                    WHERE event.item_id = ANY (shown) ORDER BY occurred_at DESC, id DESC LIMIT 1) page
                WHERE type IN ('click', 'view', 'cart', 'purchase') AND pg_visible_in_snapshot(written_by, (SELECT until FROM span))
                GROUP BY 1, 2, 3),
            marked AS (
                UPDATE searches page
                SET clicked = page.clicked | marks.clicked, carted = page.carted | marks.carted,
                    purchased = page.purchased | marks.purchased
                FROM marks WHERE (page.user_id, page.occurred_at, page.id) = (marks.user_id, marks.occurred_at, marks.id)
                    AND (marks.clicked & ~page.clicked) | (marks.carted & ~page.carted) | (marks.purchased & ~page.purchased) <> 0)
            UPDATE search_learning SET log_position = $1
            """;

    /** With the lock taken first, the next statement sees every erasure. Plans must stay good as the tables grow. */
    static final String BEGIN = """
            SELECT lock_searches()::text, set_config('enable_seqscan', 'off', true), set_config('jit', 'off', true)
            """;

    private final Sql sql;
    private final Changes changes;

    public SearchCredits(Sql sql, Changes changes) {
        this.sql = sql;
        this.changes = changes;
    }

    /** The search that led to an event was served before it, so a flush after the snapshot has stored it. */
    Future<Void> catchUp() {
        return sql.list("SELECT pg_current_snapshot()::text", Tuple.tuple(), row -> row.getString(0))
                .compose(snapshot -> changes.flush().map(snapshot.get(0)))
                .compose(snapshot -> sql.transaction(all ->
                        all.run(BEGIN, Tuple.tuple()).compose(locked -> all.run(MARK, Tuple.of(snapshot, MAX_EVENTS)))))
                .mapEmpty();
    }
}
