package dev.kindred.recommender.checkup;

import dev.kindred.shared.startup.Sql;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Reads the event log through a sample of its pages, since no index leads by time or by item and a new one would slow every
 * write. A small log is read whole. The seed is fixed, so the same data gives the same findings. Blocks.
 */
final class EventSample {
    /** 64 MiB, or about half a million events. */
    static final int PAGES = 8_192;

    private static final int NEWEST = 20_000;
    private static final int BUSIEST_USERS = 10;
    private static final int USUAL_USERS = 200;
    private static final int MAX_EVENTS_OF_BUSIEST = 30_000;
    private static final int MAX_EVENTS_OF_USUAL = 1_000;
    private static final int MAX_ODD_ITEMS = 100;
    private static final int LINES_OF_ITEM = 40;
    private static final Duration RECENT = Duration.ofDays(7);

    record Users(List<String> busiest, List<String> usual) {
        static final Users NONE = new Users(List.of(), List.of());
    }

    /** @param oddItems those whose lines deserve a closer look */
    record Orders(long count, List<String> oddItems) {
        static final Orders NONE = new Orders(0, List.of());
    }

    private final Scans scans;
    private final String events;
    private final String impressions;

    EventSample(Scans scans, int pages) {
        this.scans = scans;
        this.events = sampled("events", pages, scans);
        this.impressions = sampled("impression_lists", pages / 4, scans);
    }

    /** The percentage is a power of two, so that a growing log does not prepare a new statement each time. */
    private static String sampled(String table, int pages, Scans scans) {
        long stored = scans.one(
                "SELECT pg_relation_size($1::text::regclass) / current_setting('block_size')::int",
                Tuple.of(table),
                row -> row.getLong(0));
        long parts = Long.highestOneBit(Math.max(1, stored * 3 / 2 / pages));
        return parts == 1 ? table : table + " TABLESAMPLE SYSTEM (100.0 / " + parts + ") REPEATABLE (0)";
    }

    /** The empty id is that of guests' orders. */
    Users users() {
        String statement = """
                WITH users AS (
                    SELECT user_id, count(*) FILTER (WHERE type NOT IN ('purchase', 'return')) AS loose, count(*) AS events
                    FROM %s WHERE user_id <> '' GROUP BY user_id)
                SELECT ARRAY((SELECT user_id FROM users WHERE loose > 0 ORDER BY loose DESC, user_id LIMIT $1)
                             UNION (SELECT user_id FROM users ORDER BY events DESC, user_id LIMIT $1)),
                       ARRAY(SELECT user_id FROM users ORDER BY hashtext(user_id), user_id LIMIT $2)
                """.formatted(events);
        return scans.one(
                statement,
                Tuple.of(BUSIEST_USERS, USUAL_USERS),
                row -> new Users(List.of(row.getArrayOfStrings(0)), List.of(row.getArrayOfStrings(1))));
    }

    List<BotCheck.Volume> ofBusiest(Users users) {
        return volumes(users.busiest(), MAX_EVENTS_OF_BUSIEST);
    }

    List<BotCheck.Volume> ofUsual(Users users) {
        return volumes(users.usual(), MAX_EVENTS_OF_USUAL);
    }

    /** From each user's newest events, through the primary key. Lines without an order's id are one order if they share a time. */
    private List<BotCheck.Volume> volumes(List<String> userIds, int maxEvents) {
        String statement = """
                SELECT id, volume.* FROM unnest($1::text[]) id, LATERAL (
                    WITH newest AS (SELECT occurred_at, order_id, type IN ('purchase', 'return') AS ordered FROM events
                                    WHERE user_id = id ORDER BY occurred_at DESC LIMIT $2),
                    actions AS (SELECT occurred_at FROM newest WHERE NOT ordered
                                UNION ALL SELECT max(occurred_at) FROM newest WHERE ordered
                                GROUP BY order_id, CASE WHEN order_id IS NULL THEN occurred_at END),
                    minutes AS (SELECT date_trunc('minute', occurred_at) AS minute, count(*) FROM actions GROUP BY 1),
                    days AS (SELECT sum(count) AS actions, max(count) AS in_minute, bool_and(isfinite(minute)) AS dated
                             FROM minutes GROUP BY (minute AT TIME ZONE 'UTC')::date)
                    SELECT coalesce(sum(actions), 0)::bigint AS actions,
                           coalesce(max(actions) FILTER (WHERE dated), 0)::bigint AS in_day,
                           coalesce(max(in_minute) FILTER (WHERE dated), 0) AS in_minute
                    FROM days) volume
                ORDER BY actions DESC, id
                """;
        return scans.list(
                statement,
                Tuple.of(Scans.array(userIds), maxEvents),
                row -> new BotCheck.Volume(row.getString(0), row.getLong(1), row.getLong(2), row.getLong(3)));
    }

    /** The newest live events are read whole, so that a sample cannot miss that a source is back. */
    List<SilentEventsCheck.Day> days(Instant now) {
        String statement = """
                SELECT type, max(occurred_at), greatest(sum(drawn * events), sum((1 - drawn) * events)), bool_or(live)
                FROM (SELECT type, occurred_at, written_by IS NOT NULL AS live, 1 AS drawn, 1 AS events FROM %s
                      UNION ALL SELECT 'impression', occurred_at, live, 1, cardinality(items::text[]) FROM %s
                      UNION ALL (SELECT type, occurred_at, true, 0, 1 FROM events
                                 WHERE written_by IS NOT NULL ORDER BY written_by DESC LIMIT $3)
                      UNION ALL (SELECT 'impression', occurred_at, live, 0, cardinality(items::text[]) FROM impression_lists
                                 WHERE occurred_at AT TIME ZONE 'UTC' <= $2::timestamptz AT TIME ZONE 'UTC'
                                 ORDER BY occurred_at AT TIME ZONE 'UTC' DESC LIMIT $3)) seen
                WHERE occurred_at BETWEEN $1 AND $2
                GROUP BY type, (occurred_at AT TIME ZONE 'UTC')::date
                """.formatted(events, impressions);
        Instant start = now.minus(SilentEventsCheck.RETIRED.multipliedBy(2));
        return scans.list(
                statement,
                Tuple.of(Sql.utc(start), Sql.utc(now.plus(Duration.ofDays(1))), NEWEST),
                row -> new SilentEventsCheck.Day(
                        row.getString(0), row.getOffsetDateTime(1).toInstant(), row.getLong(2), row.getBoolean(3)));
    }

    UnknownItemCheck.Withheld onWithheldItems(Instant now) {
        String statement = """
                WITH recent AS (SELECT item_id, count(*) AS events FROM %s WHERE occurred_at > $1 GROUP BY item_id),
                unknown AS (SELECT item_id, events FROM recent JOIN items USING (item_id)
                            WHERE withheld = '{unlisted}' AND NOT deleted)
                SELECT (SELECT coalesce(sum(events), 0)::bigint FROM unknown),
                       (SELECT coalesce(sum(events), 0)::bigint FROM recent),
                       ARRAY(SELECT item_id FROM unknown ORDER BY events DESC, item_id LIMIT $2)
                """.formatted(events);
        return scans.one(
                statement,
                Tuple.of(Sql.utc(now.minus(RECENT)), Finding.MAX_ITEMS),
                row -> new UnknownItemCheck.Withheld(
                        row.getLong(0),
                        row.getLong(1),
                        Arrays.stream(row.getArrayOfStrings(2))
                                .map(id -> new Finding.Named(id, null))
                                .toList()));
    }

    /** A cheap first pass, which lets through whatever {@link OrderHabits} could hold against an item. */
    Orders orders() {
        String statement = """
                WITH lines AS NOT MATERIALIZED (SELECT * FROM %s WHERE type IN ('purchase', 'return')),
                orders AS (SELECT count(*) FROM (SELECT FROM lines
                                                 GROUP BY coalesce(order_id, user_id), occurred_at) each_order),
                sold AS (SELECT item_id, count(*) AS lines, count(*) FILTER (WHERE type = 'return') AS returned,
                                count(*) FILTER (WHERE quantity = 1) AS single,
                                min(value) FILTER (WHERE quantity = 1 AND value > 0) AS lowest,
                                max(value) FILTER (WHERE quantity = 1) AS highest
                         FROM lines GROUP BY item_id HAVING count(*) >= $1)
                SELECT count, ARRAY(
                    SELECT item_id FROM sold
                    WHERE returned >= $2::float8 * lines
                       OR (single >= $3::float8 * lines AND (highest >= $4::int * lowest OR lines >= $2 * count))
                    ORDER BY lines DESC, item_id LIMIT $5)
                FROM orders
                """.formatted(events);
        Tuple bounds = Tuple.of(
                OrderHabits.ENOUGH_LINES,
                OrderHabits.HALF,
                OrderHabits.MOSTLY,
                OrderHabits.PRICE_SPREAD,
                MAX_ODD_ITEMS);
        return scans.one(statement, bounds, row -> new Orders(row.getLong(0), List.of(row.getArrayOfStrings(1))));
    }

    /** The other lines of an order share its user and its time, so the primary key finds them. */
    Map<String, OrderHabits> habits(Collection<String> itemIds, Orders orders) {
        record Drawn(String itemId, long lines, OrderHabits.Line line) {}
        String statement = """
                SELECT item_id, lines, type = 'return', quantity, coalesce(round(value / quantity::numeric, 2), 0)::float8,
                       (SELECT true FROM events other
                        WHERE (other.user_id, other.occurred_at, other.type) = (line.user_id, line.occurred_at, line.type)
                          AND other.item_id <> line.item_id AND other.order_id IS NOT DISTINCT FROM line.order_id
                        LIMIT 1) IS NULL
                FROM (SELECT item_id, user_id, occurred_at, order_id, type, quantity, value,
                             count(*) OVER (PARTITION BY item_id) AS lines,
                             row_number() OVER (PARTITION BY item_id
                                                ORDER BY hashtext(concat(user_id, order_id, occurred_at))) AS place
                      FROM %s WHERE type IN ('purchase', 'return') AND item_id = ANY ($1::text[])) line
                WHERE place <= $2
                """.formatted(events);
        List<Drawn> drawn = scans.list(
                statement,
                Tuple.of(Scans.array(itemIds), LINES_OF_ITEM),
                row -> new Drawn(
                        row.getString(0),
                        row.getLong(1),
                        new OrderHabits.Line(
                                row.getBoolean(2), row.getDouble(3), row.getDouble(4), row.getBoolean(5))));
        Function<List<Drawn>, OrderHabits> habits = lines -> new OrderHabits(
                lines.stream().map(Drawn::line).toList(), (double) lines.get(0).lines() / orders.count());
        return drawn.stream()
                .collect(Collectors.groupingBy(
                        Drawn::itemId, Collectors.collectingAndThen(Collectors.toList(), habits)));
    }
}
