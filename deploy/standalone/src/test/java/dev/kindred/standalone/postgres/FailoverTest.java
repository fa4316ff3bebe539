package dev.kindred.standalone.postgres;

import static dev.kindred.standalone.postgres.Symptoms.eventually;
import static dev.kindred.standalone.postgres.Symptoms.feedback;
import static dev.kindred.standalone.postgres.Symptoms.health;
import static dev.kindred.standalone.postgres.Symptoms.writeEveryWay;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real primary, and a standby that streams from it. */
class FailoverTest {
    private static final String USERS = "SELECT DISTINCT user_id FROM kindred_recommender.feedback";

    private static OwnPostgres template;

    private OwnPostgres first;
    private OwnPostgres second;
    private Relay relay;

    @BeforeAll
    static void migrateOnce(@TempDir Path folder) throws IOException {
        template = OwnPostgres.create(folder);
        try (OwnPostgres running = template.start()) {
            serve("127.0.0.1:" + running.port(), "").close();
        }
    }

    @BeforeEach
    void start() throws IOException {
        first = template.copy("primary-" + UUID.randomUUID());
        second = first.standby();
        first.start();
        second.start();
        relay = new Relay(first.port());
    }

    @AfterEach
    void stop() throws IOException {
        relay.close();
        second.close();
        first.close();
    }

    @Test
    void writesFollowOneAddressFromADemotedServerToTheNewPrimary() throws Exception {
        try (Symptoms symptoms = new Symptoms();
                TestServer server = serve(relay.address(), "")) {
            writeEveryWay(server, "before");
            first.stop();
            second.run("SELECT pg_promote()");
            first.follow(second).start();

            eventually().untilAsserted(() -> {
                feedback(server, "during").expectProblem(503, "database_unavailable", "read-only");
                assertThat(health(server)).isEqualTo("the database is read-only");
                server.service().get("/users").expect(200);
            });
            server.service()
                    .post("/import/feedback", "user_id,item_id\nduring,film\n")
                    .expectProblem(503, "database_unavailable", "read-only");
            assertThat(symptoms.log()).contains("cannot be used: the database is read-only");

            relay.pointTo(second.port());
            eventually().untilAsserted(() -> writeEveryWay(server, "after"));
            eventually().until(() -> health(server).equals("up"));
            assertThat(second.run(USERS)).containsExactlyInAnyOrder("before", "after");
            assertThat(symptoms.log()).contains("works again");
        }
    }

    @Test
    void amongSeveralHostsWritesLeaveAPrimaryThatHangs() throws Exception {
        String standby = "127.0.0.1:" + second.port();
        assertThatThrownBy(() -> serve(standby, "&target_session_attrs=read-write"))
                .hasMessageContaining("read-only");

        try (TestServer server = serve(standby + "," + relay.address(), "&target_session_attrs=read-write");
                Connection longRunning = server.connect(Role.RECOMMENDER)) {
            writeEveryWay(server, "before");
            eventually().ignoreExceptions().until(() -> second.run(USERS).contains("before"));
            relay.freeze();
            second.run("SELECT pg_promote()");

            eventually().untilAsserted(() -> writeEveryWay(server, "after"));
            assertThat(second.run(USERS)).containsExactlyInAnyOrder("before", "after");
            assertThat(longRunning.isClosed()).isTrue();
        }
    }

    @Test
    void aPrimaryThatItsHostTurnsReadOnlyIsNamedAndUsedAgainAfterwards() throws IOException, SQLException {
        try (TestServer server = serve(relay.address(), "");
                Connection admin = server.connect(Role.AUTH)) {
            Queries.run(admin, "ALTER DATABASE postgres SET default_transaction_read_only = on");
            // The setting reaches new sessions only, so the one that watches health is spared and stays writable.
            Queries.run(admin, """
                    SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'kindred_recommender'
                    """);
            eventually().untilAsserted(() -> {
                feedback(server, "during").expectProblem(503, "database_unavailable", "read-only");
                assertThat(health(server)).isEqualTo("the database is read-only");
            });

            Queries.run(admin, "ALTER DATABASE postgres RESET default_transaction_read_only");
            eventually().untilAsserted(() -> writeEveryWay(server, "after"));
            eventually().until(() -> health(server).equals("up"));
        }
    }

    @Test
    void connectionsThatAReloadTurnedReadOnlyAreReplacedByOnesToTheSameServer() throws IOException, SQLException {
        try (TestServer server = serve(relay.address(), "")) {
            writeEveryWay(server, "before");
            // Nothing writes after the reload, so only the watch can notice it, on a connection that it had before.
            eventually().until(() -> !first.run("""
                    SELECT pid FROM pg_stat_activity
                    WHERE query LIKE '%SyncRep%' AND pid <> pg_backend_pid() AND query_start > backend_start + interval '0.9 s'
                    """).isEmpty());
            // This shields later connections from the reload, so it must come after the watch has its own.
            first.run("ALTER ROLE kindred SET default_transaction_read_only = off");
            String openBefore =
                    "SELECT pid FROM pg_stat_activity WHERE application_name LIKE 'kindred_%' AND backend_start < '"
                            + first.run("SELECT now()").get(0) + "'";

            reload("default_transaction_read_only = on");

            eventually().until(() -> first.run(openBefore).isEmpty());
            eventually().untilAsserted(() -> writeEveryWay(server, "after"));
            eventually().until(() -> health(server).equals("up"));
        }
    }

    @Test
    void healthIsDownWhileWritesAreRefusedThoughNewConnectionsSeemWell() throws IOException, SQLException {
        try (TestServer server = serve(relay.address(), "")) {
            first.run("""
                    CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE read_only_sql_transaction; END';
                    CREATE TRIGGER refuse BEFORE INSERT ON kindred_recommender.events EXECUTE FUNCTION refuse()
                    """);
            eventually().untilAsserted(() -> {
                feedback(server, "during").expectProblem(503, "database_unavailable", "read-only");
                assertThat(health(server)).isEqualTo("the database is read-only");
            });

            first.run("DROP FUNCTION refuse CASCADE");

            eventually().untilAsserted(() -> writeEveryWay(server, "after"));
            eventually().until(() -> health(server).equals("up"));
        }
    }

    @Test
    void healthIsDownWhileCommitsWaitForAStandby() throws IOException, SQLException {
        try (TestServer server = serve(relay.address(), "")) {
            reload("synchronous_standby_names = 'away'");

            eventually().pollInterval(Duration.ofSeconds(1)).until(() -> {
                CompletableFuture.runAsync(() -> feedback(server, "during"));
                return health(server).equals("the database's commits wait for a standby");
            });
            reload("synchronous_standby_names = ''");

            eventually().until(() -> health(server).equals("up"));
            eventually().untilAsserted(() -> writeEveryWay(server, "after"));
        }
    }

    private void reload(String setting) throws SQLException {
        first.run("ALTER SYSTEM SET " + setting);
        first.run("SELECT pg_reload_conf()");
    }

    private static TestServer serve(String hosts, String parameters) {
        return new TestServer()
                .with("DATABASE_URL", OwnPostgres.url(hosts, "sslmode=disable" + parameters))
                .with("DATABASE_WAIT", "0")
                .start();
    }
}
