package dev.kindred.standalone.cluster;

import static dev.kindred.standalone.cluster.TestCluster.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Events;
import dev.kindred.standalone.fixture.PlainClient;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One cluster of real processes, healthy and under each fault, always with a load on it. */
@TestMethodOrder(MethodOrderer.MethodName.class)
class ClusterTest {
    @TempDir
    private static Path folder;

    private static TestCluster cluster;
    private static Instance first;
    private static Instance second;
    private Load load;

    @BeforeAll
    static void startAllAtOnceOnAnEmptyDatabase() throws Exception {
        cluster = new TestCluster(folder);
        first = cluster.first;
        second = cluster.second;
        cluster.mend();
        Shop.stock(first.service());
    }

    @BeforeEach
    void startLoad() {
        load = new Load(cluster.recommenders);
        load.proceed();
    }

    @AfterEach
    void everyAcknowledgedFeedbackIsStoredOnce() throws Exception {
        try {
            cluster.mend();
        } finally {
            load.close();
        }
        assertThat(load.acknowledged()).isNotEmpty();
        for (String table : List.of("feedback", "events")) {
            assertThat(cluster.query("SELECT user_id FROM kindred_recommender." + table).stream()
                            .filter(load.acknowledged()::contains))
                    .as(table)
                    .containsExactlyInAnyOrderElementsOf(load.acknowledged());
        }
    }

    @AfterAll
    static void stop() throws IOException {
        cluster.close();
        cluster.all.forEach(instance -> assertThat(instance.output())
                .doesNotContain("ERROR Problems", "ERROR Wire", "ERROR ModelKeeper", "SecurityException"));
    }

    @Test
    void whatOneInstanceAcknowledgesShowsInTheNextRequestToTheOther() throws Exception {
        String token = tokenFor("ann");
        Client ann = second.bearer(token);
        try (Events stream = new Events(ann, "/recommend/ann/stream")) {
            String top = stream.next("data").itemIds().get(0);
            Shop.like(first.service(), "ann", top);
            assertThat(ann.get("/recommend/ann").itemIds()).doesNotContain(top);
            assertThat(stream.next("data").itemIds()).doesNotContain(top);

            String next = ann.get("/recommend/ann").itemIds().get(0);
            hide(next);
            assertThat(ann.get("/recommend/ann").itemIds()).doesNotContain(next);

            ann.get("/recommend/ann?limit=7").expect(200);
            first.service().put("/users/ann", "{\"attributes\": {\"age\": 30}}").expect(200);
            assertThat(ann.get("/recommend/ann?limit=7").header("X-Cache")).isEqualTo("miss");

            first.bearer(token).post("/auth/logout", null).expect(204);
            ann.get("/recommend/ann").expect(401);
            stream.awaitEnd();
        }
        assertThat(load.failures()).isEmpty();
    }

    @Test
    void typesAttributesItemsAndCountsReachTheOtherInstanceWithoutABuild() {
        Client writer = first.service();
        writer.put("/event-types/share", Map.of("weight", 0.8)).expect(200);
        writer.put("/attributes/year", Map.of("visibility", "private")).expect(200);
        writer.put("/items/scoop", Map.of("genres", List.of("Jazz"), "attributes", Map.of("year", 1959)))
                .expect(200);

        assertThat(second.bearer(tokenFor("bo")).get("/items/scoop").json().get("attributes"))
                .isEmpty();
        assertThat(second.service().get("/items/scoop/similar?limit=1").itemIds())
                .singleElement()
                .asString()
                .startsWith("jazz-");
        second.service()
                .post(
                        "/feedback",
                        IntStream.range(0, 500)
                                .mapToObj(i -> Map.of("user_id", "sharer-" + i, "item_id", "scoop", "type", "share"))
                                .toList())
                .expect(200);
        for (Instance instance : cluster.recommenders) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> instance.service()
                            .get("/trending?limit=3")
                            .itemIds()
                            .contains("scoop"));
        }
        writer.delete("/items/scoop").expect(204);
    }

    @Test
    void rateLimitsHoldAcrossInstances() {
        List<Integer> statuses = IntStream.range(0, 3 * TestCluster.SIGN_UPS)
                .mapToObj(i -> cluster.recommenders
                        .get(i % 2)
                        .anonymous()
                        .post("/auth/signup", Map.of("email", i + "@example.com", "password", AccountHolder.PASSWORD))
                        .status())
                .toList();
        assertThat(statuses)
                .containsOnly(201, 429)
                .filteredOn(status -> status == 201)
                .hasSize(TestCluster.SIGN_UPS);
    }

    @Test
    void theAuthServiceServesHealthToAllAndMetricsToServicesAndNothingElse() {
        Instance auth = cluster.firstAuth;
        auth.anonymous().get("/health/live").expect(200);
        auth.anonymous().get("/health/ready").expect(200);
        new PlainClient(auth.anonymous()).get("/metrics").expect(401);
        new PlainClient(auth.bearer("not-the-service-token")).get("/metrics").expect(401);
        new PlainClient(auth.bearer(tokenFor("bob"))).get("/metrics").expect(403);
        new PlainClient(auth.service()).get("/recommend/bob").expect(404);
        assertThat(auth.service().get("/metrics").text()).contains("kindred_auth_events_total");
    }

    @Test
    void aTraceFollowsARequestAcrossTheBusAndHoldsNoUrl() {
        String trace = "4b696e64726564207472616365203031";
        first.stranger()
                .header("traceparent", "00-" + trace + "-0123456789abcdef-01")
                .get("/recommend/private-user?exclude=private-item")
                .expect(200);
        eventually("both services export")
                .untilAsserted(() -> assertThat(cluster.collector.spansOf(trace))
                        .contains(
                                "kindred-recommender",
                                "GET /recommend/{user_id}",
                                "kindred-auth",
                                "kindred.auth.verify"));
        assertThat(cluster.collector.spansOf(trace)).doesNotContain("private-", TestServer.SERVICE_TOKEN);
    }

    @Test
    void anImportIsBuiltOnceWithHelpAndServedByAll() throws SQLException {
        String before = first.modelVersion();
        double builds = total("kindred_model_build_seconds_count");
        double shared = total("kindred_model_parts_total");
        first.service()
                .post("/import/feedback", "user_id,item_id\nimported,jazz-3\n")
                .expect(200);
        eventually("both serve a new model")
                .untilAsserted(() ->
                        assertThat(first.modelVersion()).isNotEqualTo(before).isEqualTo(second.modelVersion()));
        eventually("nobody builds or waits to")
                .until(() -> cluster.query("SELECT pid FROM pg_locks WHERE locktype = 'advisory'")
                        .isEmpty());
        assertThat(total("kindred_model_build_seconds_count")).isEqualTo(builds + 1);
        assertThat(total("kindred_model_parts_total")).isGreaterThan(shared);
        assertThat(first.service().get("/recommend/imported").text())
                .isEqualTo(second.service().get("/recommend/imported").text());
        assertThat(cluster.query("SELECT version FROM kindred_recommender.models"))
                .containsExactly(first.modelVersion());
    }

    @Test
    void aModelTooLargeForTheMapReachesTheOtherThroughTheDatabase() throws SQLException {
        eventually("both serve the same model").until(() -> first.modelVersion().equals(second.modelVersion()));
        double loads = second.metric("kindred_model_loads_total", "source=\"database\"");
        try (LargeModel large = new LargeModel(cluster)) {
            assertThat(second.modelVersion()).isEqualTo(large.version);
            assertThat(second.metric("kindred_model_loads_total", "source=\"database\""))
                    .isEqualTo(loads + LargeModel.PUBLISHED);
        }
    }

    @Test
    void aRollingRestartFailsNoRequestAndBuildsNothing() throws IOException {
        String version = Shop.rebuild(first.service());
        for (List<Instance> pair : List.of(List.of(cluster.firstAuth, first), List.of(cluster.secondAuth, second))) {
            TestCluster.restartTogether(pair);
            cluster.awaitWhole();
            load.proceed();
        }
        assertThat(load.failures()).isEmpty();
        for (Instance recommender : cluster.recommenders) {
            assertThat(recommender.modelVersion()).isEqualTo(version);
            assertThat(recommender.metric("kindred_model_loads_total", "source=\"map\""))
                    .isOne();
            assertThat(recommender.metric("kindred_model_loads_total")).isOne();
        }
    }

    @Test
    void whenTheBuilderIsKilledTheOtherAnswersAndTakesOver() throws Exception {
        String before = second.modelVersion();
        Campaign campaign = new Campaign(first, second);
        try (StalledBuild build = new StalledBuild(cluster, first)) {
            first.kill();
            load.proceed();
            assertThat(second.modelVersion()).isEqualTo(before);
        }
        campaign.assertCountedOnce();
        awaitModelBuiltBy(second, before);
        assertThat(load.failures()).allMatch(failure -> failure.instance() == first);
    }

    @Test
    void aFrozenBuilderLosesItsTurnAndItsModelIsNeverServed() throws Exception {
        String before = second.modelVersion();
        try (StalledBuild build = new StalledBuild(cluster, first)) {
            first.freeze();
        }
        String successor = awaitModelBuiltBy(second, before);
        first.resume();
        eventually("it takes the other's model")
                .until(() -> Long.parseLong(first.modelVersion()) >= Long.parseLong(successor));
        assertThat(load.failures()).allMatch(failure -> failure.instance() == first);
    }

    @Test
    void oneAuthInstanceIsEnoughAndWithoutAnyThereIsNoAccess() throws Exception {
        Client carl = first.bearer(tokenFor("carl"));
        cluster.firstAuth.kill();
        load.proceed();
        // Only a question that was with it as it died is lost, and only if it cannot be asked twice.
        assertThat(load.failures())
                .hasSizeLessThanOrEqualTo(2)
                .allMatch(failure -> failure.kind() == Load.Kind.NEW_TOKEN && failure.status() == 503);

        cluster.secondAuth.kill();
        for (Client unchecked : List.of(carl, second.stranger(), first.bearer("not-the-service-token"))) {
            Response refused = unchecked.get("/recommend/carl").expectProblem(503, "service_unavailable");
            assertThat(refused.header("Retry-After")).isNotNull();
        }
        eventually("readiness shows it").until(() -> first.health("auth").equals("down"));
        first.anonymous().get("/health/ready").expect(200);
        // New ones start meanwhile, but cannot get past their migrations.
        try (Connection obstacle = cluster.lock("kindred_auth.flyway_schema_history")) {
            cluster.firstAuth.launch();
            cluster.secondAuth.launch();
            eventually("cached verdicts run out")
                    .until(() -> first.service().get("/popular").status() == 503);
            assertThat(first.health("auth")).isEqualTo("down");
        }

        cluster.mend();
        carl.get("/recommend/carl").expect(200);
        assertThat(load.failures()).allMatch(failure -> failure.status() == 503);
    }

    @Test
    void withoutPostgresReadsGoOnAndWritesAreRefused() throws Exception {
        Client dora = first.bearer(tokenFor("dora"));
        dora.get("/recommend/dora").expect(200);
        cluster.postgres.stop();
        load.proceed();

        assertThat(dora.get("/recommend/dora").itemIds()).isNotEmpty();
        for (Instance recommender : cluster.recommenders) {
            JsonNode list = recommender.stranger().get("/recommend/jazz-fan-7").json();
            assertThat(list.get("degraded").asBoolean()).isTrue();
            assertThat(list.get("items")).isNotEmpty();
            Response write = recommender.service().post("/feedback", Map.of("user_id", "dora", "item_id", "jazz-1"));
            assertThat(write.expectProblem(503, "database_unavailable").header("Retry-After"))
                    .isNotNull();
            eventually("readiness shows it")
                    .until(() -> recommender.health("database").equals("down"));
            recommender.anonymous().get("/health/ready").expect(200);
        }

        cluster.mend();
        for (Instance recommender : cluster.recommenders) {
            Shop.like(recommender.service(), "dora", "jazz-1");
            eventually("lists are whole again")
                    .until(() -> !recommender
                            .service()
                            .get("/recommend/jazz-fan-7")
                            .json()
                            .get("degraded")
                            .asBoolean());
        }
        assertThat(load.failures())
                .allMatch(failure -> failure.status() == 503
                        && Set.of(Load.Kind.FEEDBACK, Load.Kind.NEW_TOKEN).contains(failure.kind()));
    }

    /** A short freeze ends while the verdict that it cached is still within its life; a long one after it is expelled. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFrozenRecommenderServesNothingStaleEvenToRequestsThatWaitedForIt(boolean untilExpelled) throws Exception {
        String user = "erin-" + untilExpelled;
        String token = tokenFor(user);
        List<String> cached = second.bearer(token).get("/recommend/" + user).itemIds();
        second.freeze();
        first.bearer(token).post("/auth/logout", null).expect(204);
        Shop.like(first.service(), user, cached.get(0));
        hide(cached.get(1));
        if (untilExpelled) {
            eventually("it is expelled and forgotten")
                    .until(() -> first.metric("kindred_cluster_members") == 3
                            && first.metric("kindred_cluster_silent") == 0);
        }
        try (Socket revoked = second.sendWithoutWaiting(token, "/recommend/" + user);
                Socket list = second.sendWithoutWaiting(TestServer.SERVICE_TOKEN, "/recommend/" + user)) {
            second.resume();
            assertThat(Instance.answerOn(revoked)).startsWith("HTTP/1.1 401");
            String[] headAndBody = Instance.answerOn(list).split("\r\n\r\n", 2);
            assertThat(headAndBody[0]).startsWith("HTTP/1.1 200");
            assertThat(Json.readOwn(headAndBody[1].getBytes(UTF_8), JsonNode.class)
                            .get("items"))
                    .extracting(item -> item.get("item_id").asText())
                    .isNotEmpty()
                    .doesNotContain(cached.get(0), cached.get(1));
        }
        // Hazelcast may not have taken it back yet, and it must hear news all the same.
        String top = second.service().get("/recommend/" + user).itemIds().get(0);
        Shop.like(first.service(), user, top);
        assertThat(second.service().get("/recommend/" + user).itemIds()).doesNotContain(top);
        assertThat(load.failures()).allMatch(failure -> failure.instance() == second);
    }

    @Test
    void aFrozenAuthInstanceIsPassedOverAndAdmitsNothingRevokedAfterwards() throws Exception {
        String token = tokenFor("finn");
        cluster.firstAuth.freeze();
        eventually("it is expelled").until(() -> first.metric("kindred_cluster_members") == 3);
        first.bearer(token).post("/auth/logout", null).expect(204);
        try (Socket revoked = cluster.firstAuth.sendWithoutWaiting(token, "/metrics")) {
            cluster.firstAuth.resume();
            // A token that it still believed in would get 403.
            assertThat(Instance.answerOn(revoked)).startsWith("HTTP/1.1 401");
        }
        assertThat(load.failures())
                .allMatch(failure -> failure.kind() == Load.Kind.NEW_TOKEN && failure.status() == 503);
    }

    private static String tokenFor(String user) {
        Response issued = first.service().post("/auth/tokens", Map.of("user_id", user));
        return issued.json().get("access_token").asText();
    }

    private static void hide(String item) {
        first.service().patch("/items/" + item, Map.of("hidden", true)).expect(200);
    }

    private static String awaitModelBuiltBy(Instance builder, String before) {
        eventually("another takes over").until(() -> !builder.modelVersion().equals(before));
        JsonNode model = builder.service().get("/model").json();
        assertThat(model.get("built_by").asText()).isEqualTo(builder.address());
        return model.get("version").asText();
    }

    private static double total(String metric) {
        return first.metric(metric) + second.metric(metric);
    }
}
