package dev.kindred.recommender.queries;

import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.event.ArrayText;
import dev.kindred.recommender.queries.SearchBuffer.Page;
import dev.kindred.shared.Internal;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Stores the searches that were served, once a second, so that no search waits for the database or fails with it. A write
 * that fails is not tried again: its user may have been erased meanwhile.
 */
@Internal
public final class SearchLog implements AutoCloseable {
    private static final Duration WRITE_INTERVAL = Duration.ofSeconds(1);
    private static final long STOP_SECONDS = 2;

    private final Sql sql;
    private final Clock clock;
    private final SearchBuffer waiting = new SearchBuffer();
    private final Counter dropped;
    private final Recurring writes;
    private Future<?> writing = Future.succeededFuture();

    public SearchLog(Node node, Sql sql) {
        this.sql = sql;
        this.clock = node.clock();
        this.dropped = Counter.builder("kindred.searches.unlogged")
                .description("Searches that were served but not stored, as too many waited or the database failed")
                .register(node.metrics());
        node.broadcast().listen(Changes.FLUSH, asked -> flush().otherwiseEmpty());
        this.writes = Recurring.every(node.vertx(), WRITE_INTERVAL, this::flush);
    }

    /** May be called on any thread. A blank query is passed over. */
    public void add(ServedSearch search) {
        if (!waiting.add(search, clock.instant())) {
            dropped.increment();
        }
    }

    /** Also waits for the write that is under way, which an erasure must not overtake. */
    private synchronized Future<?> flush() {
        writing = writing.transform(before -> write(waiting.take()));
        return writing;
    }

    private Future<Void> write(SearchBuffer.Batch batch) {
        if (batch.isEmpty()) {
            return Future.succeededFuture();
        }
        // PostgreSQL takes several times as long to read so many ids from JSON.
        List<Page> pages = batch.pages();
        Tuple columns = Tuple.of(Json.writeString(batch.counts()))
                .addValue(pages.stream().map(page -> Sql.utc(page.occurredAt())).toArray(OffsetDateTime[]::new))
                .addValue(pages.stream().map(Page::userId).toArray(String[]::new))
                .addValue(pages.stream().map(Page::query).toArray(String[]::new))
                .addValue(pages.stream().map(Page::skipped).toArray(Integer[]::new))
                .addValue(pages.stream().map(Page::total).toArray(Integer[]::new))
                .addValue(pages.stream().map(page -> ArrayText.of(page.shown())).toArray(String[]::new));
        return sql.run("""
                        WITH logged AS (
                            INSERT INTO searches (occurred_at, user_id, query, skipped, total, shown)
                            SELECT occurred_at, user_id, query, skipped, total, shown::text[]
                            FROM unnest($2::timestamptz[], $3::text[], $4::text[], $5::int[], $6::int[], $7::text[])
                                AS given (occurred_at, user_id, query, skipped, total, shown))
                        SELECT add_to_search_days(ARRAY(
                            SELECT (occurred_at, query, searches, searches, no_results, 0, 0, 0)::search_days
                            FROM json_populate_recordset(NULL::search_days, $1::text::json)))::text
                        """, columns)
                .onFailure(failure -> dropped.increment((double) batch.size()))
                .mapEmpty();
    }

    /** Blocks. */
    @Override
    public void close() {
        writes.close();
        flush().timeout(STOP_SECONDS, TimeUnit.SECONDS).otherwiseEmpty().await();
    }
}
