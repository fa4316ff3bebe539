package dev.kindred.recommender.segment;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventKeys;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.feedback.EventInput;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What taking a delivery needs to know of the event log. */
final class KnownEvents {
    private final Sql sql;

    KnownEvents(Sql sql) {
        this.sql = sql;
    }

    /** The key under which the log knows this event's id. */
    static Optional<UUID> keyOf(EventInput input) {
        Event event = new Event("", input.itemId(), requireNonNull(input.type()), null, null, Event.Details.NONE);
        return Optional.ofNullable(input.eventId()).map(id -> EventKeys.trustedId(event, id));
    }

    /** Those of the events' keys that are stored. */
    Future<List<UUID>> storedKeys(Stream<EventInput> events) {
        UUID[] keys = events.flatMap(event -> keyOf(event).stream()).toArray(UUID[]::new);
        return keys.length == 0
                ? Future.succeededFuture(List.of())
                : sql.list("""
                        SELECT found.retry_key FROM unnest($1::uuid[]) AS given (key),
                        LATERAL (SELECT retry_key FROM all_events WHERE retry_key = given.key LIMIT 1) found
                        """, Tuple.tuple().addValue(keys), row -> row.getUUID(0));
    }

    /** Lets a list that was made for an anonymous id earn credit from the user, though there is nothing to move. */
    Future<?> link(List<Meaning.Merge> merges) {
        return merges.isEmpty()
                ? Future.succeededFuture()
                : sql.run(
                        """
                        INSERT INTO former_user_ids SELECT * FROM unnest($1::text[], $2::text[])
                        WHERE EXISTS (SELECT FROM scenarios) ORDER BY 1, 2 ON CONFLICT DO NOTHING
                        """,
                        Tuple.tuple()
                                .addValue(
                                        merges.stream().map(Meaning.Merge::into).toArray(String[]::new))
                                .addValue(
                                        merges.stream().map(Meaning.Merge::from).toArray(String[]::new)));
    }

    /** Those of the users who have any event, or a variant of an experiment. */
    Future<List<String>> active(List<String> userIds) {
        return userIds.isEmpty()
                ? Future.succeededFuture(List.of())
                : sql.list("""
                        SELECT id FROM unnest($1::text[]) AS given (id),
                        LATERAL (SELECT FROM all_events WHERE user_id = given.id
                                 UNION ALL SELECT FROM experiment_users WHERE user_id = given.id LIMIT 1) found
                        """, Tuple.tuple().addValue(userIds.toArray(String[]::new)), row -> row.getString(0));
    }

    /** A return for each item of the order. */
    Future<List<EventInput>> returnsOf(Meaning.WholeRefund refund, String buyer, @Nullable String messageId) {
        return sql.list(
                """
                SELECT item_id, least(sum(quantity), 1e9), least(sum(value), CASE WHEN count(value) > 0 THEN 1e12 END),
                       row_number() OVER (ORDER BY item_id)::int - 1
                FROM events WHERE user_id = $1 AND order_id = $2 AND type = 'purchase' GROUP BY item_id
                """,
                Tuple.of(buyer, refund.orderId()),
                row -> new EventInput(
                        buyer,
                        row.getString(0),
                        EventType.RETURN.name(),
                        null,
                        refund.time(),
                        row.getDouble(1),
                        row.getBigDecimal(2),
                        refund.orderId(),
                        Message.idOfLine(messageId, row.getInteger(3)),
                        null));
    }
}
