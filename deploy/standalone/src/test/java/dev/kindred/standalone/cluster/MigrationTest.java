package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.CommandRun;
import dev.kindred.standalone.fixture.PlainClient;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Migrations that another transaction holds up: in a starting server, and in {@code kindred migrate}. */
class MigrationTest {
    private static final long SLOW_PROBE_NANOS = 10_000_000;

    private final String databaseUrl = TestDatabases.create();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void aServerIsAliveAndSaysWhatItDoesAndNoProbeFailsAsTheGatewayTakesOver() throws Exception {
        int port = Ports.next();
        PlainClient client = new PlainClient(new Client("http://127.0.0.1:" + port));
        try (TestServer server =
                new TestServer().with("DATABASE_URL", databaseUrl).with("PORT", "" + port)) {
            CompletableFuture<TestServer> started;
            CompletableFuture<List<String>> probes;
            try (Connection holder = holdUpTheRecommendersMigration()) {
                started = CompletableFuture.supplyAsync(server::start, threads);
                awaitBlockedBy(holder);

                client.get("/health/live").expect(200);
                assertThat(client.get("/health/ready").expect(503).text())
                        .contains("migrating the schema kindred_recommender");
                for (Response refused : List.of(client.get("/popular"), client.post("/feedback", Map.of()))) {
                    refused.expectProblem(503, "not_ready", "it is migrating the schema kindred_recommender");
                    assertThat(refused.header("Retry-After")).isEqualTo("1");
                }
                probes = CompletableFuture.supplyAsync(() -> probeUntil(started::isDone, port), threads);
            }
            started.get();

            assertThat(probes.get()).isNotEmpty().containsOnly("HTTP/1.1 200 OK");
            client.get("/health/ready").expect(200);
            for (int connection = 0; connection < 4 * Runtime.getRuntime().availableProcessors(); connection++) {
                assertThat(probe(port, "/model")).as("only the gateway answers").contains("401");
            }
        }
    }

    @Test
    void theCommandMigratesBothSchemasBesideItselfAndThenHasNothingToDo() throws Exception {
        List<CompletableFuture<CommandRun>> runs = new ArrayList<>();
        try (Connection holder = holdUpTheRecommendersMigration()) {
            runs.add(CompletableFuture.supplyAsync(this::migrate, threads));
            runs.add(CompletableFuture.supplyAsync(this::migrate, threads));
            awaitBlockedBy(holder);
            assertThat(runs).noneMatch(CompletableFuture::isDone);
        }
        for (CompletableFuture<CommandRun> run : runs) {
            assertThat(run.get().exitCode()).as(run.get().err()).isZero();
            assertThat(run.get().out()).contains("kindred_auth", "kindred_recommender", "is up to date");
        }
        String done = """
                SELECT (SELECT count(*) FROM kindred_auth.flyway_schema_history WHERE version IS NOT NULL),
                    (SELECT count(*) FROM kindred_recommender.flyway_schema_history WHERE version IS NOT NULL)
                """;
        String expected = row(TestDatabases.createMigrated(), done);
        assertThat(row(databaseUrl, done)).isEqualTo(expected);
        assertThat(row(databaseUrl, "SELECT count(*) FROM kindred_recommender.feedback_backfill"))
                .isEqualTo("(0)");

        assertThat(migrate().exitCode()).isZero();
        assertThat(row(databaseUrl, done)).isEqualTo(expected);
    }

    @Test
    void theCommandNamesWhatKeepsItFromMigrating() {
        CommandRun absent = CommandRun.of("migrate", "--database-url", databaseUrl.replace("/test_", "/absent_"));
        assertThat(absent.exitCode()).isOne();
        assertThat(absent.err()).contains("KINDRED_DATABASE_URL", "does not exist");

        CommandRun unnamed = CommandRun.of("migrate", "--database-url", "");
        assertThat(unnamed.exitCode()).isOne();
        assertThat(unnamed.err()).contains("KINDRED_DATABASE_URL is required");
    }

    private CommandRun migrate() {
        return CommandRun.of("migrate", "--database-url", databaseUrl);
    }

    /** Whoever else creates the schema waits for this transaction, which closing rolls back. */
    private Connection holdUpTheRecommendersMigration() throws SQLException {
        Connection connection = TestDatabases.connect(databaseUrl);
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute("CREATE SCHEMA kindred_recommender");
        }
        return connection;
    }

    private static void awaitBlockedBy(Connection holder) {
        String blocked = "SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))";
        eventually("the migration waits for the lock").until(() -> {
            try (Statement statement = holder.createStatement();
                    ResultSet rows = statement.executeQuery(blocked)) {
                return rows.next();
            }
        });
    }

    private static String row(String url, String query) throws SQLException {
        try (Connection connection = TestDatabases.connect(url);
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT found::text FROM (" + query + ") found")) {
            row.next();
            return row.getString(1);
        }
    }

    private static List<String> probeUntil(BooleanSupplier done, int port) {
        List<String> answers = new ArrayList<>();
        while (!done.getAsBoolean()) {
            answers.add(probe(port, "/health/live"));
        }
        return answers;
    }

    /** On a new connection, with no retry. It is slow to ask, so that a connection is nearly always open and silent. */
    private static String probe(int port, String path) {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(60_000);
            LockSupport.parkNanos(SLOW_PROBE_NANOS);
            String request = "GET " + path + " HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8)
                    .lines()
                    .findFirst()
                    .orElse("closed without an answer");
        } catch (IOException e) {
            return e.toString();
        }
    }
}
