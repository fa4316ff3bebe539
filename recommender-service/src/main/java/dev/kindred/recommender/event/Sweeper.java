package dev.kindred.recommender.event;

import dev.kindred.shared.Internal;
import dev.kindred.shared.async.SteadyClock;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Workers;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Timer;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes what is past its retention, at the start and then every hour, on one instance at a time. Impressions
 * expire all the time, and have an index by time. It walks the other tables in short runs of pages, so that no write
 * pays for such an index. No transaction is long.
 */
@Internal
public final class Sweeper implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Sweeper.class);
    private static final Duration INTERVAL = Duration.ofHours(1);
    private static final Instant END_OF_TIME = Instant.parse("9999-12-31T00:00:00Z");
    private static final long TICK_MILLIS = 1_000;
    private static final int PAGES_PER_STEP = 1_000;

    private static final int LISTS_PER_STEP = 10_000;
    /** "sweep" in ASCII. */
    private static final long LOCK = 0x7377656570L;

    /** A run of pages, and the time before which records expire. */
    private static final String EXPIRED =
            "old.ctid >= ?::tid AND old.ctid < ?::tid AND old.occurred_at < ? AND old.occurred_at > '-infinity'";

    private static final String FALL_BACK_ON_UNDATED = """
            UPDATE feedback old SET occurred_at = NULL, rating = kept.rating FROM events kept
            WHERE (kept.user_id, kept.occurred_at, kept.item_id, kept.type) = (old.user_id, '-infinity', old.item_id, old.type)
            AND\s""" + EXPIRED;

    private final Node node;
    private final Retention retention;
    private final Duration visitorLifetime;
    private final Workers worker = new Workers("sweep", 1, 0);
    private final Counter sweeps;
    private final Timer visitorSweeps;
    private final SteadyClock steady;
    private final long timer;
    private volatile Instant due = Instant.MIN;

    public Sweeper(Node node, Retention retention, Duration visitorLifetime) {
        this.visitorLifetime = visitorLifetime;
        this.node = node;
        this.retention = retention;
        this.steady = SteadyClock.of(node.clock());
        this.sweeps = Counter.builder("kindred.events.sweeps")
                .description("Finished searches for events that are past their retention")
                .register(node.metrics());
        this.visitorSweeps = Timer.builder("kindred.visitors.sweep")
                .description("Time spent finding and erasing idle visitors")
                .register(node.metrics());
        this.timer = node.vertx().setPeriodic(TICK_MILLIS, id -> tick());
    }

    private void tick() {
        if (steady.instant().isAfter(due)) {
            // The worker refuses while a sweep is under way, and the next tick asks again.
            worker.run(() -> sweep(node.clock().instant()));
        }
    }

    private boolean sweep(Instant now) {
        due = steady.instant().plus(INTERVAL);
        try (Connection connection = node.database(Role.RECOMMENDER).connectBlocking()) {
            if (number(connection, "SELECT pg_try_advisory_lock(" + LOCK + ")::int") == 1) {
                connection.setAutoCommit(false);
                expireLists(connection, retention.impressions().map(now::minus));
                expire(connection, "impressions", retention.impressions().map(now::minus));
                expire(connection, "events", retention.events().map(now::minus));
                walk(
                        connection,
                        "feedback",
                        FALL_BACK_ON_UNDATED,
                        retention.events().map(now::minus));
                expire(connection, "feedback", retention.events().map(now::minus));
                expireOrders(connection, now);
                expireCredits(connection, now);
                expire(connection, "searches", retention.searches().map(now::minus));
                expire(connection, "search_days", retention.searches().map(now::minus));
                eraseIdleVisitors(connection, now);
                sweeps.increment();
            }
            return true;
        } catch (SQLException e) {
            LOG.warn("Old events were not deleted, and will be in an hour: {}", e.getMessage());
            return false;
        }
    }

    /** What they earned stays in the reports' sums. */
    private static void expireLists(Connection connection, Optional<Instant> before) throws SQLException {
        if (before.isEmpty()) {
            return;
        }
        long deleted = 0;
        try (PreparedStatement step = connection.prepareStatement("""
                DELETE FROM impression_lists WHERE (SELECT %s) = 'on' AND ctid = ANY (ARRAY(
                    SELECT ctid FROM impression_lists
                    WHERE occurred_at AT TIME ZONE 'UTC' > '-infinity' AND occurred_at AT TIME ZONE 'UTC' < ?
                    ORDER BY occurred_at AT TIME ZONE 'UTC' LIMIT %d))
                """.formatted(Retention.KEEP_SUMS, LISTS_PER_STEP))) {
            step.setObject(1, before.get().atOffset(ZoneOffset.UTC).toLocalDateTime());
            for (int rows = 1; rows > 0 && !Thread.currentThread().isInterrupted(); deleted += rows) {
                rows = step.executeUpdate();
                connection.commit();
            }
        }
        if (deleted > 0) {
            LOG.info("Deleted the impressions of {} lists from before {}", deleted, before.get());
        }
    }

    private void eraseIdleVisitors(Connection connection, Instant now) throws SQLException {
        noteEarlierVisits(connection);
        Timer.Sample search = Timer.start();
        long visitors = new IdleVisitors(connection, now.minus(visitorLifetime)).erase();
        search.stop(visitorSweeps);
        if (visitors > 0) {
            LOG.info("Erased {} visitors who had been idle for {} hours", visitors, visitorLifetime.toHours());
        }
    }

    /** Once after an upgrade, since only the triggers of this release note visits. */
    private static void noteEarlierVisits(Connection connection) throws SQLException {
        Map<String, String> timeColumns = new TreeMap<>();
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT source, time_column FROM visits_backfill")) {
            while (row.next()) {
                timeColumns.put(row.getString(1), row.getString(2));
            }
        }
        for (Map.Entry<String, String> source : timeColumns.entrySet()) {
            String note = """
                    INSERT INTO visits
                    SELECT visitor, time FROM (
                        SELECT visitor_of(user_id) AS visitor, max(%2$s) AS time FROM %1$s
                        WHERE ctid >= ?::tid AND ctid < ?::tid AND %2$s < ? AND isfinite(%2$s) AND starts_with(user_id || '', 'kv_')
                        GROUP BY user_id) found
                    WHERE visitor IS NOT NULL
                      AND (SELECT true FROM visits WHERE visitor = found.visitor AND visited_at <= time LIMIT 1) IS NULL
                    """.formatted(source.getKey(), source.getValue());
            walk(connection, source.getKey(), note, Optional.of(END_OF_TIME));
            if (Thread.currentThread().isInterrupted()) {
                return;
            }
            try (PreparedStatement done = connection.prepareStatement("DELETE FROM visits_backfill WHERE source = ?")) {
                done.setString(1, source.getKey());
                done.executeUpdate();
            }
            connection.commit();
        }
    }

    private void expireOrders(Connection connection, Instant now) throws SQLException {
        for (String table : List.of("shop_orders", "shop_refunds", "void_lines")) {
            expire(connection, table, retention.events().map(now::minus));
        }
    }

    /** What an event earned goes when the event does, but stays in the reports' sums. */
    private void expireCredits(Connection connection, Instant now) throws SQLException {
        String delete =
                "DELETE FROM credits old WHERE %s AND (SELECT %s) = 'on'".formatted(EXPIRED, Retention.KEEP_SUMS);
        walk(
                connection,
                "credits",
                delete + " AND kind = 'impression'",
                retention.impressions().map(now::minus));
        walk(
                connection,
                "credits",
                delete + " AND kind <> 'impression'",
                retention.events().map(now::minus));
        expire(connection, "former_user_ids", Optional.of(now.minus(Retention.CREDITS_OPEN.multipliedBy(2))));
    }

    private static void expire(Connection connection, String table, Optional<Instant> before) throws SQLException {
        String delete = "DELETE FROM %s old WHERE %s AND (SELECT %s) = 'on'".formatted(table, EXPIRED, Summary.MARK);
        long deleted = walk(connection, table, delete, before);
        if (deleted > 0) {
            LOG.info("Deleted {} rows of {} from before {}", deleted, table, before.orElseThrow());
        }
    }

    /** Returns the number of rows changed: none, if no time is given. */
    private static long walk(Connection connection, String table, String statement, Optional<Instant> before)
            throws SQLException {
        if (before.isEmpty()) {
            return 0;
        }
        long pages =
                number(connection, "SELECT pg_relation_size('" + table + "') / current_setting('block_size')::int");
        long changed = 0;
        try (PreparedStatement step = connection.prepareStatement(statement)) {
            step.setObject(3, before.get().atOffset(ZoneOffset.UTC));
            for (long page = 0; page < pages && !Thread.currentThread().isInterrupted(); page += PAGES_PER_STEP) {
                step.setString(1, "(" + page + ",0)");
                step.setString(2, "(" + (page + PAGES_PER_STEP) + ",0)");
                int rows = step.executeUpdate();
                changed += rows;
                if (rows > 0) {
                    connection.commit();
                } else {
                    // Even a statement that changed nothing counts as a write, and would cause a build.
                    connection.rollback();
                }
            }
        }
        return changed;
    }

    private static long number(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(query)) {
            row.next();
            return row.getLong(1);
        }
    }

    @Override
    public void close() {
        node.vertx().cancelTimer(timer);
        worker.close();
    }
}
