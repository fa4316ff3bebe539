package dev.kindred.standalone.scenario;

import static dev.kindred.standalone.scenario.Store.json;
import static dev.kindred.standalone.scenario.Store.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.ServerProcess;
import dev.kindred.standalone.fixture.TestDatabases;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who is counted in an experiment, and what promoting its variant keeps. */
class ExperimentFairnessTest {
    private static final int USERS = 20;

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "365d");

    private static Client service;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Store.stock(service);
    }

    private static JsonNode start(Client client, String name, String scenario, String variant) {
        put(client, name, scenario).expect(200);
        return client.put(
                        "/experiments/" + name,
                        json(
                                "{'scenario': '%s', 'metric': 'purchase', 'variants': {'control': {}, 'b': %s}}",
                                name, variant))
                .expect(200)
                .json();
    }

    private static List<Response> ask(Client client, String name, String query) {
        return IntStream.range(0, USERS)
                .mapToObj(user -> client.get("/scenarios/" + name + "/items?user_id=" + name + user + query))
                .toList();
    }

    private static int total(Client client, String name, String field) {
        return client.get("/experiments/" + name).json().findValues(field).stream()
                .mapToInt(JsonNode::asInt)
                .sum();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            item    | {'source': 'similar'}                                     | needs an item           | ``               | &item_id=i1
            unknown | {'source': 'similar'}                                     | needs an item           | &item_id=nothing | &item_id=i1
            param   | {'filter': {'attributes__brand': {'$param': 'brand'}}}    | the parameter brand     | ``               | &param.brand=brand-1
            value   | {'filter': {'attributes__price__lt': {'$param': 'most'}}} | the parameter most      | &param.most=true | &param.most=50
            """)
    void aRequestThatOneVariantCannotServeGetsTheScenariosOwnListAndTakesNoPart(
            String name, String variant, String warning, String lacking, String whole) {
        JsonNode started = start(service, name, "{'limit': 3}", variant);

        assertThat(started.get("warnings").valueStream().map(JsonNode::asText))
                .anySatisfy(text -> assertThat(text).contains("\"b\"", warning));
        assertThat(ask(service, name, lacking)).allSatisfy(list -> {
            assertThat(list.expect(200).itemIds()).hasSize(3);
            assertThat(list.json().has("variant")).isFalse();
        });
        assertThat(total(service, name, "users")).isZero();

        assertThat(ask(service, name, whole))
                .extracting(list -> list.json().get("variant").asText())
                .contains("control", "b");
        assertThat(total(service, name, "users")).isEqualTo(USERS);
    }

    @Test
    void aCallerWhoMayNotUseOneVariantTakesNoPart() {
        service.put("/attributes/margin", Map.of("visibility", "private")).expect(200);
        JsonNode started = start(
                service, "secret", "{}", "{'filter': {'attributes__margin': {'$param': 'margin', 'default': 1}}}");

        assertThat(started.at("/warnings/0").asText()).contains("'margin', which is not public");
        for (int user = 0; user < USERS; user++) {
            assertThat(SERVER.user("curious" + user)
                            .get("/scenarios/secret/items")
                            .expect(200)
                            .json()
                            .has("variant"))
                    .isFalse();
        }
        assertThat(total(service, "secret", "users")).isZero();
    }

    @Test
    void aRequestThatFailsEnrolsNobodyNotEvenInAVariantThatCouldServeIt() {
        assertThat(start(service, "failing", "{'source': 'similar'}", "{'source': 'popular'}")
                        .get("warnings"))
                .isEmpty();

        ask(service, "failing", "").forEach(refused -> refused.expectProblem(400, "invalid_request", "item_id"));
        ask(service, "failing", "&item_id=nothing").forEach(refused -> refused.expectProblem(404, "unknown_item"));
        ask(service, "failing", "&item_id=i1&cursor=x").forEach(refused -> refused.expect(400));

        assertThat(total(service, "failing", "users")).isZero();
    }

    @Test
    void aListIsServedWhileItsUserCannotBeStoredAndTheUserIsStoredLater() throws SQLException {
        start(service, "held", "{}", "{'limit': 2}");

        try (Connection gate = SERVER.connect(Role.RECOMMENDER);
                Statement statement = gate.createStatement()) {
            gate.setAutoCommit(false);
            statement.execute("LOCK TABLE experiment_users IN SHARE MODE");
            assertThat(service.get("/scenarios/held/items?user_id=patient")
                            .expect(200)
                            .json()
                            .has("variant"))
                    .isTrue();
        }

        assertThat(total(service, "held", "users")).isOne();
    }

    @Test
    void aKilledServerLosesNobodyWhoWasServed(@TempDir Path folder) throws IOException {
        Map<String, String> settings = Map.of(
                "DATABASE_URL", TestDatabases.createMigrated(),
                "DATA_DIR", folder.toString(),
                "S2S_TOKENS", TestServer.SERVICE_TOKEN);
        try (ServerProcess doomed = new ServerProcess(settings)) {
            Client client = serviceOf(doomed);
            Store.stock(client);
            start(client, "killed", "{}", "{'limit': 2}");
            ask(client, "killed", "").forEach(list -> list.expect(200));
            client.post(
                            "/feedback",
                            IntStream.range(0, USERS)
                                    .mapToObj(user ->
                                            Map.of("user_id", "killed" + user, "item_id", "i1", "type", "purchase"))
                                    .toList())
                    .expect(200);
            doomed.kill();
        }

        try (TestServer next = new TestServer()) {
            settings.forEach(next::with);
            Client client = next.start().service();
            assertThat(total(client, "killed", "users")).isEqualTo(USERS);
            await().until(() -> total(client, "killed", "conversions") == USERS);
        }
    }

    private static Client serviceOf(ServerProcess server) {
        return new Client(server.url()).header("Authorization", "Bearer " + TestServer.SERVICE_TOKEN);
    }

    @Test
    void promotingKeepsAConditionThatTheScenarioGainedMeanwhile() {
        put(service, "grown", "{'filter': {'attributes__margin': 1}}").expect(200);
        start(service, "grown", "{}", "{'filter': {'attributes__price__lt': 50}}");
        put(service, "grown", "{'filter': {'attributes__in_stock': true}}").expect(200);

        assertThat(service.get("/experiments/grown").json().at("/warnings/0").asText())
                .contains("\"b\" runs without the change to the scenario's filter");
        assertThat(service.post("/experiments/grown/promote?variant=b", null)
                        .expect(200)
                        .json()
                        .get("warnings"))
                .isEmpty();
        assertThat(service.get("/scenarios/grown").json().get("filter"))
                .hasToString(json("{'attributes__price__lt':50,'attributes__in_stock':true}"));
    }

    @Test
    void anExperimentStoredWithoutItsScenariosVersionIsPromotedByItsStartTime() throws SQLException {
        put(service, "older", "{'filter': {'attributes__margin': 1}}").expect(200);
        start(service, "older", "{'filter': {'attributes__margin': 2}}", "{'filter': {'attributes__price__lt': 50}}");
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            statement.execute(
                    "UPDATE experiments SET definition = definition::jsonb - 'scenario_version' WHERE name = 'older'");
        }
        SERVER.clock().advance(Duration.ofSeconds(1));
        put(service, "older", "{'filter': {'attributes__margin': 2, 'attributes__in_stock': true}}")
                .expect(200);

        service.post("/experiments/older/promote?variant=b", null).expect(200);

        assertThat(service.get("/scenarios/older").json().get("filter"))
                .hasToString(json("{'attributes__price__lt':50,'attributes__in_stock':true}"));
    }

    @Test
    void ofTwoThatCreateOneNameAtOnceOneIsRefusedAndTheOtherMayRepeatItself() {
        put(service, "raced", "{}").expect(200);
        IntFunction<Response> create = limit -> service.put(
                "/experiments/raced?if_absent=true",
                json("{'scenario': 'raced', 'metric': 'click', 'variants': {'a': {}, 'b': {'limit': %s}}}", limit));

        CompletableFuture<Response> second = CompletableFuture.supplyAsync(() -> create.apply(2));
        List<Response> answers = List.of(create.apply(1), second.join());

        int kept =
                service.get("/experiments/raced").json().at("/variants/b/limit").asInt();
        answers.get(kept - 1).expect(200);
        answers.get(2 - kept).expectProblem(409, "experiment_exists");
        create.apply(kept).expect(200);
        service.post("/experiments/raced/stop", null).expect(200);
        create.apply(kept).expectProblem(409, "experiment_exists");
    }

    @Test
    void variantsThatMeanTheSameAreNamed() {
        assertThat(start(service, "twins", "{'filter': {'attributes__price__lt': 50}}", "{'limit': 10}")
                        .get("warnings"))
                .singleElement()
                .asString()
                .contains("has the same settings as");
    }

    @Test
    void aDryRunShowsWhatPromotingUndoesAndItsVersionGuardsAgainstALaterEdit() {
        start(service, "planned", "{'limit': 3}", "{'limit': 5}");
        put(service, "planned", "{'limit': 4}").expect(200);
        String promote = "/experiments/planned/promote?variant=b";

        assertThat(service.post(promote + "&dry_run=true", null).json())
                .hasToString(
                        json(
                                "{'variant':'b','version':2,'before':{'limit':4},'after':{'limit':5},'keeping_edits':{'limit':4}}"));
        put(service, "planned", "{'limit': 6}").expect(200);
        service.post(promote + "&if_version=2", null).expectProblem(409, "version_conflict");

        assertThat(service.get("/experiments/planned").json().get("status").asText())
                .isEqualTo("running");
        service.post(promote + "&if_version=3", null).expect(200);
        assertThat(service.get("/scenarios/planned").json().get("limit").asInt())
                .isEqualTo(5);
    }

    @Test
    void aVariantThatClashesWithALaterRuleIsNotPromotedAndKeepsRunning() {
        start(service, "clash", "{}", "{'pins': [{'item_id': 'i1', 'position': 1}]}");
        put(service, "clash", "{'pins': [{'item_id': 'i3', 'position': 1}]}").expect(200);

        service.post("/experiments/clash/promote?variant=b&dry_run=true", null)
                .expectProblem(400, "invalid_scenario", "gained since", "position");
        service.post("/experiments/clash/promote?variant=b", null)
                .expectProblem(400, "invalid_scenario", "gained since", "position");

        assertThat(service.get("/experiments/clash").json().get("status").asText())
                .isEqualTo("running");
    }
}
