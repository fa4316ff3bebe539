package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Role;
import io.vertx.core.Vertx;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.pgclient.PgBuilder;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.SslMode;
import io.vertx.sqlclient.PoolOptions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.postgresql.ds.PGSimpleDataSource;

/** One service's schema in PostgreSQL. Every connection made here sees that schema alone. */
public final class Database {
    private static final int CONNECT_TIMEOUT_SECONDS = 5;
    private static final String IMPATIENCE = "200ms";
    private static final int MAX_WAITING = 4096;
    private static final Duration BULK_SILENCE = Duration.ofMinutes(15);
    /** With keep-alive, ends a connection to a server that has vanished, which would otherwise keep its place. */
    private static final Duration UNACKNOWLEDGED = Duration.ofSeconds(30);
    /** "migrate" in ASCII. */
    private static final long MIGRATION_LOCK = 0x6d696772617465L;

    private static final long LOCK_POLL_MILLIS = 200;

    private final Vertx vertx;
    private final DatabaseUrl url;
    private final Role owner;

    public Database(Vertx vertx, DatabaseUrl url, Role owner) {
        this.vertx = vertx;
        this.url = url;
        this.owner = owner;
    }

    /** Applies the migrations in db/SERVICE. Of several starting instances one does so, and the rest wait. */
    public void migrate() {
        try (Connection probe = connectBlocking()) {
            requireUnicode(probe);
            awaitTurn(probe);
            Flyway.configure()
                    .dataSource(dataSource())
                    .schemas(schema())
                    .locations("classpath:db/" + owner.label())
                    .lockRetryCount(-1)
                    .load()
                    .migrate();
        } catch (SQLException e) {
            throw new StartupFailure(
                    "cannot use PostgreSQL at " + url + " (KINDRED_DATABASE_URL): " + e.getMessage(), e);
        } catch (FlywayException e) {
            throw new StartupFailure("cannot migrate the schema " + schema() + " at " + url + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartupFailure("stopped while waiting for another instance's migration", e);
        }
    }

    /** Flyway's own lock does not cover creating the schema. This one lasts as long as the connection. */
    private void awaitTurn(Connection connection) throws SQLException, InterruptedException {
        try (PreparedStatement lock = connection.prepareStatement("SELECT WHERE pg_try_advisory_lock(?)")) {
            lock.setLong(1, MIGRATION_LOCK + schema().hashCode());
            while (!hasRow(lock)) {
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
        return pool(size, options());
    }

    /** A pool whose statements soon give up waiting for a lock; see {@link Sql#isLockTimeout}. */
    public Sql impatientPool(int size) {
        return pool(size, options().addProperty("lock_timeout", IMPATIENCE));
    }

    private Sql pool(int size, PgConnectOptions options) {
        return Sql.over(PgBuilder.pool()
                .using(vertx)
                .connectingTo(options)
                .with(poolOptions(size))
                .with(transport())
                .build());
    }

    /** A client that sends a query without waiting for the one before: for many small reads, and no transactions. */
    public Sql pipeline(int connections) {
        return Sql.over(PgBuilder.client()
                .using(vertx)
                .connectingTo(options())
                .with(poolOptions(connections))
                .with(transport())
                .build());
    }

    /** A JDBC connection for COPY and other bulk work on a worker thread, where one step may take minutes. */
    public Connection connectBlocking() throws SQLException {
        return connectBlocking(BULK_SILENCE);
    }

    /** @param silence how long either side may keep the other waiting: for an answer, or inside a transaction */
    public Connection connectBlocking(Duration silence) throws SQLException {
        PGSimpleDataSource source = dataSource();
        source.setSocketTimeout((int) silence.toSeconds());
        source.setOptions("-c idle_in_transaction_session_timeout=" + silence.toMillis());
        return source.getConnection();
    }

    private String schema() {
        return "kindred_" + owner.label();
    }

    private void requireUnicode(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet encoding = statement.executeQuery("SHOW server_encoding")) {
            if (encoding.next() && !encoding.getString(1).equals("UTF8")) {
                throw new StartupFailure(
                        "the database " + url + " has the encoding " + encoding.getString(1) + "; Kindred needs UTF8");
            }
        }
    }

    private PGSimpleDataSource dataSource() {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setServerNames(new String[] {url.host()});
        source.setPortNumbers(new int[] {url.port()});
        source.setDatabaseName(url.database());
        source.setUser(url.user());
        source.setPassword(url.password());
        source.setSslMode(url.sslMode().value);
        if (url.rootCertificate() != null) {
            source.setSslRootCert(url.rootCertificate().toString());
        } else if (verifiesServer()) {
            source.setSslfactory("org.postgresql.ssl.DefaultJavaSSLFactory");
        }
        source.setCurrentSchema(schema());
        source.setApplicationName(schema());
        source.setConnectTimeout(CONNECT_TIMEOUT_SECONDS);
        source.setLoginTimeout(2 * CONNECT_TIMEOUT_SECONDS);
        source.setTcpKeepAlive(true);
        return source;
    }

    private PgConnectOptions options() {
        ClientSSLOptions tls = new ClientSSLOptions()
                .setTrustAll(!verifiesServer())
                .setHostnameVerificationAlgorithm(url.sslMode() == SslMode.VERIFY_FULL ? "HTTPS" : "");
        if (url.rootCertificate() != null) {
            tls.setTrustOptions(
                    new PemTrustOptions().addCertPath(url.rootCertificate().toString()));
        }
        return new PgConnectOptions()
                .setHost(url.host().replaceAll("[\\[\\]]", ""))
                .setPort(url.port())
                .setDatabase(url.database())
                .setUser(url.user())
                .setPassword(url.password())
                .setSslMode(url.sslMode())
                .setSslOptions(tls)
                .setCachePreparedStatements(true)
                .addProperty("application_name", schema())
                .addProperty("search_path", schema())
                .addProperty("statement_timeout", Long.toString(Sql.TIMEOUT.toMillis()))
                // A process that freezes inside a transaction must not keep its row locks.
                .addProperty("idle_in_transaction_session_timeout", Long.toString(Sql.TRANSACTION_TIMEOUT.toMillis()));
    }

    private static NetClientOptions transport() {
        NetClientOptions options = new NetClientOptions().setTcpKeepAlive(true);
        options.setConnectTimeout((int) TimeUnit.SECONDS.toMillis(CONNECT_TIMEOUT_SECONDS));
        options.setTcpUserTimeout((int) UNACKNOWLEDGED.toMillis());
        return options;
    }

    private boolean verifiesServer() {
        return url.sslMode() == SslMode.VERIFY_CA || url.sslMode() == SslMode.VERIFY_FULL;
    }

    private static PoolOptions poolOptions(int size) {
        return new PoolOptions()
                .setMaxSize(size)
                .setMaxWaitQueueSize(MAX_WAITING)
                .setConnectionTimeout(CONNECT_TIMEOUT_SECONDS);
    }
}
