package dev.kindred.recommender.queries;

import dev.kindred.recommender.queries.SearchReport.Line;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.LocalDate;
import java.util.List;

/** Reads the report from the daily sums. */
@Internal
public final class SearchReports {
    private static final String SUMS = """
            coalesce(sum(searches), 0)::bigint AS searches, coalesce(sum(anonymous), 0)::bigint AS anonymous,
            coalesce(sum(no_results), 0)::bigint AS no_results, coalesce(sum(clicks), 0)::bigint AS clicks,
            coalesce(sum(carts), 0)::bigint AS carts, coalesce(sum(purchases), 0)::bigint AS purchases""";

    private static final String PARTS = """
            WITH queries AS MATERIALIZED (
                SELECT query, %1$s FROM search_days
                WHERE occurred_at BETWEEN ($1::date::timestamp AT TIME ZONE 'UTC') AND ($2::date::timestamp AT TIME ZONE 'UTC')
                GROUP BY query)
            SELECT NULL AS query, %1$s, 'totals' AS part, 0 AS weight FROM queries
            UNION ALL (SELECT *, 'frequent', searches AS weight FROM queries WHERE searches > 0
                       ORDER BY weight DESC, query LIMIT $3)
            UNION ALL (SELECT *, 'without results', no_results AS weight FROM queries WHERE no_results > 0
                       ORDER BY weight DESC, query LIMIT $3)
            UNION ALL (SELECT *, 'without clicks', searches - no_results AS weight FROM queries
                       WHERE searches > no_results AND clicks + carts + purchases = 0 ORDER BY weight DESC, query LIMIT $3)
            ORDER BY weight DESC, query
            """.formatted(SUMS);

    private final Sql scans;
    private final SearchCredits credits;

    public SearchReports(Sql scans, SearchCredits credits) {
        this.scans = scans;
        this.credits = credits;
    }

    /** Has every search that was answered, and every event that was acknowledged, before the call. */
    public Future<SearchReport> of(LocalDate from, LocalDate to, int limit) {
        return credits.catchUp()
                .compose(credited -> scans.run(PARTS, Tuple.of(from, to, limit)))
                .map(rows -> new SearchReport(
                        from,
                        to,
                        lines(rows, "totals").get(0),
                        lines(rows, "frequent"),
                        lines(rows, "without results"),
                        lines(rows, "without clicks")));
    }

    private static List<Line> lines(RowSet<Row> rows, String part) {
        return rows.stream()
                .filter(row -> row.getString("part").equals(part))
                .map(row -> new Line(
                        row.getString("query"),
                        row.getLong("searches"),
                        row.getLong("anonymous"),
                        row.getLong("no_results"),
                        row.getLong("clicks"),
                        row.getLong("carts"),
                        row.getLong("purchases")))
                .toList();
    }
}
