package dev.kindred.recommender.event;

import dev.kindred.shared.Internal;
import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Appends live events to the log, and brings the summary up to date in the same statement. */
@Internal
public final class EventLog {
    private static final String HORIZON = "(SELECT $15::timestamptz)";

    private static final String COLUMNS =
            "user_id, item_id, type, rating, occurred_at, quantity, value, order_id, event_id, recommendation_id, occurrence, context";

    /**
     * {@code %3$s} stores the impressions, and is false if they name an alias. Joining the user's id to nothing keeps
     * the planner off the primary key.
     */
    private static final String GIVEN = """
            WITH aliased AS MATERIALIZED (
                SELECT WHERE CASE WHEN EXISTS (
                    SELECT FROM unnest($1::text[], $2::text[]) AS given (user_id, item_id)
                    WHERE CASE WHEN (SELECT true FROM item_aliases WHERE alias = given.item_id LIMIT 1) THEN item_named(item_id) <> item_id END
                       OR (SELECT user_id FROM user_aliases WHERE alias = folded_user(given.user_id)) <> user_id)
                THEN true ELSE NOT %3$s END),
            given AS MATERIALIZED (
                SELECT *, (SELECT occurred_at FROM events twin WHERE twin.retry_key = given.twin_key
                           AND (twin.user_id || '', twin.item_id, twin.type) = (given.user_id, given.item_id, given.type)
                          ) AS twin_time
                FROM unnest($1::text[], $2::text[], $3::text[], $4::float8[], $5::timestamptz[], $6::float8[],
                            $7::text[]::numeric[], $8::text[], $9::text[], $10::text[], $11::int8[], $16::text[]::jsonb[],
                            $12::text[], $13::uuid[], $14::uuid[])
                    AS given (%1$s, retry, retry_key, twin_key)
                WHERE (SELECT %2$s) = 'on' AND NOT EXISTS (TABLE aliased))
            """;

    private static final String ONLY_IMPRESSIONS = "SELECT WHERE NOT " + ImpressionRows.call(1);

    private static final String REPLACE = """
            rating = excluded.rating, quantity = excluded.quantity, value = excluded.value,
            recommendation_id = coalesce(excluded.recommendation_id, stored.recommendation_id),
            context = coalesce(excluded.context, stored.context)""";

    private static final String UNSETTLE = """
            , unsettled AS (
                INSERT INTO unsettled_users (user_id)
                SELECT DISTINCT user_id FROM given
                WHERE type IN ('click', 'cart', 'purchase', 'return') AND EXISTS (SELECT FROM scenarios))
            """;

    /** Setting a statement up costs more than a row does, so each holds only the inserts that its batch needs. */
    private record Shape(boolean impressions, boolean reported, Set<LiveEvent.Retry> retries) {}

    private static final class Aliased extends RuntimeException {
        Aliased() {
            super(null, null, false, false);
        }
    }

    private static final String UNIQUE_VIOLATION = "23505";

    private static final Map<Shape, String> STATEMENTS = new ConcurrentHashMap<>();

    /** Two statements that hold the same events lock them in the same order. */
    private static final Comparator<LiveEvent> LOCK_ORDER = Comparator.<LiveEvent, String>comparing(
                    live -> live.event().userId())
            .thenComparing(live -> live.event().itemId())
            .thenComparing(live -> live.event().type())
            .thenComparing(LiveEvent::time);

    private EventLog() {}

    /**
     * Stores all or none, of one event or more. It stores none if one names an alias; see {@link #metAnAlias}.
     */
    public static Future<?> append(Sql sql, List<LiveEvent> batch, ListCredits credits, Instant now) {
        List<LiveEvent> shown = new ArrayList<>();
        Map<Object, LiveEvent> distinct = new HashMap<>();
        for (LiveEvent live : batch) {
            if (live.event().isImpression()) {
                shown.add(live);
            } else {
                distinct.merge(live.identity(), live, LiveEvent::repeatedBy);
            }
        }
        ImpressionRows impressions = shown.isEmpty() ? null : new ImpressionRows(shown, credits);
        if (impressions != null && distinct.isEmpty()) {
            return unlessAliased(sql.run(ONLY_IMPRESSIONS, impressions.addTo(Tuple.tuple())));
        }
        List<List<LiveEvent>> statements = keptApart(distinct.values());
        Function<Sql, Future<?>> first = all -> store(all, statements.get(0), impressions, now);
        return statements.size() == 1
                ? first.apply(sql)
                : sql.transaction(all -> first.apply(all)
                        .compose(stored -> InTurn.run(
                                statements.subList(1, statements.size()), events -> store(all, events, null, now))));
    }

    public static boolean metAnAlias(Throwable failure) {
        return failure instanceof Aliased;
    }

    /** Those of some retry keys that the log holds. Of impressions it finds the ids that services gave. */
    public static Future<Set<UUID>> storedKeys(Sql sql, Stream<UUID> keys) {
        UUID[] given = keys.toArray(UUID[]::new);
        return given.length == 0
                ? Future.succeededFuture(Set.of())
                : sql.list("""
                        SELECT found.retry_key FROM unnest($1::uuid[]) AS given (key),
                        LATERAL (SELECT retry_key FROM all_events WHERE retry_key = given.key
                                 UNION ALL SELECT * FROM (
                                     SELECT given.key FROM impression_lists
                                     WHERE keyed AND impression_keys(id_owner(trusted, sender, user_id), id_start, id_ends) @> ARRAY[given.key]
                                     OFFSET 0) shown
                                 LIMIT 1) found
                        """, Tuple.tuple().addValue(given), row -> row.getUUID(0))
                        .map(Set::copyOf);
    }

    /** Whether an append failed because an event's time of arrival is that of a stored one like it. */
    public static boolean isTimeTaken(Throwable failure) {
        return failure instanceof PgException refusal
                && UNIQUE_VIOLATION.equals(refusal.getSqlState())
                && "events_pkey".equals(refusal.getConstraint());
    }

    /** The inserts of one statement must not meet in a row, so where they might, each gets a statement of its own. */
    private static List<List<LiveEvent>> keptApart(Collection<LiveEvent> events) {
        List<LiveEvent> sorted = events.stream().sorted(LOCK_ORDER).toList();
        Map<Object, LiveEvent.Retry> retries = new HashMap<>();
        boolean mayMeet = sorted.size() > 1
                && sorted.stream()
                        .anyMatch(
                                live -> retries.computeIfAbsent(live.action(), first -> live.retry()) != live.retry());
        return mayMeet
                ? List.copyOf(sorted.stream()
                        .collect(Collectors.groupingBy(LiveEvent::retry, TreeMap::new, Collectors.toList()))
                        .values())
                : List.of(sorted);
    }

    private static Future<?> store(Sql sql, List<LiveEvent> batch, @Nullable ImpressionRows impressions, Instant now) {
        Set<LiveEvent.Retry> retries = EnumSet.noneOf(LiveEvent.Retry.class);
        batch.forEach(live -> retries.add(live.retry()));
        Shape shape = new Shape(
                impressions != null,
                batch.stream().anyMatch(live -> live.event().bearsOnReports()),
                retries);
        Tuple parameters = columns(batch, now);
        return unlessAliased(sql.run(
                STATEMENTS.computeIfAbsent(shape, EventLog::statement),
                impressions == null ? parameters : impressions.addTo(parameters)));
    }

    private static Future<?> unlessAliased(Future<RowSet<Row>> stored) {
        return stored.compose(
                aliased -> aliased.size() == 0 ? Future.succeededFuture() : Future.failedFuture(new Aliased()));
    }

    private static String statement(Shape shape) {
        String inserts = shape.retries().stream()
                .map(retry -> ", " + retry + " AS (" + insert(retry).formatted(COLUMNS, REPLACE)
                        + " RETURNING user_id, item_id, type, rating, occurred_at, occurrence)\n")
                .collect(Collectors.joining());
        String logged = shape.retries().stream()
                .map(retry -> "TABLE " + retry)
                .collect(Collectors.joining(" UNION ALL ", "(", ") logged"));
        String impressions = shape.impressions() ? ImpressionRows.call(17) : "true";
        return GIVEN.formatted(COLUMNS, Summary.MARK, impressions) + inserts + (shape.reported() ? UNSETTLE : "")
                + ", summed AS (" + Summary.insert(logged, HORIZON, "occurrence DESC") + Summary.onConflict(HORIZON)
                + ") TABLE aliased";
    }

    /** Each way of knowing a retry has an insert of its own, as each has its own index. */
    private static String insert(LiveEvent.Retry retry) {
        return switch (retry) {
            case TIMED -> """
                    INSERT INTO events AS stored (%1$s, written_by)
                    SELECT %1$s, pg_current_xact_id() FROM given WHERE retry = 'TIMED'
                    ON CONFLICT (user_id, occurred_at, item_id, type, occurrence) DO UPDATE SET %2$s
                    """;
            case RECENT -> """
                    INSERT INTO events AS stored (%1$s, written_by, retry_key)
                    SELECT %1$s, pg_current_xact_id(),
                           CASE WHEN twin_time >= occurred_at - interval '1 minute' THEN twin_key ELSE retry_key END
                    FROM given WHERE retry = 'RECENT'
                    ON CONFLICT (retry_key) WHERE retry_key IS NOT NULL DO UPDATE SET occurred_at = excluded.occurred_at, %2$s
                    WHERE stored.occurred_at <= excluded.occurred_at
                    """;
            case ONCE -> """
                    INSERT INTO events (%1$s, written_by, retry_key)
                    SELECT %1$s, pg_current_xact_id(), retry_key FROM given WHERE retry = 'ONCE' AND twin_time IS NULL
                    ON CONFLICT DO NOTHING
                    """;
        };
    }

    private static Tuple columns(List<LiveEvent> batch, Instant now) {
        List<Event> events = batch.stream().map(LiveEvent::event).toList();
        List<Event.Details> details = events.stream().map(Event::details).toList();
        return Tuple.tuple()
                .addValue(events.stream().map(Event::userId).toArray(String[]::new))
                .addValue(events.stream().map(Event::itemId).toArray(String[]::new))
                .addValue(events.stream().map(Event::type).toArray(String[]::new))
                .addValue(events.stream().map(Event::rating).toArray(Double[]::new))
                .addValue(batch.stream()
                        .map(live -> live.time().atOffset(ZoneOffset.UTC))
                        .toArray(OffsetDateTime[]::new))
                .addValue(details.stream().map(Event.Details::quantity).toArray(Double[]::new))
                .addValue(details.stream()
                        .map(each -> Objects.toString(each.value(), null))
                        .toArray(String[]::new))
                .addValue(details.stream().map(Event.Details::orderId).toArray(String[]::new))
                .addValue(details.stream().map(Event.Details::eventId).toArray(String[]::new))
                .addValue(details.stream().map(Event.Details::recommendationId).toArray(String[]::new))
                .addValue(events.stream().map(EventKeys::occurrence).toArray(Long[]::new))
                .addValue(batch.stream().map(live -> live.retry().name()).toArray(String[]::new))
                .addValue(batch.stream().map(LiveEvent::retryKey).toArray(UUID[]::new))
                .addValue(batch.stream().map(LiveEvent::twinKey).toArray(UUID[]::new))
                .addValue(now.plus(Event.MAX_CLOCK_SKEW).atOffset(ZoneOffset.UTC))
                .addValue(details.stream().map(Event.Details::contextText).toArray(String[]::new));
    }
}
