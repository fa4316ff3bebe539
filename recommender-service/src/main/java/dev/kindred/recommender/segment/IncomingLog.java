package dev.kindred.recommender.segment;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.change.Changes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The latest messages of all instances, and how many were passed over. They are written in the background, so no sender
 * waits for them; an instance that is killed loses the last second's.
 */
@Internal
public final class IncomingLog implements AutoCloseable {
    private static final int KEPT = 200;
    private static final Duration WRITE_INTERVAL = Duration.ofSeconds(1);

    /** @param stored how many events it made */
    public record Entry(
            Instant receivedAt,
            @Nullable String type,
            @Nullable String event,
            @Nullable String userId,
            @Nullable String messageId,
            int stored,
            @Nullable String reason,
            @Nullable String detail) {}

    public record ReasonCount(String reason, long count) {}

    public record Overview(List<Entry> items, @Nullable String nextCursor, List<ReasonCount> reasons) {}

    /** @param owner whose erasure removes it */
    record Owned(Entry entry, @Nullable String owner) {}

    private record Batch(List<Owned> entries, Map<String, Long> reasons) {}

    private final Sql sql;
    private final Changes changes;
    private final Map<String, Counter> counters = new HashMap<>();
    private final Deque<Owned> waiting = new ArrayDeque<>();
    private final Map<String, Long> waitingCounts = new HashMap<>();
    private final Recurring writes;
    private Future<?> writing = Future.succeededFuture();

    public IncomingLog(Node node, Sql sql, Changes changes) {
        this.sql = sql;
        this.changes = changes;
        for (Reason reason : Reason.values()) {
            counters.put(
                    reason.label(),
                    Counter.builder("kindred.events.passed.over")
                            .description("Messages in Segment's format that made no event and no merge")
                            .tag("reason", reason.label())
                            .register(node.metrics()));
        }
        node.broadcast().listen(Changes.FLUSH, asked -> flush());
        writes = Recurring.every(node.vertx(), WRITE_INTERVAL, this::flush);
    }

    public Future<Overview> read() {
        return changes.flush()
                .compose(flushed -> sql.list("""
                        SELECT id, received_at, type, event, user_id, owner, message_id, stored, reason, detail
                        FROM incoming_messages ORDER BY received_at DESC, id DESC LIMIT $1
                        """, Tuple.of(KEPT), IncomingLog::entry))
                .compose(entries -> sql.list(
                                "SELECT reason, count FROM incoming_reasons ORDER BY count DESC, reason",
                                Tuple.tuple(),
                                row -> new ReasonCount(row.getString(0), row.getLong(1)))
                        .map(reasons -> new Overview(entries, null, reasons)));
    }

    synchronized void add(Owned owned) {
        waiting.add(owned);
        if (waiting.size() > KEPT) {
            waiting.remove();
        }
        String reason = owned.entry().reason();
        if (reason != null) {
            requireNonNull(counters.get(reason)).increment();
            waitingCounts.merge(reason, 1L, Long::sum);
        }
    }

    private synchronized Future<?> flush() {
        writing = writing.transform(before -> write(take()));
        return writing;
    }

    private synchronized Batch take() {
        Batch batch = new Batch(List.copyOf(waiting), Map.copyOf(waitingCounts));
        waiting.clear();
        waitingCounts.clear();
        return batch;
    }

    private synchronized void countAgain(Batch unwritten) {
        unwritten.reasons().forEach((reason, count) -> waitingCounts.merge(reason, count, Long::sum));
    }

    private Future<Void> write(Batch batch) {
        if (batch.entries().isEmpty() && batch.reasons().isEmpty()) {
            return Future.succeededFuture();
        }
        return sql.run("""
                WITH counted AS (
                    INSERT INTO incoming_reasons AS stored
                    SELECT key, value::bigint FROM json_each_text($1::text::json -> 'reasons') ORDER BY key
                    ON CONFLICT (reason) DO UPDATE SET count = stored.count + excluded.count),
                trimmed AS (
                    DELETE FROM incoming_messages WHERE id IN (
                        SELECT id FROM incoming_messages WHERE id NOT IN (
                            SELECT id FROM incoming_messages ORDER BY received_at DESC, id DESC LIMIT $2)
                        FOR UPDATE SKIP LOCKED))
                INSERT INTO incoming_messages (received_at, type, event, user_id, owner, message_id, stored, reason, detail)
                SELECT received_at, type, event, user_id, owned ->> 'owner', message_id, stored, reason, detail
                FROM json_array_elements($1::text::json -> 'entries') WITH ORDINALITY AS given (owned, place),
                     json_populate_record(NULL::incoming_messages, owned -> 'entry')
                ORDER BY place
                """, Tuple.of(Json.writeString(batch), KEPT))
                .onFailure(failure -> countAgain(batch))
                .<Void>mapEmpty()
                .otherwiseEmpty();
    }

    private static Entry entry(Row row) {
        return new Entry(
                row.getOffsetDateTime("received_at").toInstant(),
                row.getString("type"),
                row.getString("event"),
                row.getString("user_id"),
                row.getString("message_id"),
                row.getInteger("stored"),
                row.getString("reason"),
                row.getString("detail"));
    }

    /** Blocks. */
    @Override
    public void close() {
        writes.close();
        flush().await();
    }
}
