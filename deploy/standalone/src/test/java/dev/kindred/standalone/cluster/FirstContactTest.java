package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Health;
import dev.kindred.shared.startup.Server;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.Standalone;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.TestDatabases;
import java.nio.file.Path;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Members in this JVM that have never reached each other, as in a rollout with wrong settings. */
class FirstContactTest {
    @TempDir
    private Path folder;

    private final Map<String, String> common = TestCluster.settingsFor(List.of(), TestDatabases.createMigrated());
    private final int seed = Ports.next();

    @Test
    void neitherServiceIsReadyUntilItHasReachedTheOtherAndALaterOutageIsOnlyShown() {
        try (Server recommender = start(Role.RECOMMENDER, seed, Map.of())) {
            assertThat(readiness(recommender).httpStatus()).isEqualTo(503);
            assertThat(check(recommender, "auth").detail()).contains("no auth instance is in the cluster");
            assertThat(recommender.node().health().liveness().httpStatus()).isEqualTo(200);

            int apart = Ports.next();
            Map<String, String> misnamed = Map.of("CLUSTER_NAME", "other", "CLUSTER_MEMBERS", "127.0.0.1:" + apart);
            try (Server auth = start(Role.AUTH, apart, misnamed)) {
                assertThat(readiness(auth).httpStatus()).isEqualTo(503);
                assertThat(check(auth, "recommenders").detail()).contains("KINDRED_CLUSTER_NAME");
                assertThat(auth.node().metrics().scrape()).contains("kindred_cluster_unreachable 1");
                assertThat(readiness(recommender).httpStatus()).isEqualTo(503);
            }
            assertThat(check(recommender, "secrets").status()).isEqualTo("up");

            try (Server auth = start(Role.AUTH, Ports.next(), Map.of("SECRETS", "new-" + TestCluster.SECRET))) {
                for (Server member : List.of(auth, recommender)) {
                    eventually("it is ready").until(() -> readiness(member).httpStatus() == 200);
                    assertThat(check(member, "secrets").detail()).contains("KINDRED_SECRETS");
                }
                assertThat(auth.node().metrics().scrape()).contains("kindred_cluster_unreachable 0");
            }

            assertThat(check(recommender, "auth").status()).isEqualTo("down");
            assertThat(readiness(recommender).httpStatus()).isEqualTo(200);
        }
    }

    private Server start(Role role, int clusterPort, Map<String, String> own) {
        Map<String, String> settings = new HashMap<>(common);
        settings.putAll(Map.of("PORT", "0", "DRAIN_DELAY", "0s", "DATA_DIR", folder.toString()));
        settings.putAll(Map.of("CLUSTER_PORT", "" + clusterPort, "CLUSTER_MEMBERS", "127.0.0.1:" + seed));
        settings.putAll(own);
        Map<String, String> environment = new HashMap<>();
        settings.forEach((name, value) -> environment.put(Settings.PREFIX + name, value));
        return new Standalone(new Settings(environment), Set.of(role)).start(Clock.systemUTC());
    }

    private static Health.Report readiness(Server member) {
        return member.node().health().readiness();
    }

    private static Health.Check check(Server member, String name) {
        return readiness(member).checks().stream()
                .filter(check -> check.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
