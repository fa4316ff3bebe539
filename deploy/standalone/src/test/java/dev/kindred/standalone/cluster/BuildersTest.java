package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.model.build.HandOver;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Server;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.ServerProcess;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.slf4j.LoggerFactory;

/** Recommenders and builders in this JVM, and one builder as a process that can be killed. */
@Timeout(300)
class BuildersTest extends BuilderFixture {
    private static final String BUILDS = "kindred_model_build_seconds_count";

    @Test
    void buildersBuildForAllRecommendersAndABuildOutlivesItsLeader() throws Exception {
        int leaderPort = Ports.next();
        try (TestServer first = recommender(seed, Map.of());
                ServerProcess leader = new ServerProcess(settings(leaderPort, Map.of()), "builder");
                TestServer second = recommender(Ports.next(), Map.of())) {
            leader.url();
            assertThat(first.service()
                            .get("/cluster")
                            .json()
                            .findValues("roles")
                            .toString())
                    .contains("[\"builder\"]");
            double ownBuilds = builds(first) + builds(second);
            Shop.stock(first.service());
            assertThat(model(second).get("built_by").asText()).isEqualTo("127.0.0.1:" + leaderPort);
            assertThat(model(second).get("version")).isEqualTo(model(first).get("version"));

            // Its other settings must not make it and the recommenders replace each other's models.
            try (Server other = builder(Map.of("CLASSIC_WEIGHTS", "1,1,1"))) {
                killTheLeaderInTheMiddle(first, second, leader, other);
                replaceADamagedModel(first);
                assertThat(builds(other)).isEqualTo(2);
                assertThat(builds(first) + builds(second)).isEqualTo(ownBuilds);
            }

            awaitBuilders(first, 0);
            eventually("they are missed").until(() -> missing(first) == 1);
            assertThat(first.service().get("/recommend/anybody").json().get("items"))
                    .isNotEmpty();

            // This heap holds all events, so the recommender may stand in.
            Shop.rebuild(first.service());
            assertThat(builds(first) + builds(second)).isEqualTo(ownBuilds + 1);
            eventually("they are missed no more").until(() -> missing(first) == 0);
        }
    }

    private static void killTheLeaderInTheMiddle(
            TestServer first, TestServer second, ServerProcess leader, Server other) throws SQLException {
        awaitBuilders(first, 2);
        String survivor = other.node().cluster().self().address();
        List<CompletableFuture<String>> rebuilds;
        try (Connection gate = holdBuilds(first, "events")) {
            rebuilds = List.of(rebuild(first), rebuild(second));
            JsonNode progress = awaitProgress(second);
            assertThat(progress.get("stage").asText()).isEqualTo("reading");
            assertThat(progress.get("step").asInt()).isEqualTo(1);
            assertThat(progress.get("builders").asInt()).isEqualTo(2);
            assertThat(progress.get("led_by").asText()).isNotEqualTo(survivor);

            leader.kill();

            eventually("the other leads")
                    .until(() -> model(first).at("/progress/led_by").asText().equals(survivor));
            assertThat(rebuilds).noneMatch(CompletableFuture::isDone);
        }
        assertThat(rebuilds.get(0).join()).isEqualTo(rebuilds.get(1).join());
        assertThat(model(second).get("built_by").asText()).isEqualTo(survivor);
        assertThat(model(second).get("progress").isNull()).isTrue();
        assertThat(builds(other)).as("builds for two requests").isEqualTo(1);
    }

    private static void replaceADamagedModel(TestServer server) throws SQLException {
        long serving = model(server).get("version").asLong();
        try (Connection connection = server.connect(Role.RECOMMENDER);
                Statement sql = connection.createStatement()) {
            sql.execute("""
                    INSERT INTO models (format, version, data_version, recipe, built_at, chunks, builders)
                    SELECT format, version + 100, data_version, recipe, built_at, 1, builders FROM models""");
        }
        eventually("a sound model serves")
                .until(() -> model(server).get("version").asLong() > serving + 100);
    }

    @Test
    void whereBuildersAreRequiredARecommenderStartsEmptyAndNeverBuilds() throws Exception {
        try (TestServer server = recommender(seed, Map.of("BUILDERS", "required"))) {
            Client service = server.service();
            assertThat(missing(server)).isEqualTo(1);
            service.put("/items/lamp", Map.of("title", "Lamp")).json();
            for (String path : List.of("/model/rebuild", "/model/rebuild?full=true")) {
                assertThat(service.post(path, Map.of()).body().get("code").asText())
                        .isEqualTo("no_builder");
            }

            CompletableFuture<String> waiting;
            Server builder = builder(Map.of());
            try (builder) {
                eventually("it builds unasked")
                        .until(() -> model(server).at("/counts/items").asInt() == 1);
                assertThat(missing(server)).isZero();
                try (Connection gate = holdBuilds(server, "events")) {
                    waiting = CompletableFuture.supplyAsync(
                            () -> service.post("/model/rebuild", Map.of())
                                    .body()
                                    .get("code")
                                    .asText(),
                            BuilderFixture::apart);
                    awaitProgress(server);
                    builder.close();
                    assertThat(waiting.join()).isEqualTo("no_builder");
                }
            }

            eventually("its progress is gone")
                    .until(() -> model(server).get("progress").isNull());
            assertThat(model(server).at("/builders/missing").asBoolean()).isTrue();
            assertThat(model(server).at("/counts/items").asInt()).isEqualTo(1);
            assertThat(builds(server)).isZero();
            try (Connection connection = server.connect(Role.RECOMMENDER);
                    Statement sql = connection.createStatement()) {
                sql.execute("UPDATE models SET format = format - 1");
            }
        }

        waitsForABuilderRatherThanReplaceAnotherReleasesModelByAnEmptyOne();
    }

    private void waitsForABuilderRatherThanReplaceAnotherReleasesModelByAnEmptyOne() throws Exception {
        Logger log = (Logger) LoggerFactory.getLogger(HandOver.class);
        CompletableFuture<String> said = new CompletableFuture<>();
        AppenderBase<ILoggingEvent> listener = new AppenderBase<>() {
            @Override
            protected void append(ILoggingEvent event) {
                said.complete(event.getMessage());
            }
        };
        listener.start();
        log.addAppender(listener);
        CompletableFuture<TestServer> starting = CompletableFuture.supplyAsync(
                () -> recommender(seed, Map.of("BUILDERS", "required")), BuilderFixture::apart);
        CompletableFuture.anyOf(said, starting).join();
        log.detachAppender(listener);

        try (Server builder = builder(Map.of());
                TestServer server = starting.join()) {
            assertThat(said.getNow("")).contains("waits for a builder");
            assertThat(model(server).at("/counts/items").asInt()).isEqualTo(1);
            assertThat(builds(builder)).isEqualTo(1);
        }
    }

    private static double missing(TestServer server) {
        return Shop.metric(server.service(), "kindred_builders_missing");
    }

    private static double builds(TestServer server) {
        return Shop.metric(server.service(), BUILDS);
    }

    private static long builds(Server builder) {
        return builder.node().metrics().get("kindred.model.build").timer().count();
    }
}
