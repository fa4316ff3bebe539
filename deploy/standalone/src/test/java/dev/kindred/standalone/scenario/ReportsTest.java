package dev.kindred.standalone.scenario;

import static dev.kindred.standalone.scenario.Store.json;
import static dev.kindred.standalone.scenario.Store.put;
import static dev.kindred.standalone.scenario.Store.send;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Attribution and experiments, from the list that is served to the figures. */
class ReportsTest {

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "365d");

    private static Client service;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Store.stock(service);
    }

    /** Its list is i100, i102 and i104. */
    private static void pinned(String name) {
        put(
                        service,
                        name,
                        "{'limit': 3, 'exclude_events': {}, 'pins': [{'item_id': 'i100', 'position': 1}, {'item_id': 'i102', 'position': 2}, {'item_id': 'i104', 'position': 3}]}")
                .expect(200);
    }

    private static String serve(String name, String user) {
        return service.get("/scenarios/" + name + "/items?user_id=" + user)
                .json()
                .get("recommendation_id")
                .asText();
    }

    private static void react(String user, String item, String type, String id) {
        send(
                service,
                "{'user_id': '%s', 'item_id': '%s', 'type': '%s', 'recommendation_id': '%s'}",
                user,
                item,
                type,
                id);
    }

    private static JsonNode report(String name) {
        SERVER.awaitReports();
        return service.get("/scenarios/" + name + "/report").json();
    }

    private static String totals(String name) {
        return report(name).get("totals").toString().replaceAll("[{}\"]", "");
    }

    @Test
    void aVisitIsCreditedOnceFromTheImpressionToTheReturnAndErasedWithItsUser() {
        pinned("journey");
        String first = serve("journey", "visitor");
        Response cached = service.get("/scenarios/journey/items?user_id=visitor");
        service.post("/scenarios/preview?user_id=visitor", "{}").expect(200);
        assertThat(cached.header("X-Cache")).isEqualTo("hit");
        assertThat(cached.json().get("recommendation_id").asText()).isNotEqualTo(first);

        for (String item : List.of("i100", "i102", "i104")) {
            react("visitor", item, "impression", first);
        }
        for (String retry : List.of("a", "b")) {
            send(
                    service,
                    "{'user_id': 'visitor', 'item_id': 'i102', 'type': 'click', 'recommendation_id': '%s', 'event_id': '%s'}",
                    first,
                    retry);
        }
        service.post("/users/ann/merge", Map.of("from_user_id", "visitor")).expect(200);
        react("ann", "i104", "click", first);
        send(service, "{'user_id': 'ann', 'item_id': 'i103', 'type': 'cart'}");
        for (String sender : List.of("page", "backend")) {
            send(
                    service,
                    "{'user_id': 'ann', 'item_id': 'i103', 'order_id': 'o1', 'quantity': 4, 'value': 80, 'event_id': '%s'}",
                    sender);
        }
        send(service, "{'user_id': 'ann', 'item_id': 'i100', 'order_id': 'o1', 'value': 500}");
        assertThat(totals("journey")).isEqualTo("lists:2,impressions:3,clicks:2,carts:1,purchases:1,revenue:80");

        send(service, "{'user_id': 'ann', 'item_id': 'i103', 'type': 'return', 'quantity': 1}");
        JsonNode report = report("journey");
        assertThat(report.get("positions"))
                .map(line -> line.get("position") + ": " + line.get("clicks") + ", " + line.get("revenue"))
                .containsExactly("1: 0, 0", "2: 1, 60", "3: 1, 0");
        assertThat(report.get("items"))
                .map(line -> line.get("title").asText())
                .containsExactly("Thing 102", "Thing 104", "Thing 100");

        service.delete("/users/ann").expect(204);
        assertThat(service.get("/scenarios/journey/report").json().get("items")).isEmpty();
        assertThat(totals("journey")).isEqualTo("lists:2,impressions:0,clicks:0,carts:0,purchases:0,revenue:0");
    }

    @Test
    void whatADeletedScenarioEarnedCanStillBeRead() {
        pinned("retired");
        put(service, "unused", "{}").expect(200);
        react("pensioner", "i100", "click", serve("retired", "pensioner"));
        send(service, "{'user_id': 'pensioner', 'item_id': 'i100', 'type': 'purchase', 'value': 12}");
        String earned = totals("retired");

        service.delete("/scenarios/retired").expect(204);
        service.delete("/scenarios/unused").expect(204);

        assertThat(totals("retired")).isEqualTo(earned).endsWith("revenue:12");
        assertThat(service.get("/scenarios?deleted=true").json().findValuesAsText("name"))
                .containsExactly("retired");
        assertThat(service.get("/scenarios").json().findValuesAsText("name")).doesNotContain("retired");
        service.get("/scenarios/never/report").expectProblem(404, "unknown_scenario");
    }

    @Test
    void aListMadeBeforeSegmentsIdentifyEarnsFromTheUserThoughNoEventCameBefore() {
        pinned("identified");
        String id = serve("identified", "anon");
        service.post("/v1/identify", Map.of("anonymousId", "anon", "userId", "dee"))
                .expect(200);
        react("dee", "i100", "click", id);

        assertThat(totals("identified")).contains("clicks:1");
    }

    @Test
    void aListMadeForAnIdWithoutEventsFollowsAChainOfMergesInOneBatch() {
        pinned("chained");
        String id = serve("chained", "tablet");
        send(service, "{'user_id': 'old-name', 'item_id': 'i1'}");

        service.post("/v1/batch", json("""
            [{'type': 'identify', 'anonymousId': 'tablet', 'userId': 'old-name'},
             {'type': 'alias', 'previousId': 'old-name', 'userId': 'new-name'}]
            """)).expect(200);
        react("new-name", "i100", "click", id);

        assertThat(totals("chained")).contains("clicks:1");
    }

    @Test
    void aForgedOrForeignIdEarnsNothingAndLosesNoEvent() {
        pinned("guarded");
        String bobs = serve("guarded", "bob");
        String changed = bobs.substring(0, 20) + (bobs.charAt(20) == 'A' ? 'B' : 'A') + bobs.substring(21);

        react("eve", "i100", "click", bobs);
        react("bob", "i100", "click", changed);
        react("bob", "i102", "click", "no id at all");
        react("bob", "i1", "click", bobs);
        react("bob", "i104", "click", bobs);

        assertThat(report("guarded").get("items"))
                .map(line -> line.get("item_id").asText())
                .containsExactly("i104");
        assertThat(service.get("/users/eve/events").itemIds()).containsExactly("i100");
        assertThat(service.get("/users/bob/events").itemIds()).hasSize(4);
    }

    @Test
    void anImportedOrderIsCreditedAndTheFileIsSafeInASpreadsheet() {
        service.patch("/items/i119", Map.of("title", "=SUM(A1), \"x\"")).expect(200);
        put(service, "files", "{'limit': 1, 'pins': [{'item_id': 'i119', 'position': 1}]}")
                .expect(200);
        react("cy", "i119", "click", serve("files", "cy"));
        SERVER.awaitReports();

        service.post(
                        "/import/feedback",
                        "user_id,item_id,order_id,value,timestamp\ncy,i119,o9,12.5,"
                                + SERVER.clock().instant().plusSeconds(1) + "\n")
                .expect(200);

        SERVER.awaitReports();
        assertThat(service.get("/scenarios/files/report?format=csv&by=item&to=2999-01-01&from=2000-01-01")
                        .text()
                        .lines())
                .containsExactly(
                        "item_id,title,impressions,clicks,carts,purchases,revenue",
                        "i119,\"'=SUM(A1), \"\"x\"\"\",0,1,0,1,12.5");
        assertThat(service.get("/scenarios/files/report?from=2001-01-01&to=2001-12-31T10:00:00Z")
                        .json()
                        .get("days"))
                .isEmpty();
        service.get("/scenarios/files/report?from=yesterday").expectProblem(400, "invalid_request", "from");
    }

    private static String variant(String scenario, String user) {
        return service.get("/scenarios/" + scenario + "/items?user_id=" + user)
                .json()
                .path("variant")
                .asText();
    }

    private static JsonNode experiment(String name) {
        service.get("/experiments/" + name);
        SERVER.awaitReports();
        return service.get("/experiments/" + name).json();
    }

    @Test
    void aBetterVariantWinsAndOneCallMakesItTheScenario() {
        put(service, "tested", "{'limit': 3}").expect(200);
        String definition = json(
                "{'scenario': 'tested', 'metric': 'purchase', 'variants': {'longer': {'limit': 5}, 'control': {}}}");
        service.put("/experiments/length", definition).expect(200);
        service.post("/experiments/length/promote", null).expectProblem(409, "no_winner");
        List<Object> orders = new ArrayList<>();
        for (int user = 0; user < 200; user++) {
            Response list = service.get("/scenarios/tested/items?user_id=t" + user);
            boolean longer = list.json().get("variant").asText().equals("longer");
            assertThat(list.itemIds()).hasSize(longer ? 5 : 3);
            if (user % 10 < (longer ? 8 : 2)) {
                orders.add(Map.of("user_id", "t" + user, "item_id", "i60", "type", "purchase"));
            }
        }
        service.post("/feedback", orders).expect(200);

        JsonNode judged = experiment("length");
        assertThat(judged.get("summary").asText())
                .startsWith("\"longer\" wins: it raises the share of users who buy by");
        assertThat(judged.at("/results/longer/users").asInt()
                        + judged.at("/results/control/users").asInt())
                .isEqualTo(200);
        assertThat(judged.at("/results/longer/conversions").asInt()
                        + judged.at("/results/control/conversions").asInt())
                .isEqualTo(orders.size());
        service.put("/experiments/length", definition).expect(200);
        service.put("/experiments/length", definition.replace("5", "6")).expectProblem(409, "experiment_has_results");
        service.put("/experiments/second", definition).expectProblem(409, "experiment_running", "length");
        service.delete("/scenarios/tested").expectProblem(409, "experiment_running");

        service.post("/experiments/length/promote", null).expect(200);
        service.post("/experiments/length/promote?variant=control", null)
                .expectProblem(409, "already_promoted", "longer");

        assertThat(service.get("/scenarios/tested").json().get("limit").asInt()).isEqualTo(5);
        assertThat(variant("tested", "t0")).isEmpty();
    }

    @Test
    void anExperimentThatEndsUndecidedSaysHowItEnded() {
        put(service, "brief", "{}").expect(200);
        Function<Response, String> standing = report -> Stream.of("status", "verdict", "summary")
                .map(field -> report.json().get(field).asText())
                .collect(Collectors.joining(" | "));
        String definition = json("{'scenario': 'brief', 'metric': 'click', 'variants': {'a': {}, 'b': {'limit': 2}}}");

        assertThat(standing.apply(service.put("/experiments/short", definition)))
                .isEqualTo("running | running | No variant is clearly ahead yet, after 0 users. Keep it running.");
        assertThat(standing.apply(service.post("/experiments/short/stop", null)))
                .isEqualTo("stopped | running | It was stopped after 0 users, with no variant clearly ahead.");
        assertThat(standing.apply(service.post("/experiments/short/promote?variant=b", null)))
                .isEqualTo(
                        "promoted | running | \"b\" became the scenario after 0 users, though no variant was clearly ahead.");
    }

    @Test
    void aVisitorsVariantFollowsThemIntoTheirAccountAndThroughARestart() {
        put(service, "stable", "{}").expect(200);
        service.put(
                        "/experiments/holdout",
                        json(
                                "{'scenario': 'stable', 'metric': 'revenue', 'variants': {'control': {'source': 'popular'}, 'kindred': {}}}"))
                .expect(200);
        List<String> variants = IntStream.range(0, 10)
                .mapToObj(user -> variant("stable", "guest" + user))
                .toList();
        String kept = variant("stable", "regular");
        for (int user = 0; user < 10; user++) {
            service.post("/users/member" + user + "/merge", Map.of("from_user_id", "guest" + user))
                    .expect(200);
        }
        String other = IntStream.range(0, 50)
                .mapToObj(user -> "phone" + user)
                .filter(user -> !variant("stable", user).equals(kept))
                .findFirst()
                .orElseThrow();
        service.post("/users/regular/merge", Map.of("from_user_id", other)).expect(200);

        service = SERVER.restart().service();

        assertThat(variants).contains("control", "kindred");
        assertThat(IntStream.range(0, 10).mapToObj(user -> variant("stable", "member" + user)))
                .isEqualTo(variants);
        assertThat(variant("stable", "regular")).isEqualTo(kept);
        service.put(
                        "/experiments/typo",
                        json("{'scenario': 'nowhere', 'metric': 'click', 'variants': {'a': {}, 'b': {}}}"))
                .expectProblem(400, "invalid_request", "nowhere");
        service.post("/experiments/holdout/stop", null).expect(200);
        service.put(
                        "/experiments/typo",
                        json("{'scenario': 'stable', 'metric': 'click', 'variants': {'a': {}, 'b': {'limit': 0}}}"))
                .expectProblem(400, "invalid_scenario", "variants.b.limit");
    }

    @Test
    void anExperimentIsDeletedWhileAMergeMovesOneOfItsUsers() throws SQLException {
        put(service, "contested", "{}").expect(200);
        service.put(
                        "/experiments/doomed",
                        json("{'scenario': 'contested', 'metric': 'click', 'variants': {'a': {}, 'b': {}}}"))
                .expect(200);
        variant("contested", "leaver");
        experiment("doomed");

        try (Connection gate = SERVER.connect(Role.RECOMMENDER);
                Statement statement = gate.createStatement()) {
            // Holds the merge after it has locked the user's row, and before it locks the experiment.
            statement.execute("""
                    CREATE FUNCTION gate() RETURNS trigger LANGUAGE plpgsql
                    AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END';
                    CREATE TRIGGER gate BEFORE INSERT ON experiment_users
                    FOR EACH ROW WHEN (NEW.user_id = 'heir') EXECUTE FUNCTION gate();
                    SELECT pg_advisory_lock(1)
                    """);
            CompletableFuture<Response> merge =
                    sendUntilItWaits(1, () -> service.post("/users/heir/merge", Map.of("from_user_id", "leaver")));
            CompletableFuture<Response> delete = sendUntilItWaits(2, () -> service.delete("/experiments/doomed"));
            statement.execute("SELECT pg_advisory_unlock(1)");

            merge.join().expect(200);
            delete.join().expect(204);
            statement.execute("DROP FUNCTION gate CASCADE");
        }
        assertThat(SERVER.count("experiment_users WHERE user_id IN ('leaver', 'heir')"))
                .isZero();
    }

    @Test
    void ofTwoVariantsThatArePromotedAtOnceOnlyTheFirstBecomesTheScenario() throws SQLException {
        put(service, "raced", "{}").expect(200);
        service.put(
                        "/experiments/race",
                        json(
                                "{'scenario': 'raced', 'metric': 'click', 'variants': {'a': {'limit': 2}, 'b': {'explore': 0.1}}}"))
                .expect(200);
        experiment("race");

        try (Connection gate = SERVER.connect(Role.RECOMMENDER);
                Statement statement = gate.createStatement()) {
            gate.setAutoCommit(false);
            statement.execute("LOCK TABLE scenarios IN ROW SHARE MODE");
            CompletableFuture<Response> first =
                    sendUntilItWaits(1, () -> service.post("/experiments/race/promote?variant=a", null));
            CompletableFuture<Response> second =
                    sendUntilItWaits(2, () -> service.post("/experiments/race/promote?variant=b", null));
            gate.commit();

            first.join().expect(200);
            second.join().expectProblem(409, "already_promoted", "'a'");
        }
        assertThat(service.get("/scenarios/raced").json().has("explore")).isFalse();
    }

    /** @param waiting how many statements then wait for a lock */
    private static CompletableFuture<Response> sendUntilItWaits(int waiting, Supplier<Response> request) {
        CompletableFuture<Response> answer = CompletableFuture.supplyAsync(request, task -> new Thread(task).start());
        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        SERVER.count("pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'")
                                >= waiting);
        return answer;
    }
}
