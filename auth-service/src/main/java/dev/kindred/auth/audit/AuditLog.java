package dev.kindred.auth.audit;

import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The stored events. They are written in batches, and wait in a bounded queue while the database is away. */
public final class AuditLog {
    private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
    private static final int MAX_WAITING = 10_000;
    private static final int BATCH = 500;

    private record Batch(List<AuthEvent> events) {}

    private final Sql sql;
    private final Counter dropped;
    private final Deque<AuthEvent> waiting = new ArrayDeque<>();
    private Future<Void> writing = Future.succeededFuture();

    public AuditLog(Sql sql, MeterRegistry metrics) {
        this.sql = sql;
        this.dropped = metrics.counter("kindred.auth.events.dropped");
    }

    synchronized void append(AuthEvent event) {
        if (waiting.size() < MAX_WAITING) {
            waiting.add(event);
        } else {
            dropped.increment();
        }
    }

    /** Completes once what is waiting now has been written, or has failed to be. */
    public synchronized Future<Void> flush() {
        writing = writing.transform(before -> drain());
        return writing;
    }

    private synchronized Future<Void> drain() {
        List<AuthEvent> batch = waiting.stream().limit(BATCH).toList();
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

    private Future<?> insert(List<AuthEvent> batch) {
        return sql.run("""
                INSERT INTO events (time, type, user_id, email, actor, ip, reason)
                SELECT time, type, user_id, email, actor, ip, reason
                FROM json_populate_recordset(NULL::events, $1::text::json -> 'events')
                """, Tuple.of(Json.writeString(new Batch(batch))));
    }
}
