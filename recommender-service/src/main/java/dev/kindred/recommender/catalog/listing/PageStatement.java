package dev.kindred.recommender.catalog.listing;

import com.fasterxml.jackson.databind.util.RawValue;
import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The statement that reads one page, and the reading of its rows. Making it refuses a wrong query with a 400. */
final class PageStatement {
    /** A page ends with the entry that takes it past this size, since a thousand items may be a gigabyte. */
    private static final int PAGE_BYTES = 8 << 20;

    private final Bindings bindings = new Bindings();
    private final SortOrder ordering;
    private final String sql;

    PageStatement(ListingSource source, ListQuery query) {
        ordering = SortOrder.of(source, query.orderBy(), bindings);
        List<String> fields = query.fields().isEmpty()
                ? source.usualFields()
                : query.fields().stream().distinct().toList();
        String start = query.cursor()
                .map(cursor ->
                        ordering.after(ListCursor.decode(cursor, ordering).keys(), bindings))
                .orElse("true");
        // One row more than the page holds tells whether another page follows.
        sql = """
                SELECT (SELECT row_to_json(chosen)::text FROM (SELECT %1$s) AS chosen) AS entry,
                       json_build_array(%2$s)::text AS keys, place < found AS followed
                FROM (SELECT *, count(*) OVER () AS found, row_number() OVER so_far AS place,
                             sum(bytes) OVER so_far - bytes AS bytes_before
                      FROM (SELECT %3$s, %4$s, %5$s AS bytes FROM %6$s AND %7$s ORDER BY %8$s LIMIT %9$s + 1) AS sorted
                      WINDOW so_far AS (ORDER BY %8$s ROWS UNBOUNDED PRECEDING)) AS numbered
                WHERE place <= %9$s AND bytes_before < %10$s
                ORDER BY place
                """.formatted(
                        String.join(", ", fields),
                        ordering.keys(),
                        selected(source, fields),
                        ordering.selected(),
                        source.bytes(),
                        source.rows(query, bindings),
                        start,
                        ordering.directedKeys(),
                        bindings.bind(query.limit(), "integer"),
                        PAGE_BYTES);
    }

    String sql() {
        return sql;
    }

    Tuple parameters() {
        return bindings.values();
    }

    ListPage read(RowSet<Row> rows, @Nullable Long count) {
        List<RawValue> entries =
                rows.stream().map(row -> new RawValue(row.getString("entry"))).toList();
        String next = rows.stream()
                .reduce((earlier, later) -> later)
                .filter(last -> last.getBoolean("followed"))
                .map(last -> ListCursor.after(ordering, last.getString("keys")).encode())
                .orElse(null);
        return new ListPage(entries, next, count);
    }

    private String selected(ListingSource source, List<String> fields) {
        return fields.stream()
                .map(name -> source.field(name, bindings).orElseThrow(() -> unknown(source, name)) + " AS " + name)
                .collect(Collectors.joining(", "));
    }

    private static Problem unknown(ListingSource source, String name) {
        return Problem.invalid(
                "fields", "has the unknown field " + Text.quote(name) + "; it takes " + source.fieldNames());
    }
}
