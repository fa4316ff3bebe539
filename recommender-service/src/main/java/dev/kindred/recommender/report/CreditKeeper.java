package dev.kindred.recommender.report;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Text;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Workers;
import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings the reports up to date with what waits for them, on whichever instance gets to it first. */
@Internal
public final class CreditKeeper implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(CreditKeeper.class);

    /** An instance that freezes must not keep the lock, which erasing a user waits for. */
    private static final Duration SILENCE = Duration.ofSeconds(20);

    /** The queues are emptied every second, and would grow until autovacuum's next round, a minute later. */
    private static final int DRAINS_PER_VACUUM = 5;

    private static final int STEPS_PER_TURN = 25;

    private interface Step {
        /** Says whether more may be left. */
        boolean run() throws SQLException;
    }

    /** @param writes about how many wait for the reports */
    private record Waiting(long writes, boolean unpacked, boolean unchecked) {
        long backlog() {
            return writes + (unpacked ? 1 : 0) + (unchecked ? 1 : 0);
        }
    }

    private final Database database;
    private final Sql sql;
    private final Models models;
    private final RecommendationIds ids;
    private final LastClick attribution;
    private final ImpressionUpkeep impressions;
    private final Workers worker = new Workers("credit", 1, 1);
    private final AtomicLong backlog = new AtomicLong();
    /** Stays open while there is work every second, since a new one costs more than that work. */
    private volatile @Nullable Connection connection;

    private int drains;

    public CreditKeeper(Node node, Sql sql, Models models, RecommendationIds ids, CreditWindows windows) {
        this.database = node.database(Role.RECOMMENDER);
        this.sql = sql;
        this.models = models;
        this.ids = ids;
        this.attribution = new LastClick(windows, this::productOf);
        this.impressions = new ImpressionUpkeep(new ImpressionCredits(ids, windows));
        Gauge.builder("kindred.reports.backlog", backlog::get)
                .description("About how many writes the reports and experiments have still to take in")
                .register(node.metrics());
    }

    /** Completes when the queue is empty, or another instance is at it. */
    public Future<Void> catchUp() {
        if (models.find().isEmpty()) {
            return Future.succeededFuture();
        }
        return sql.first("""
                        SELECT (SELECT coalesce(max(id) - min(id) + 1, 0) FROM unsettled_users) + (SELECT count(*) FROM unsummed_impressions),
                               (SELECT max(user_id) FROM impressions) IS NOT NULL,
                               (SELECT max(id) FROM impression_lists WHERE unchecked) IS NOT NULL
                        """, Tuple.tuple(), row -> new Waiting(row.getLong(0), row.getBoolean(1), row.getBoolean(2)))
                .map(Optional::orElseThrow)
                .onSuccess(waiting -> backlog.set(waiting.backlog()))
                .compose(waiting -> waiting.backlog() == 0 && connection == null
                        ? Future.succeededFuture()
                        : worker.run(() -> drain(waiting)).mapEmpty());
    }

    private boolean drain(Waiting waiting) {
        try {
            if (waiting.backlog() == 0) {
                disconnect();
                return true;
            }
            Connection open = connected();
            workThrough(open, waiting);
            if (++drains % DRAINS_PER_VACUUM == 0) {
                open.setAutoCommit(true);
                execute(open, "VACUUM (SKIP_LOCKED, TRUNCATE false) unsummed_impressions, unsettled_users");
                open.setAutoCommit(false);
            }
            return true;
        } catch (SQLException e) {
            disconnect();
            LOG.warn(
                    "Reports are not up to date, and will be tried again (SQLSTATE {}): {}",
                    e.getSQLState(),
                    Text.printable(String.valueOf(e.getMessage())));
            return false;
        } catch (RuntimeException e) {
            disconnect();
            throw e;
        }
    }

    /** Packing may take hours after an upgrade, so the reports have their turn after every few steps of it. */
    private void workThrough(Connection open, Waiting waiting) throws SQLException {
        boolean packing = waiting.unpacked();
        boolean checking = waiting.unchecked();
        boolean settling = true;
        while ((packing || checking || settling) && !Thread.currentThread().isInterrupted()) {
            for (int step = 0; step < STEPS_PER_TURN && (packing || checking); step++) {
                checking |= packing;
                packing = packing && locked(open, () -> impressions.pack(open));
                checking = checking && locked(open, () -> impressions.check(open));
            }
            settling = locked(open, () -> {
                boolean more = new Settlement(
                                new CreditTables(open),
                                ids,
                                attribution,
                                models.clock().instant())
                        .run();
                ImpressionUpkeep.sum(open);
                return more;
            });
        }
    }

    /** Runs a step in a transaction with the credits' lock. False if another instance has that. */
    private static boolean locked(Connection open, Step step) throws SQLException {
        boolean more;
        try (PreparedStatement lock = open.prepareStatement("SELECT WHERE pg_try_advisory_xact_lock(credits_lock())");
                ResultSet held = lock.executeQuery()) {
            more = held.next() && step.run();
        }
        open.commit();
        return more;
    }

    private Connection connected() throws SQLException {
        Connection open = connection;
        if (open == null) {
            open = database.connectBlocking(SILENCE);
            connection = open;
            // All is read by key, and these tables grow faster than their statistics do. A commit that a crash loses
            // leaves its work in the queue, so none needs to wait for the disk.
            execute(open, "SET enable_seqscan = off; SET jit = off; SET synchronous_commit = off");
            open.setAutoCommit(false);
        }
        return open;
    }

    private void disconnect() {
        try (Connection open = connection) {
            connection = null;
        } catch (SQLException e) {
            LOG.debug("The connection for reports did not close", e);
        }
    }

    private static void execute(Connection open, String sql) throws SQLException {
        try (Statement statement = open.createStatement()) {
            statement.execute(sql);
        }
    }

    private long productOf(String itemId) {
        LiveCatalog catalog = models.current();
        int item = catalog.indexBelow(Integer.MAX_VALUE, itemId);
        long group = item == IdTable.ABSENT ? ItemContent.NO_GROUP : catalog.groupOf(item);
        return group == ItemContent.NO_GROUP ? IdTable.hashOf(itemId) : group;
    }

    @Override
    public void close() {
        worker.close();
        disconnect();
    }
}
