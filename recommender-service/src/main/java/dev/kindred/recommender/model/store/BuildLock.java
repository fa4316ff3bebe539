package dev.kindred.recommender.model.store;

import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Node;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The right to build, as an advisory lock. It ends with its connection, and so with a process that dies. The holder
 * also keeps the connection busy, and whoever waits ends one that has gone quiet: a frozen builder loses the lock
 * together with the only connection through which it could have stored its model.
 */
@Internal
public final class BuildLock implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(BuildLock.class);
    /** "kindred" in ASCII. */
    static final long KEY = 0x6b696e64726564L;

    /** Selects the backend that holds the lock, if any does. */
    static final String HOLDER = """
            SELECT pid FROM pg_locks
            WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = %d
              AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """.formatted(KEY);

    private static final long POLL_MILLIS = 200;
    private static final long PULSE_MILLIS = 1_000;

    private final Connection connection;
    private volatile Runnable lost = () -> {};
    private final Thread pulse = new Thread(this::pulse, "kindred-build-pulse");

    private BuildLock(Connection connection) {
        this.connection = connection;
        pulse.setDaemon(true);
    }

    /** How long a holder may be silent. By then the cluster has expelled it too. */
    public static Duration lease(Node node) {
        return node.settings().cluster().timeout().multipliedBy(2);
    }

    /** Waits for as long as another builder is at work. Close the connection to give the lock up. */
    static BuildLock acquire(Connection connection, Duration lease) throws SQLException, InterruptedException {
        BuildLock lock = new BuildLock(connection);
        while (!lock.tryToTake()) {
            lock.deposeSilentHolder(lease);
            Thread.sleep(POLL_MILLIS);
        }
        lock.pulse.start();
        return lock;
    }

    private boolean tryToTake() throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("SELECT pg_try_advisory_lock(?)")) {
            statement.setLong(1, KEY);
            try (ResultSet taken = statement.executeQuery()) {
                return taken.next() && taken.getBoolean(1);
            }
        }
    }

    /** A holder that waits for the server rather than the other way round is slow, not silent. */
    private void deposeSilentHolder(Duration lease) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("""
                SELECT pg_terminate_backend(pid) FROM pg_locks JOIN pg_stat_activity USING (pid)
                WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = ?
                  AND datname = current_database() AND usename = current_user AND wait_event_type = 'Client'
                  AND state_change < now() - ? * interval '1 millisecond'
                """)) {
            statement.setLong(1, KEY);
            statement.setLong(2, lease.toMillis());
            try (ResultSet deposed = statement.executeQuery()) {
                if (deposed.next()) {
                    LOG.warn("The builder was silent for {} s, and has lost its turn", lease.toSeconds());
                }
            }
        }
    }

    /** Runs the step, on another thread, if the connection ends while the lock is held. */
    public void whenLost(Runnable step) {
        lost = step;
    }

    private void pulse() {
        try (PreparedStatement statement = connection.prepareStatement("SELECT")) {
            while (!connection.isClosed()) {
                Thread.sleep(PULSE_MILLIS);
                statement.execute();
            }
        } catch (SQLException | InterruptedException e) {
            LOG.debug("The build lock's pulse has ended: {}", e.toString());
        }
        lost.run();
    }

    @Override
    public void close() {
        lost = () -> {};
        pulse.interrupt();
    }
}
