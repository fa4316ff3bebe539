package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.store.StoredModels;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Server;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Builders that read their own users from PostgreSQL, and work together through Hazelcast. */
@Timeout(300)
class DividedBuildTest extends BuilderFixture {
    /** Guests, customers, and cohorts of visitors so large that a range would end within one. Countries tell tastes apart. */
    private static final String DATA = """
            SELECT setseed(0.5);
            INSERT INTO event_types VALUES ('wish', 0.6, false);
            INSERT INTO items (item_id, title, tags, revision)
            SELECT 'i' || n, 'Lamp ' || mod(n, 9), ARRAY['tag' || mod(n, 30)], next_revision() FROM generate_series(0, 99) n;
            INSERT INTO events (user_id, item_id, type, occurred_at)
            SELECT CASE WHEN n = 0 THEN '' WHEN n > 120 THEN 'kv_0000000' || mod(n, 3) || left(md5(n::text), 24)
                        WHEN n > 60 THEN 'ü' || n ELSE 'a' || n END,
                   'i' || (50 * mod(n, 2) + (random() ^ 3 * 49)::int), (ARRAY['view', 'purchase', 'wish'])[1 + mod(g, 3)],
                   CASE WHEN mod(g, 9) = 0 THEN '-infinity' ELSE now() - random() * interval '60 days' END
            FROM (SELECT g, (random() * 200)::int AS n FROM generate_series(1, 2000) g) drawn ON CONFLICT DO NOTHING;
            INSERT INTO user_attributes
            SELECT DISTINCT user_id, jsonb_build_object('country', mod(substr(user_id, 2)::int, 2))
            FROM events WHERE user_id ~ '^(a|ü)';
            """;

    @Test
    void anyNumberOfBuildersMakesTheModelThatARecommenderWouldAndOutlivesAHelper() throws Exception {
        try (TestServer server = recommender(seed, Map.of())) {
            try (Connection connection = server.connect(Role.RECOMMENDER);
                    Statement sql = connection.createStatement()) {
                sql.execute(DATA);
            }
            server.service()
                    .put("/event-types/wish", Map.of("weight", 0.7, "counts_as_seen", false))
                    .expect(200);
            Shop.rebuild(server.service());
            byte[] own = storedModel(server);
            assertThat(model(server).at("/ranking/attributes/0/used").asBoolean())
                    .isTrue();

            try (Server leader = builder(Map.of());
                    Server second = builder(Map.of());
                    Server third = builder(Map.of())) {
                awaitBuilders(server, 3);
                Shop.rebuild(server.service());
                assertMadeBy(3, own, server);

                loseInTheMiddle(third, server);
                assertMadeBy(2, own, server);

                second.close();
                Shop.rebuild(server.service());
                assertMadeBy(1, own, server);
                assertThat(model(server).get("built_by").asText())
                        .isEqualTo(leader.node().cluster().self().address());

                failsWithAHelperOfAnotherDatabase(server);
            }
        }
    }

    /** The leader reads attributes only after it has set the others to work. */
    private static void loseInTheMiddle(Server helper, TestServer server) throws SQLException {
        CompletableFuture<String> rebuild;
        try (Connection gate = holdBuilds(server, "user_attributes")) {
            rebuild = rebuild(server);
            eventually("the leader waits").until(() -> isWaitedFor(gate));
            helper.node().cluster().hazelcast().getLifecycleService().terminate();
            awaitBuilders(server, 2);
            assertThat(rebuild).isNotDone();
        }
        rebuild.join();
    }

    private static boolean isWaitedFor(Connection gate) throws SQLException {
        try (Statement sql = gate.createStatement();
                ResultSet row = sql.executeQuery(
                        "SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))")) {
            return row.next();
        }
    }

    private void failsWithAHelperOfAnotherDatabase(TestServer server) {
        String serving = model(server).get("version").asText();
        try (Server astray = builder(Map.of("DATABASE_URL", TestDatabases.createMigrated()))) {
            awaitBuilders(server, 2);

            assertThat(server.service()
                            .post("/model/rebuild", null)
                            .expect(503)
                            .body()
                            .get("code")
                            .asText())
                    .isEqualTo("build_failed");
            assertThat(model(server).get("version").asText()).isEqualTo(serving);
        }
    }

    private static void assertMadeBy(int builders, byte[] expected, TestServer server)
            throws SQLException, IOException {
        try (StoredModels stored = new StoredModels(server.node().database(Role.RECOMMENDER))) {
            assertThat(stored.latest().orElseThrow().crew().builders()).isEqualTo(builders);
        }
        assertThat(Arrays.mismatch(storedModel(server), expected))
                .as("the first byte of %d that differs", expected.length)
                .isEqualTo(-1);
    }

    /** Without its head, which says when and where it was built. */
    private static byte[] storedModel(TestServer server) throws SQLException, IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (StoredModels stored = new StoredModels(server.node().database(Role.RECOMMENDER))) {
            Model model = stored.read(stored.latest().orElseThrow().version());
            model.writeTo(bytes);
        }
        ByteBuffer all = ByteBuffer.wrap(bytes.toByteArray());
        int position = Integer.BYTES + Short.BYTES + all.getShort(Integer.BYTES);
        int head = position + Integer.BYTES + all.order(ByteOrder.LITTLE_ENDIAN).getInt(position);
        return Arrays.copyOfRange(all.array(), head, all.limit());
    }
}
