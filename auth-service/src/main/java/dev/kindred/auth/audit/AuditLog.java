package dev.kindred.auth.audit;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AccountCalls.EventPage;
import dev.kindred.shared.auth.AccountCalls.EventQuery;
import dev.kindred.shared.auth.AdminCalls.LogPage;
import dev.kindred.shared.auth.AdminCalls.LoggedEvent;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Values;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stored events. They are written in batches, and wait in a bounded queue while the database is away. */
public final class AuditLog {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
    private static final int MAX_WAITING = 10_000;
    private static final int BATCH = 500;

    /**
     * The email that the user in a column of the event e had at its time. If their account was deleted since, the log
     * tells it up to that deletion, which outlasts e. So no email is copied, and an id that is given out again misleads nobody.
     */
    private static final String EMAIL_OF = """
            (SELECT CASE WHEN gone IS NULL THEN (SELECT email FROM accounts WHERE user_id = e.%1$s)
                         ELSE (SELECT email FROM events WHERE user_id = e.%1$s AND id <= gone AND email IS NOT NULL
                               ORDER BY id DESC LIMIT 1) END
             FROM (SELECT min(id) AS gone FROM events
                   WHERE type = 'account_deleted' AND user_id = e.%1$s AND (id >= e.id OR time > e.time)) deletion)
            """;

    private static final String READ = """
            SELECT id, time, coalesce(newer_type, type) AS type, user_id, actor, ip, reason,
                   coalesce(email, CASE WHEN user_id IS NOT NULL THEN %s END) AS email,
                   CASE WHEN actor IS NOT NULL AND by_service IS NOT TRUE AND NOT starts_with(type, 's2s')
                        THEN %s END AS actor_email
            FROM events e
            WHERE id < $1 AND ($2::text IS NULL OR type = $7 AND coalesce(newer_type, type) = $2)
                AND ($3::text IS NULL OR user_id = $3)
                AND ($5::text IS NULL OR $5 IN (user_id, actor)
                     OR $6::text IN (lower(email COLLATE "C"), lower(email))
                     OR ARRAY[user_id, actor] && ARRAY(
                         SELECT user_id FROM accounts WHERE email_key = $6
                         UNION SELECT user_id FROM events
                         WHERE type = 'account_deleted' AND $6 IN (lower(email COLLATE "C"), lower(email))))
            ORDER BY id DESC LIMIT $4
            """.formatted(EMAIL_OF.formatted("user_id"), EMAIL_OF.formatted("actor"));

    private record Entry(
            Instant time,
            AuthEvent.Type type,
            AuthEvent.@Nullable Type newerType,
            @Nullable String userId,
            @Nullable String email,
            @Nullable String actor,
            boolean byService,
            @Nullable String ip,
            @Nullable String reason) {
        static Entry of(AuthEvent event, boolean byService) {
            AuthEvent.Type type = stored(event.type());
            return new Entry(
                    event.time(),
                    type,
                    type == event.type() ? null : event.type(),
                    event.userId(),
                    event.email(),
                    event.actor(),
                    byService,
                    event.ip(),
                    event.reason());
        }
    }

    private record Batch(List<Entry> events) {}

    private final Sql sql;
    private final Counter dropped;
    private final Deque<Entry> waiting = new ArrayDeque<>();
    private Future<Void> writing = Future.succeededFuture();

    public AuditLog(Sql sql, MeterRegistry metrics) {
        this.sql = sql;
        this.dropped = metrics.counter("kindred.auth.events.dropped");
    }

    synchronized void append(AuthEvent event, boolean byService) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(Entry.of(event, byService));
        } else {
            dropped.increment();
        }
    }

    /** Completes once what is waiting now has been written, or has failed to be. */
    public synchronized Future<Void> flush() {
        writing = writing.transform(before -> drain());
        return writing;
    }

    /** Newest first. */
    public Future<EventPage> list(EventQuery query) {
        return read(query, null, null).map(AuditLog::withoutActors);
    }

    /** Those that are about the person, or that they caused. */
    @Internal
    public Future<EventPage> search(EventQuery query, String userId, @Nullable String emailKey) {
        return read(query, userId, emailKey).map(AuditLog::withoutActors);
    }

    /** As {@link #search}, or for no person as {@link #list}, and with the email of whoever acted. */
    @Internal
    public Future<LogPage> read(EventQuery query, @Nullable String person, @Nullable String emailKey) {
        String cursor = query.cursor();
        if (cursor != null && !cursor.matches("\\d{1,18}")) {
            throw Problem.invalid("cursor", "is not a next_cursor of this list");
        }
        long before = cursor == null ? Long.MAX_VALUE : Long.parseLong(cursor);
        String type = query.type() == null ? null : query.type().label();
        String storedType = query.type() == null ? null : stored(query.type()).label();
        int limit = query.limit();
        return flush().compose(flushed -> sql.list(
                        READ,
                        Tuple.of(before, type, query.userId(), limit + 1, person, emailKey, storedType),
                        Function.identity()))
                .map(rows -> new LogPage(
                        rows.stream().limit(limit).map(AuditLog::event).toList(),
                        rows.size() > limit ? rows.get(limit - 1).getLong("id").toString() : null));
    }

    /** Release 1.1 may read the same table, and fails on a type that it does not know. It sees the nearest one. */
    private static AuthEvent.Type stored(AuthEvent.Type type) {
        return type == AuthEvent.Type.KEY_CHANGED ? AuthEvent.Type.ACCOUNT_CHANGED : type;
    }

    private static EventPage withoutActors(LogPage page) {
        return new EventPage(page.items().stream().map(LoggedEvent::event).toList(), page.nextCursor());
    }

    private static LoggedEvent event(Row row) {
        return new LoggedEvent(
                row.getOffsetDateTime("time").toInstant(),
                Values.choice(row.getString("type"), AuthEvent.Type.class),
                row.getString("user_id"),
                row.getString("email"),
                row.getString("actor"),
                row.getString("actor_email"),
                row.getString("ip"),
                row.getString("reason"));
    }

    private synchronized Future<Void> drain() {
        List<Entry> batch = waiting.stream().limit(BATCH).toList();
        if (batch.isEmpty()) {
            return Future.succeededFuture();
        }
        return insert(batch).transform(written -> {
            if (written.cause() instanceof Problem) {
                return Future.succeededFuture();
            }
            if (written.failed()) {
                LOG.error("{} audit events could not be stored", batch.size(), written.cause());
                dropped.increment(batch.size());
            }
            forget(batch.size());
            return batch.size() == BATCH ? drain() : Future.succeededFuture();
        });
    }

    private synchronized void forget(int count) {
        for (int i = 0; i < count; i++) {
            waiting.remove();
        }
    }

    private Future<?> insert(List<Entry> batch) {
        return sql.run("""
                INSERT INTO events (time, type, newer_type, user_id, email, actor, by_service, ip, reason)
                SELECT time, type, newer_type, user_id, email, actor, by_service, ip, reason
                FROM json_populate_recordset(NULL::events, $1::text::json -> 'events')
                """, Tuple.of(Json.writeString(new Batch(batch))));
    }
}
