package dev.kindred.recommender.feedback;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.catalog.ItemCondition;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.Summary;
import dev.kindred.recommender.order.OrderBook;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A user is their events. Users are listed from the summary, and merged and erased in the log as well. */
public final class UserFeedback {
    /** @deprecated it has only the built-in types; the service lists {@link Latest} */
    @Deprecated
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

    /**
     * Where a page of feedback ended.
     *
     * @deprecated it has only the built-in types; the service pages by {@link Place}
     */
    @Deprecated
    public record Position(Instant timestamp, String itemId, FeedbackType type) {
        public static Position of(Entry entry) {
            return new Position(requireNonNullElse(entry.timestamp(), UNDATED), entry.itemId(), entry.type());
        }
    }

    /** A record of any type, declared ones too. */
    @Internal
    public record Latest(
            String userId,
            String itemId,
            @Nullable String title,
            String type,
            @Nullable Double rating,
            @Nullable Instant timestamp) {
        public Place place() {
            return new Place(requireNonNullElse(timestamp, UNDATED), itemId, type);
        }
    }

    /** Where a page of {@link Latest} ended. */
    @Internal
    public record Place(Instant timestamp, String itemId, String type) {}

    /**
     * Newest first. A type that is none of the six plain ones reads as a view.
     *
     * @deprecated the service calls {@link #latest}, which keeps every type
     */
    @Deprecated
    public Future<List<Entry>> list(String userId, Optional<Position> after, int limit) {
        return latest(
                        userId,
                        after.map(at ->
                                new Place(at.timestamp(), at.itemId(), at.type().label())),
                        limit,
                        ItemCondition.ANY)
                .map(found -> found.stream()
                        .map(each -> new Entry(
                                userId,
                                each.itemId(),
                                each.title(),
                                FeedbackType.stored(each.type()),
                                each.rating(),
                                each.timestamp()))
                        .toList());
    }

    /**
     * Newest first.
     *
     * @param titled the items whose titles the caller may see
     */
    @Internal
    public Future<List<Latest>> latest(String userId, Optional<Place> after, int limit, ItemCondition titled) {
        Tuple parameters = Tuple.of(userId, UNDATED.atOffset(ZoneOffset.UTC), limit)
                .addValue(after.map(place -> place.timestamp().atOffset(ZoneOffset.UTC))
                        .orElse(null))
                .addValue(after.map(Place::itemId).orElse(null))
                .addValue(after.map(Place::type).orElse(null));
        return sql.list("""
                SELECT item_id, (SELECT title FROM items WHERE items.item_id = feedback.item_id AND NOT hidden AND (%s)), type, rating,
                       occurred_at
                FROM feedback
                WHERE user_id = $1 AND ($4::timestamptz IS NULL OR (coalesce(occurred_at, $2), item_id, type) < ($4, $5, $6))
                ORDER BY coalesce(occurred_at, $2) DESC, item_id DESC, type DESC LIMIT $3
                """.formatted(titled.sql(parameters)), parameters, row -> {
            OffsetDateTime time = row.getOffsetDateTime(4);
            return new Latest(
                    userId,
                    row.getString(0),
                    row.getString(1),
                    row.getString(2),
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

    /** The user whose history an id opens to this caller. To its own holder, only a safe link opens another's. */
    @Internal
    public Future<String> named(String userId, Identity caller) {
        return lookUp(caller.isPrivileged() ? "user_named" : "user_safely_named", userId);
    }

    private Future<String> lookUp(String function, String userId) {
        return sql.first("SELECT " + function + "($1)", Tuple.of(userId), row -> row.getString(0))
                .map(Optional::orElseThrow);
    }

    /** Removes events of every type. The item may be named by an alias. */
    public Future<Void> forget(String userId, String itemId) {
        Tuple ids = Tuple.of(userId, itemId);
        return sql.transaction(all -> delete(all, "user_id = $1 AND item_id IN ($2, (SELECT item_named($2)))", ids)
                        .compose(deleted -> all.run(
                                "SELECT forget_credits($1, item) FROM (SELECT $2::text UNION SELECT item_named($2)) given (item)",
                                ids)))
                .eventually(() -> changes.feedbackOf(List.of(userId)))
                .mapEmpty();
    }

    /** Under all of their ids. */
    public Future<Void> erase(String userId) {
        return eraseAll(List.of(userId), Optional.empty(), true);
    }

    /**
     * The same as far as the caller may reach: see {@link #named}.
     *
     * @param forGood the present, to erase as {@link #eraseForGood} does
     */
    @Internal
    public Future<Void> erase(String userId, Identity caller, Optional<Instant> forGood) {
        return eraseAll(List.of(userId), forGood, caller.isPrivileged());
    }

    /** Erases, and keeps a keyed hash of each of their ids, by which their events up to now are passed over. */
    Future<Void> eraseForGood(List<String> userIds, Instant now) {
        return eraseAll(userIds, Optional.of(now), true);
    }

    private Future<Void> eraseAll(List<String> userIds, Optional<Instant> forGood, boolean anyLink) {
        Set<String> erased = new HashSet<>(userIds);
        return changes.flush()
                .compose(flushed -> sql.transaction(all -> idsToErase(all, userIds, forGood.isPresent(), anyLink)
                        .onSuccess(erased::addAll)
                        .compose(ids -> {
                            Tuple users = Tuple.tuple().addValue(ids.toArray(String[]::new));
                            return delete(all, "user_id = ANY ($1::text[])", users)
                                    .compose(deleted -> all.run("""
                                            WITH noted AS (DELETE FROM incoming_messages WHERE ARRAY[user_id, owner] && $1::text[]),
                                            waiting AS (DELETE FROM webhook_deliveries WHERE user_ids && $1::text[])
                                            SELECT forget_credits(id, NULL) FROM unnest($1::text[]) AS id
                                            """, users))
                                    .compose(forgotten -> forGood.isEmpty()
                                            ? Future.succeededFuture()
                                            : remember(all, ids, forGood.get()));
                        })))
                .eventually(() -> Future.join(changes.feedbackOf(erased), changes.userIds()))
                .mapEmpty();
    }

    /** An import that is being merged has not seen the erasure, so one for good waits for it. */
    private static Future<List<String>> idsToErase(
            Sql transaction, List<String> userIds, boolean forGood, boolean anyLink) {
        return transaction
                .run("SELECT pg_advisory_xact_lock_shared(imports_lock()) WHERE $1", Tuple.of(forGood))
                .compose(locked -> OrderBook.lock(transaction, Instant.now()))
                .compose(locked -> transaction.list(
                        """
                        SELECT id FROM unnest($1::text[]) AS id
                        UNION SELECT ids_of(CASE WHEN $3 THEN user_named(id) ELSE user_safely_named(id) END) FROM unnest($1::text[]) AS id
                        UNION SELECT spellings(id) FROM unnest($1::text[]) AS id WHERE $2 AND $3 AND strpos(id, '@') > 0
                        """, Tuple.of(userIds.toArray(String[]::new), forGood, anyLink), row -> row.getString(0)));
    }

    private static Future<Void> remember(Sql transaction, List<String> ids, Instant now) {
        return transaction
                .run("""
                        INSERT INTO erased_users AS stored
                        SELECT DISTINCT erasure_hash(erasure_key, id), $2::timestamptz FROM erasure_key, unnest($1::text[]) AS id
                        ON CONFLICT (hash) DO UPDATE SET erased_at = greatest(stored.erased_at, excluded.erased_at)
                        """, Tuple.of(ids.toArray(String[]::new), now.atOffset(ZoneOffset.UTC)))
                .mapEmpty();
    }

    /** One statement, so that all three tables lose the same events. Packed impressions go with their credits. */
    private static Future<?> delete(Sql transaction, String condition, Tuple parameters) {
        return transaction.run("""
                WITH done AS (DELETE FROM events WHERE %1$s), shown AS (DELETE FROM impressions WHERE %1$s)
                DELETE FROM feedback WHERE %1$s AND (SELECT %2$s) = 'on'
                """.formatted(condition, Summary.MARK), parameters);
    }

    /**
     * Moves all of one user's events to another. In the summary the later record wins where both have one. Counts the
     * records moved.
     */
    public Future<Long> merge(String fromUserId, String intoUserId) {
        requireTwo(fromUserId, intoUserId);
        return changes.flush()
                .compose(
                        flushed -> sql.transaction(all -> new UserMove(all, fromUserId, intoUserId).run(Instant.now())))
                .eventually(() -> changes.feedbackOf(List.of(fromUserId, intoUserId)));
    }

    /** The same into the user whom the id stands for. The other id is taken as it is: a caller may have made it up. */
    @Internal
    public Future<Long> mergeIntoNamed(String fromUserId, String intoUserId) {
        requireTwo(fromUserId, intoUserId);
        return lookUp("user_named", intoUserId)
                .compose(into -> into.equals(fromUserId) ? Future.succeededFuture(0L) : merge(fromUserId, into));
    }

    private static void requireTwo(String fromUserId, String intoUserId) {
        if (fromUserId.equals(intoUserId)) {
            throw Problem.invalid("from_user_id", "must name another user than the path does");
        }
    }

    /** Moves what is stored under some aliases, in any spelling, to their users. */
    Future<Void> gather(List<String> aliases) {
        return sql.list(
                        """
                        SELECT id, user_id FROM user_aliases,
                            LATERAL (SELECT alias AS id UNION SELECT spellings(alias) WHERE NOT is_number) ids
                        WHERE alias = ANY ($1::text[]) AND id <> user_id AND (
                            SELECT true FROM all_events WHERE user_id = ids.id
                            UNION ALL SELECT true FROM void_lines WHERE user_id = ids.id
                            UNION ALL SELECT true FROM searches WHERE user_id = ids.id
                            UNION ALL SELECT true FROM user_attributes WHERE user_id = ids.id
                            UNION ALL SELECT true FROM shop_orders WHERE user_id = ids.id
                            UNION ALL SELECT true FROM experiment_users WHERE user_id = ids.id LIMIT 1)
                        """,
                        Tuple.tuple().addValue(aliases.toArray(String[]::new)),
                        row -> Map.entry(row.getString(0), row.getString(1)))
                .compose(moves -> InTurn.run(moves, move -> merge(move.getKey(), move.getValue())));
    }
}
