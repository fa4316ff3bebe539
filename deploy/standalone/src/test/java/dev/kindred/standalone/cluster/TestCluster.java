package dev.kindred.standalone.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import dev.kindred.standalone.postgres.PostgresBinaries;
import dev.kindred.standalone.postgres.Postmaster;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import org.awaitility.core.ConditionFactory;

/** Two recommenders, two auth instances and a PostgreSQL of their own, each a real process on loopback. */
final class TestCluster {
    static final int SIGN_UPS = 4;
    static final String SECRET = "a-secret-that-all-members-share-0123456789";

    private static final String PASSWORD = "test-database-password";

    final Instance first = new Instance("recommender-1", Role.RECOMMENDER, Ports.next());
    final Instance second = new Instance("recommender-2", Role.RECOMMENDER, Ports.next());
    final Instance firstAuth = new Instance("auth-1", Role.AUTH, Ports.next());
    final Instance secondAuth = new Instance("auth-2", Role.AUTH, Ports.next());
    final List<Instance> recommenders = List.of(first, second);
    final List<Instance> all = List.of(first, firstAuth, second, secondAuth);
    final Collector collector = new Collector();
    final Postmaster postgres;

    /** Starts nothing yet. */
    TestCluster(Path folder) throws IOException {

        DataDirectory data = new DataDirectory(folder);
        data.write("password", PASSWORD);
        postgres = new Postmaster(PostgresBinaries.unpack(folder), data.claim("postgres"), Ports.next());
        postgres.create(data.claim("password"));
        Map<String, String> settings = settingsFor(all, postgres.url(PASSWORD));
        settings.put("CLUSTER_TIMEOUT", "5s");
        settings.put("RATE_LIMIT_SIGNUP", SIGN_UPS + "/hour");
        settings.put("TRACE_URL", collector.url());
        settings.put("TRACE_SAMPLE", "0");
        all.forEach(instance -> instance.configure(settings, folder));
    }

    /** What makes these members a cluster of their own. */
    static Map<String, String> settingsFor(List<Instance> members, String databaseUrl) {
        Map<String, String> settings = new HashMap<>();
        settings.put("DATABASE_URL", databaseUrl);
        settings.put("SECRETS", SECRET);
        settings.put("S2S_TOKENS", TestServer.SERVICE_TOKEN);
        settings.put("CLUSTER_NAME", UUID.randomUUID().toString());
        settings.put("CLUSTER_MEMBERS", members.stream().map(Instance::address).collect(Collectors.joining(",")));
        settings.put("DRAIN_DELAY", "3s");
        settings.put("GLOBAL_CACHE_TTL", "1h");
        settings.put("SPREAD_BUILDS_FROM", "1");
        settings.put("ARGON2_MEMORY", "64KiB");
        return settings;
    }

    static ConditionFactory eventually(String what) {
        return await(what)
                .atMost(Duration.ofMinutes(2))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100));
    }

    /** Starts whatever is not running, all at once, and waits until every member is in touch with all the others. */
    void mend() throws IOException, InterruptedException {
        if (postgres.process().isEmpty()) {
            postgres.start();
        }
        for (Instance instance : all) {
            instance.launch();
            instance.resume();
        }
        all.forEach(Instance::awaitReady);
        awaitWhole();
    }

    /** Each starts while the next still drains, as when Kubernetes rolls out several Deployments at once. */
    static void restartTogether(List<Instance> members) throws IOException {
        for (Instance member : members) {
            member.stop();
            member.launch();
        }
        members.forEach(Instance::awaitReady);
    }

    void awaitWhole() {
        eventually("the cluster is whole").ignoreExceptions().untilAsserted(() -> {
            for (Instance instance : all) {
                assertThat(instance.metric("kindred_cluster_members"))
                        .as("members of %s", instance)
                        .isEqualTo(4);
                assertThat(instance.metric("kindred_cluster_silent"))
                        .as("silent to %s", instance)
                        .isZero();
                assertThat(instance.health("database")).isEqualTo("up");
                assertThat(instance.health("auth")).isEqualTo("up");
            }
            assertThat(first.modelVersion()).isEqualTo(second.modelVersion());
        });
    }

    Connection connect() throws SQLException {
        return TestDatabases.connect(postgres.url(PASSWORD));
    }

    /** Holds the lock until the connection is closed. */
    Connection lock(String tableAndMode) throws SQLException {
        Connection obstacle = connect();
        obstacle.setAutoCommit(false);
        try (Statement statement = obstacle.createStatement()) {
            statement.execute("LOCK TABLE " + tableAndMode);
        }
        return obstacle;
    }

    /** The first column of a query's rows. */
    List<String> query(String sql) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Connection connection = connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }

    void close() throws IOException {
        for (Instance instance : all) {
            instance.closeAndKeepLog();
        }
        postgres.stop();
        collector.close();
    }
}
