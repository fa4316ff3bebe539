package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.ServerProcess;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two members that share only the database, as the sides of a network split do. */
class SplitTest {
    private static final String UNREACHABLE = "kindred_cluster_unreachable";

    @TempDir
    private Path folder;

    @Test
    void whatIsWrittenBeyondASplitShowsLongBeforeTheCacheRunsOut() throws IOException {
        String database = TestDatabases.createMigrated();
        try (ServerProcess near = new ServerProcess(side(database, "near"))) {
            Client here = service(near);
            Shop.stock(here);
            try (TestServer far = new TestServer()) {
                side(database, "far").forEach(far::with);
                Client beyond = far.start().service();
                eventually("it is noticed").until(() -> Shop.metric(here, UNREACHABLE) == 1);
                String top = here.get("/recommend/gil").itemIds().get(0);

                Shop.like(beyond, "gil", top);

                eventually("the like shows")
                        .until(() -> !here.get("/recommend/gil").itemIds().contains(top));
                assertThat(near.output()).contains("Out of reach");
            }
            eventually("caching resumes").until(() -> Shop.metric(here, UNREACHABLE) == 0);
        }
    }

    private Map<String, String> side(String database, String name) {
        Map<String, String> settings = TestCluster.settingsFor(List.of(), database);
        int port = Ports.next();
        settings.put("CLUSTER_PORT", Integer.toString(port));
        settings.put("CLUSTER_MEMBERS", "127.0.0.1:" + port);
        settings.put("DRAIN_DELAY", "0s");
        settings.put("USER_CACHE_TTL", "1h");
        settings.put("DATA_DIR", folder.resolve(name).toString());
        return settings;
    }

    private static Client service(ServerProcess server) {
        return new Client(server.url()).header("Authorization", "Bearer " + TestServer.SERVICE_TOKEN);
    }
}
