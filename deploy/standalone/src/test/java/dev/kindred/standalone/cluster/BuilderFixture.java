package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Server;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.Standalone;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.io.TempDir;

/** Starts recommenders and builders in this JVM, as one cluster on one database. */
abstract class BuilderFixture {
    @TempDir
    private Path folder;

    private final Map<String, String> common = TestCluster.settingsFor(List.of(), TestDatabases.createMigrated());
    final int seed = Ports.next();

    /** A build waits at its first reading of the table, until this is closed. */
    static Connection holdBuilds(TestServer server, String table) throws SQLException {
        Connection gate = server.connect(Role.RECOMMENDER);
        gate.setAutoCommit(false);
        try (Statement sql = gate.createStatement()) {
            sql.execute("LOCK TABLE " + table);
        }
        return gate;
    }

    static CompletableFuture<String> rebuild(TestServer server) {
        return CompletableFuture.supplyAsync(() -> Shop.rebuild(server.service()), BuilderFixture::apart);
    }

    static void apart(Runnable task) {
        new Thread(task).start();
    }

    static JsonNode awaitProgress(TestServer server) {
        return eventually("a build shows").until(() -> model(server).get("progress"), JsonNode::isObject);
    }

    static void awaitBuilders(TestServer server, int count) {
        eventually(count + " builders").until(() -> Shop.metric(server.service(), "kindred_builders") == count);
    }

    static JsonNode model(TestServer server) {
        return server.service().get("/model").json();
    }

    TestServer recommender(int clusterPort, Map<String, String> own) {
        TestServer server = new TestServer();
        settings(clusterPort, own).forEach(server::with);
        return server.start();
    }

    Server builder(Map<String, String> own) {
        Map<String, String> environment = new HashMap<>();
        settings(Ports.next(), own).forEach((name, value) -> environment.put(Settings.PREFIX + name, value));
        return new Standalone(new Settings(environment), Set.of(Role.BUILDER)).start(Clock.systemUTC());
    }

    Map<String, String> settings(int clusterPort, Map<String, String> own) {
        Map<String, String> settings = new HashMap<>(common);
        settings.putAll(Map.of(
                "PORT",
                "0",
                "DRAIN_DELAY",
                "0s",
                "DATA_DIR",
                folder.resolve("" + clusterPort).toString()));
        settings.putAll(Map.of("CLUSTER_PORT", "" + clusterPort, "CLUSTER_MEMBERS", "127.0.0.1:" + seed));
        settings.putAll(own);
        return settings;
    }
}
