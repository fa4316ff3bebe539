package dev.kindred.recommender.queries;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.kindred.recommender.change.Changes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Reads all that is stored of one user's searches. */
@Internal
public final class UserSearches {
    /** @param id tells apart searches of the same moment, for cursors alone */
    public record Entry(
            String query,
            Instant timestamp,
            int total,
            int offset,
            List<String> shown,
            List<String> clicked,
            List<String> carted,
            List<String> purchased,
            @JsonIgnore long id) {}

    /** Where a page ended. */
    public record Position(Instant timestamp, long id) {
        public static Position of(Entry entry) {
            return new Position(entry.timestamp(), entry.id());
        }
    }

    private final Sql sql;
    private final Changes changes;

    public UserSearches(Sql sql, Changes changes) {
        this.sql = sql;
        this.changes = changes;
    }

    /** Newest first. */
    public Future<List<Entry>> list(String userId, Optional<Position> after, int limit) {
        Tuple parameters = Tuple.of(userId, limit)
                .addValue(after.map(at -> Sql.utc(at.timestamp())).orElse(null))
                .addValue(after.map(Position::id).orElse(0L));
        return changes.flush()
                .compose(flushed -> sql.list("""
                SELECT %s, query, occurred_at, total, id FROM searches
                WHERE user_id = $1 AND (occurred_at, id) < (coalesce($3::timestamptz, 'infinity'), $4)
                ORDER BY occurred_at DESC, id DESC LIMIT $2
                """.formatted(ResultPage.COLUMNS), parameters, UserSearches::entry));
    }

    private static Entry entry(Row row) {
        ResultPage page = ResultPage.of(row);
        return new Entry(
                row.getString("query"),
                row.getOffsetDateTime("occurred_at").toInstant(),
                row.getInteger("total"),
                page.skipped(),
                page.shown(),
                page.itemsIn(page.clicked()),
                page.itemsIn(page.carted()),
                page.itemsIn(page.purchased()),
                row.getLong("id"));
    }
}
