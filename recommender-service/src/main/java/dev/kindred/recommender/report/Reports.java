package dev.kindred.recommender.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.event.Event;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.LocalDate;
import java.util.List;

/** Reads reports from the daily sums, so their cost does not grow with the events. */
@Internal
public final class Reports {

    private static final String SUMS = """
            coalesce(sum(impressions), 0)::bigint AS impressions, coalesce(sum(clicks), 0)::bigint AS clicks,
            coalesce(sum(carts), 0)::bigint AS carts, coalesce(sum(purchases), 0)::bigint AS purchases,
            coalesce(sum(revenue), 0) AS revenue""";
    private static final String IN_RANGE = "scenario_id = $1 AND day BETWEEN $2 AND $3";
    private static final String ANYTHING = "sum(impressions + clicks + carts + purchases) > 0";

    private final Sql sql;

    public Reports(Sql sql) {
        this.sql = sql;
    }

    public Future<Report> of(int scenarioId, LocalDate from, LocalDate to, int itemLimit) {
        Tuple range = Tuple.of(scenarioId, from, to);
        // One snapshot, so that the tables add up to the same.
        return sql.transaction(all -> all.run(
                        "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY", Tuple.tuple())
                .compose(begun -> days(all, range))
                .compose(days -> positions(all, range)
                        .compose(positions -> items(all, Tuple.of(scenarioId, from, to, itemLimit))
                                .map(items -> new Report(from, to, totals(days), days, positions, items)))));
    }

    private static Report.Line totals(List<Report.Line> days) {
        return Report.Line.ofTotals(
                days.stream().mapToLong(day -> requireNonNull(day.lists())).sum(),
                days.stream().map(Report.Line::sums).reduce(Report.Sums.ZERO, Report.Sums::plus));
    }

    private static Future<List<Report.Line>> days(Sql sql, Tuple range) {
        return sql.list(
                """
                SELECT * FROM (SELECT day, %1$s FROM report_positions WHERE %2$s GROUP BY day HAVING %3$s) earned
                    FULL JOIN (SELECT day, sum(lists)::bigint AS lists FROM list_counts WHERE %2$s GROUP BY day) served USING (day)
                ORDER BY day
                """.formatted(SUMS, IN_RANGE, ANYTHING),
                range,
                row -> Report.Line.ofDay(
                        row.getLocalDate("day"), requireNonNullElse(row.getLong("lists"), 0L), sums(row)));
    }

    private static Future<List<Report.Line>> positions(Sql sql, Tuple range) {
        return sql.list(
                "SELECT position, %s FROM report_positions WHERE %s GROUP BY 1 HAVING %s ORDER BY 1"
                        .formatted(SUMS, IN_RANGE, ANYTHING),
                range,
                row -> Report.Line.ofPosition(row.getInteger("position"), sums(row)));
    }

    /** Items that were only shown are looked for only if too few were taken up. */
    private static Future<List<Report.Line>> items(Sql sql, Tuple rangeAndLimit) {
        return sql.list(
                """
                WITH taken AS MATERIALIZED (
                    SELECT item_id FROM report_items WHERE %2$s AND clicks + carts + purchases > 0 GROUP BY 1
                    ORDER BY sum(revenue) DESC, sum(purchases) DESC, sum(clicks) DESC, item_id LIMIT $4),
                shown AS (
                    SELECT item_id FROM report_items WHERE %2$s AND (SELECT count(*) FROM taken) < $4 GROUP BY 1
                    HAVING sum(clicks + carts + purchases) = 0 AND sum(impressions) > 0
                    ORDER BY sum(impressions) DESC, item_id LIMIT $4)
                SELECT item_id, (SELECT title FROM items WHERE items.item_id = top.item_id), sums.*
                FROM (TABLE taken UNION ALL TABLE shown) top,
                    LATERAL (SELECT %1$s FROM report_items WHERE %2$s AND item_id = top.item_id) sums
                ORDER BY revenue DESC, purchases DESC, clicks DESC, carts DESC, impressions DESC, item_id LIMIT $4
                """.formatted(SUMS, IN_RANGE),
                rangeAndLimit,
                row -> Report.Line.ofItem(row.getString("item_id"), row.getString("title"), sums(row)));
    }

    private static Report.Sums sums(Row row) {
        return row.getLong("impressions") == null
                ? Report.Sums.ZERO
                : new Report.Sums(
                        row.getLong("impressions"),
                        row.getLong("clicks"),
                        row.getLong("carts"),
                        row.getLong("purchases"),
                        Event.Details.rounded(row.getBigDecimal("revenue")));
    }
}
