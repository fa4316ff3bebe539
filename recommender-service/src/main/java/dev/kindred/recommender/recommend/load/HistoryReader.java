package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Reads a user's live history by an index, and knows when the database is away. */
final class HistoryReader {
    private static final long PROBE_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

    private static final int HUGE_AT_ONCE = 2;
    private static final int MAX_WAITING = 256;
    private static final int MOST_READ = 20_000;

    /**
     * A history too long for the usual read is read again on a connection of its own, so that other users do not wait
     * behind it. Beyond the newest events, the summary still tells what the user has seen and said.
     */
    private static final String HUGE_HISTORY = """
            WITH newest AS (SELECT * FROM events WHERE user_id = $1 ORDER BY occurred_at DESC LIMIT %2$d),
            older AS (
                SELECT *, 1::float8 AS quantity, NULL::text AS order_id FROM feedback
                WHERE user_id = $1 AND (SELECT count(*) FROM newest) = %2$d
                  AND (item_id, type) NOT IN (SELECT item_id, type FROM newest)
                LIMIT %2$d)
            SELECT %1$s FROM newest UNION ALL SELECT %1$s FROM older
            """.formatted(EventReader.COLUMNS, MOST_READ);

    private final Database database;
    private final Sql pool;
    private final Map<Thread, HistoryReads> pipelines = new ConcurrentHashMap<>();
    private final FairQueue hugeReads = new FairQueue("history", new FairQueue.Slots(1, 1, 1), MAX_WAITING);
    private final Counter reads;
    private final AtomicLong lastProbe = new AtomicLong();
    private volatile boolean away;

    HistoryReader(Database database, MeterRegistry metrics) {
        this.database = database;
        this.pool = database.pool(HUGE_AT_ONCE);
        this.reads = Counter.builder("kindred.history.reads")
                .description("Histories asked of the database")
                .register(metrics);
    }

    /** Empty if the database is away. Then only a few requests a second wait for it, and the rest learn at once. */
    Future<Optional<StoredUser>> of(UserRead asked, Share share) {
        if (away && !claimProbe()) {
            return Future.succeededFuture(Optional.empty());
        }
        reads.increment();
        return unlessAway(pipelines
                .computeIfAbsent(Thread.currentThread(), thread -> new HistoryReads(database.pipeline(1)))
                .of(asked)
                .andThen(read -> noteAway(read.failed()))
                .map(StoredUser::of)
                .compose(user -> user.events().size() < UserRead.MOST_EVENTS
                        ? Future.succeededFuture(user)
                        : hugeReads
                                .run(
                                        share,
                                        () -> pool.list(HUGE_HISTORY, Tuple.of(asked.userId()), EventReader.Stored::of))
                                .map(user::with)));
    }

    private static <T> Future<Optional<T>> unlessAway(Future<T> read) {
        return read.map(Optional::of)
                .recover(failure -> failure instanceof Problem
                        ? Future.succeededFuture(Optional.empty())
                        : Future.failedFuture(failure));
    }

    private void noteAway(boolean failed) {
        // Writing on every read would make the event loops fight over its cache line.
        if (away != failed) {
            away = failed;
        }
    }

    private boolean claimProbe() {
        long last = lastProbe.get();
        long now = System.nanoTime();
        return now - last >= PROBE_NANOS && lastProbe.compareAndSet(last, now);
    }
}
