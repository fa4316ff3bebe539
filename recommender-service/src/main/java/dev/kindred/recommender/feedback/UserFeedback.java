package dev.kindred.recommender.feedback;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.change.Changes;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A user is their feedback: listing, merging and erasing users all happen in that one table. */
public final class UserFeedback {
    public record Entry(
            String userId,
            String itemId,
            @Nullable String title,
            FeedbackType type,
            @Nullable Double rating,
            @Nullable Instant timestamp) {}

    public record User(String userId, long feedbackCount) {}

    /** Where undated feedback sorts: after all that has a date. */
    private static final Instant UNDATED = Instant.parse("0001-01-01T00:00:00Z");

    private final Sql sql;
    private final Changes changes;

    public UserFeedback(Sql sql, Changes changes) {
        this.sql = sql;
        this.changes = changes;
    }

    /** Where a page of feedback ended. */
    public record Position(Instant timestamp, String itemId, FeedbackType type) {
        public static Position of(Entry entry) {
            return new Position(requireNonNullElse(entry.timestamp(), UNDATED), entry.itemId(), entry.type());
        }
    }

    /** Newest first. */
    public Future<List<Entry>> list(String userId, Optional<Position> after, int limit) {
        Tuple parameters = Tuple.of(userId, UNDATED.atOffset(ZoneOffset.UTC), limit)
                .addValue(after.map(position -> position.timestamp().atOffset(ZoneOffset.UTC))
                        .orElse(null))
                .addValue(after.map(Position::itemId).orElse(null))
                .addValue(after.map(position -> position.type().label()).orElse(null));
        return sql.list("""
                SELECT item_id, (SELECT title FROM items WHERE items.item_id = feedback.item_id AND NOT hidden), type, rating, occurred_at
                FROM feedback
                WHERE user_id = $1 AND ($4::timestamptz IS NULL OR (coalesce(occurred_at, $2), item_id, type) < ($4, $5, $6))
                ORDER BY coalesce(occurred_at, $2) DESC, item_id DESC, type DESC LIMIT $3
                """, parameters, row -> {
            OffsetDateTime time = row.getOffsetDateTime(4);
            return new Entry(
                    userId,
                    row.getString(0),
                    row.getString(1),
                    FeedbackType.stored(row.getString(2)),
                    row.getDouble(3),
                    time == null ? null : time.toInstant());
        });
    }

    /** Users in the order of their ids. Hops from one user to the next along the index, whatever each has. */
    public Future<List<User>> users(String prefix, String after, int limit) {
        return sql.list("""
                WITH RECURSIVE users (id) AS (
                    SELECT min(user_id) FROM feedback WHERE user_id > $2 AND user_id >= $1
                    UNION ALL
                    SELECT (SELECT min(user_id) FROM feedback WHERE user_id > id) FROM users WHERE starts_with(id, $1)
                )
                SELECT id, (SELECT count(*) FROM feedback WHERE user_id = id) FROM users WHERE starts_with(id, $1) LIMIT $3
                """, Tuple.of(prefix, after, limit), row -> new User(row.getString(0), row.getLong(1)));
    }

    /** Those of the users who have any feedback. */
    public Future<Set<String>> existing(List<String> userIds) {
        return sql.list("""
                SELECT id FROM unnest($1::text[]) AS given (id) WHERE EXISTS (SELECT FROM feedback WHERE user_id = id)
                """, Tuple.of(userIds.toArray(String[]::new)), row -> row.getString(0))
                .map(Set::copyOf);
    }

    /** Removes feedback of every type. */
    public Future<Void> forget(String userId, String itemId) {
        return sql.run("DELETE FROM feedback WHERE user_id = $1 AND item_id = $2", Tuple.of(userId, itemId))
                .eventually(() -> changes.feedbackOf(List.of(userId)))
                .mapEmpty();
    }

    public Future<Void> erase(String userId) {
        return sql.run("DELETE FROM feedback WHERE user_id = $1", Tuple.of(userId))
                .eventually(() -> changes.feedbackOf(List.of(userId)))
                .mapEmpty();
    }

    /** Moves all of one user's records to another, the later one winning where both have one. Counts those moved. */
    public Future<Long> merge(String fromUserId, String intoUserId) {
        if (fromUserId.equals(intoUserId)) {
            throw Problem.invalid("from_user_id", "must name another user than the path does");
        }
        return sql.run("""
                WITH moved AS (DELETE FROM feedback WHERE user_id = $1 RETURNING item_id, type, rating, occurred_at),
                merged AS (
                    INSERT INTO feedback (user_id, item_id, type, rating, occurred_at)
                    SELECT $2, item_id, type, rating, occurred_at FROM moved ORDER BY item_id, type
                    ON CONFLICT (user_id, item_id, type) DO UPDATE SET rating = excluded.rating, occurred_at = excluded.occurred_at
                    WHERE coalesce(feedback.occurred_at, '-infinity') < excluded.occurred_at
                )
                SELECT count(*) FROM moved
                """, Tuple.of(fromUserId, intoUserId))
                .eventually(() -> changes.feedbackOf(List.of(fromUserId, intoUserId)))
                .map(rows -> rows.iterator().next().getLong(0));
    }
}
