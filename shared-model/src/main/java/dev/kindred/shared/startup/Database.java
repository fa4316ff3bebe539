package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.database.DatabaseLink;
import dev.kindred.shared.database.Session;
import dev.kindred.shared.database.StartupChecks;
import io.vertx.core.Vertx;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.function.Consumer;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One service's schema in PostgreSQL. Every connection made here sees that schema alone. */
public final class Database {
    private static final Logger LOG = LoggerFactory.getLogger(Database.class);
    private static final Duration IMPATIENCE = Duration.ofMillis(200);
    private static final Duration BULK_SILENCE = Duration.ofMinutes(15);
    /** "migrate" in ASCII. */
    private static final long MIGRATION_LOCK = 0x6d696772617465L;

    private static final long LOCK_POLL_MILLIS = 200;

    private final DatabaseLink link;
    private final DatabaseUrl url;
    private final Role owner;
    private final Consumer<String> activity;

    public Database(Vertx vertx, DatabaseUrl url, Role owner) {
        this(vertx, url, owner, unheard -> {});
    }

    Database(Vertx vertx, DatabaseUrl url, Role owner, Consumer<String> activity) {
        this.activity = activity;
        this.link = DatabaseLink.of(vertx, url);
        this.url = url;
        // Builders have no schema of their own.
        this.owner = owner == Role.BUILDER ? Role.RECOMMENDER : owner;
    }

    /**
     * Waits for the database, checks it, and applies the migrations in db/SERVICE. Of several starting instances one
     * does so, and the rest wait.
     */
    public void migrate() {
        try {
            doing("waiting for PostgreSQL");
            StartupChecks.run(link);
            try (Connection turn = connectBlocking()) {
                awaitTurn(turn);
                doing("migrating the schema " + schema());
                int applied = Flyway.configure()
                        .dataSource(link.dataSource(Session.in(schema())))
                        .schemas(schema())
                        .locations("classpath:db/" + owner.label())
                        .lockRetryCount(-1)
                        .load()
                        .migrate()
                        .migrationsExecuted;
                if (applied > 0) {
                    LOG.info("Applied {} migrations to the schema {}", applied, schema());
                }
            }
        } catch (SQLException e) {
            throw new StartupFailure(
                    "cannot use PostgreSQL at " + url + " (KINDRED_DATABASE_URL): " + e.getMessage(), e);
        } catch (FlywayException e) {
            throw new StartupFailure("cannot migrate the schema " + schema() + " at " + url + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartupFailure("stopped while waiting for PostgreSQL or for another instance's migration", e);
        }
    }

    /** Tells the operator which step of a migration is under way, as words that follow "it is". */
    @Internal
    public void doing(String step) {
        activity.accept(step);
    }

    /** Flyway's own lock does not cover creating the schema. This one lasts as long as the connection. */
    private void awaitTurn(Connection connection) throws SQLException, InterruptedException {
        try (PreparedStatement lock = connection.prepareStatement("SELECT WHERE pg_try_advisory_lock(?)")) {
            lock.setLong(1, MIGRATION_LOCK + schema().hashCode());
            for (int tries = 1; !hasRow(lock); tries++) {
                if (tries == 1) {
                    doing("waiting for another process to migrate the schema " + schema());
                }
                Thread.sleep(LOCK_POLL_MILLIS);
            }
        }
    }

    private static boolean hasRow(PreparedStatement query) throws SQLException {
        try (ResultSet rows = query.executeQuery()) {
            return rows.next();
        }
    }

    /** A pool for queries and transactions. */
    public Sql pool(int size) {
        return Sql.over(link.pool(brief(), size), link.health());
    }

    /** A pool for writes by key, which soon give up waiting for a lock; see {@link Sql#isLockTimeout}. */
    public Sql impatientPool(int size) {
        return Sql.over(link.pool(brief().with("lock_timeout", IMPATIENCE).byKey(), size), link.health());
    }

    /** A client that sends a query without waiting for the one before: for many small reads by key, and no transactions. */
    public Sql pipeline(int connections) {
        return Sql.over(link.pipeline(brief().byKey(), connections), link.health());
    }

    /** A JDBC connection for COPY and other bulk work on a worker thread, where one step may take minutes. */
    public Connection connectBlocking() throws SQLException {
        return connectBlocking(BULK_SILENCE);
    }

    /** @param silence how long either side may keep the other waiting: for an answer, or inside a transaction */
    public Connection connectBlocking(Duration silence) throws SQLException {
        return link.connectBlocking(Session.in(schema()).with("idle_in_transaction_session_timeout", silence), silence);
    }

    private Session brief() {
        return Session.in(schema())
                .with("statement_timeout", Sql.TIMEOUT)
                // A process that freezes inside a transaction must not keep its row locks.
                .with("idle_in_transaction_session_timeout", Sql.TRANSACTION_TIMEOUT);
    }

    String schema() {
        return "kindred_" + owner.label();
    }
}
