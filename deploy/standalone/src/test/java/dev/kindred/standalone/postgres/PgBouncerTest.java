package dev.kindred.standalone.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.DatabaseUrl;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.StartupFailure;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A real PgBouncer with its default list of startup parameters. */
class PgBouncerTest {
    private static final String SETTINGS = """
            SELECT concat_ws(' ', current_setting('search_path'), current_setting('statement_timeout'),
                current_setting('idle_in_transaction_session_timeout'), current_setting('lock_timeout'))
            """;

    @TempDir
    private Path folder;

    private final String direct = TestDatabases.create();
    private Process pooler;

    @AfterEach
    void stop() throws InterruptedException {
        if (pooler != null) {
            pooler.destroyForcibly().waitFor();
        }
    }

    @Test
    void inSessionModeEverythingWorksAndTheTimeoutsAreInForce() throws Exception {
        String url = pooled("pool_mode = session");
        try (TestServer server = new TestServer().with("DATABASE_URL", url).start()) {
            Symptoms.writeEveryWay(server, "ann");
            assertThat(server.service().get("/export/feedback").expect(200).text())
                    .contains("ann");

            Database database = server.node().database(Role.AUTH);
            assertThat(Queries.by(database.pool(1), SETTINGS)).isEqualTo("kindred_auth 10s 20s 0");
            assertThat(Queries.by(database.pipeline(1), SETTINGS)).isEqualTo("kindred_auth 10s 20s 0");
            assertThat(Queries.by(database.impatientPool(1), SETTINGS)).isEqualTo("kindred_auth 10s 20s 200ms");
            for (Sql byKey : List.of(database.pipeline(1), database.impatientPool(1))) {
                assertThat(Queries.by(byKey, "SELECT current_setting('plan_cache_mode')"))
                        .isEqualTo("force_generic_plan");
            }
            assertThat(Queries.byJdbc(database, SETTINGS)).isEqualTo("kindred_auth 0 15min 0");
        }
        assertRefused(url.replaceFirst(":\\w+@", ":wrong@"), "authentication failed");
        assertRefused(url + "&options=-c%20geqo%3Doff", "unsupported startup parameter");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pool_mode = transaction",
                "pool_mode = transaction\nserver_round_robin = 1\nmin_pool_size = 2",
                "pool_mode = statement"
            })
    void aModeThatSharesSessionsIsRefusedBeforeAnythingIsChanged(String mode) throws Exception {
        String url = pooled(mode);

        assertRefused(url, "transaction or statement mode");
        assertThat(Queries.run(direct, "SELECT nspname FROM pg_namespace WHERE nspname LIKE 'kindred%'"))
                .isEmpty();
        assertThat(Queries.run(url, "SHOW search_path")).containsExactly("\"$user\", public");
    }

    private static void assertRefused(String url, String cause) throws IOException {
        try (TestServer server = new TestServer().with("DATABASE_URL", url)) {
            assertThatThrownBy(server::start)
                    .isInstanceOf(StartupFailure.class)
                    .hasMessageContaining(cause)
                    .hasMessageNotContaining("waited");
        }
    }

    private String pooled(String mode) throws IOException, InterruptedException {
        Programs.require("pgbouncer --version");
        DatabaseUrl server = DatabaseUrl.parse(direct);
        int port = Ports.next();
        Files.writeString(folder.resolve("users"), "\"%s\" \"%s\"\n".formatted(server.user(), server.password()));
        Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                * = host=%s port=%d
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = scram-sha-256
                auth_file = users
                default_pool_size = 60
                %s
                """.formatted(server.host(), server.port(), port, mode));
        boolean root = System.getProperty("user.name").equals("root");
        pooler = Programs.shell("exec pgbouncer " + (root ? "--user=nobody " : "") + "pgbouncer.ini")
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        return direct.replace(server.host() + ":" + server.port(), "127.0.0.1:" + port);
    }
}
