package dev.kindred.standalone.scenario;

import static dev.kindred.standalone.scenario.Store.json;
import static dev.kindred.standalone.scenario.Store.put;
import static dev.kindred.standalone.scenario.Store.send;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.CommandRun;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.net.URLEncoder;
import java.sql.SQLException;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Rows of brands, the audience of an item, and the lists of a mailing. */
class CampaignsTest {
    private static final String VISITOR = "kv_" + "0123456789abcdef".repeat(2);
    private static final int EACH = 30;

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "365d");

    private static Client service;

    /** Users c0 to c29 buy coffee things and t0 to t29 tents; each lacks the item of their own number, of five. */
    @BeforeAll
    static void stock() {
        service = SERVER.service();
        List<Object> items = new ArrayList<>();
        List<Object> events = new ArrayList<>();
        for (int i = 0; i < 5; i++) {
            items.add(item("coffee" + i, "Espresso roast " + i, "Brew", i % 2 == 0 ? "Kitchen" : "kitchen", i));
            items.add(item("tent" + i, "Trekking tent " + i, "Camp", "Outdoor", i));
            for (int user = 0; user < EACH; user++) {
                if (user % 5 != i) {
                    events.add(Map.of("user_id", "c" + user, "item_id", "coffee" + i, "type", "purchase"));
                    events.add(Map.of("user_id", "t" + user, "item_id", "tent" + i, "type", "purchase"));
                }
            }
        }
        items.add(item("soap", "=Soap", "=Wash", "Bath", 1));
        events.add(Map.of("user_id", VISITOR, "item_id", "coffee1", "type", "purchase"));
        service.put("/event-types/wish", Map.of("weight", 0.4, "counts_as_seen", false))
                .expect(200);
        events.add(Map.of("user_id", "wisher", "item_id", "coffee0", "type", "wish"));
        service.post("/items", items).expect(200);
        service.post("/feedback", events).expect(200);
        service.put("/attributes/margin", Map.of("visibility", "private")).expect(200);
        Shop.rebuild(service);
    }

    private static Object item(String id, String title, String brand, String genre, int number) {
        Map<String, Object> attributes = Map.of("brand", brand, "price", 10 + number, "margin", number, "rank", "a");
        return Map.of("item_id", id, "title", title, "genres", List.of(genre), "attributes", attributes);
    }

    private static List<String> texts(JsonNode entries, String field) {
        return entries.valueStream().map(entry -> entry.get(field).asText()).toList();
    }

    private static JsonNode values(String rest) {
        return service.get("/recommend/" + rest).json().get("values");
    }

    private static String filter(String text) {
        return "filter=" + URLEncoder.encode(json(text), UTF_8);
    }

    private static List<String> audience(String rest) {
        return texts(service.get("/items/" + rest).json().get("users"), "user_id");
    }

    private static List<JsonNode> mailing(String rest) {
        return service.get("/export/recommendations?format=jsonl&scenario=" + rest)
                .expect(200)
                .text()
                .lines()
                .map(line -> Json.read(line, JsonNode.class))
                .toList();
    }

    private static List<JsonNode> of(String userId, List<JsonNode> rows) {
        return rows.stream()
                .filter(row -> row.get("user_id").asText().equals(userId))
                .toList();
    }

    private static JsonNode totals(String scenario, LocalDate from) {
        SERVER.awaitReports();
        return service.get("/scenarios/" + scenario + "/report?from=" + from)
                .json()
                .get("totals");
    }

    @Test
    void aUsersOwnBrandLeadsAndEachRowIsTheirListForThatBrand() {
        JsonNode brands = values("t0/values/brand?items_each=2&attributes=price");

        assertThat(texts(brands, "value")).containsExactly("Camp", "Brew", "=Wash");
        assertThat(texts(brands.at("/0/items"), "item_id")).containsExactly("tent0");
        assertThat(brands.at("/0/items/0/attributes").toString()).isEqualTo("{\"price\":10}");
        assertThat(texts(brands.at("/1/items"), "item_id"))
                .isEqualTo(service.get("/recommend/t0?limit=2&" + filter("{'attributes__brand': 'Brew'}"))
                        .itemIds());
        assertThat(texts(values("c0/values/attributes__brand?limit=1"), "value"))
                .containsExactly("Brew");
        assertThat(values("t0/values/brand?include_seen=true").at("/0/items")).hasSize(5);
    }

    @Test
    void valuesFollowLiveEventsAndEditsAndNeedAnItemThatIsLeft() {
        assertThat(texts(values("stranger/values/genres?items_each=0"), "value"))
                .map(genre -> genre.toLowerCase(Locale.ROOT))
                .containsExactlyInAnyOrder("kitchen", "outdoor", "bath")
                .endsWith("bath");
        assertThat(values("stranger/values/genres?items_each=0").at("/0/items")).isEmpty();

        send(service, "{'user_id': 'washer', 'item_id': 'soap', 'type': 'purchase'}");
        assertThat(texts(values("washer/values/brand"), "value")).containsExactlyInAnyOrder("Brew", "Camp");
        service.put("/items/towel", item("towel", "Towel", "=Wash", "Bath", 2)).expect(200);
        assertThat(values("washer/values/brand?" + filter("{'genres': 'Bath'}")))
                .map(brand -> brand.get("value").asText() + texts(brand.get("items"), "item_id"))
                .containsExactly("=Wash[towel]");
        service.delete("/items/towel").expect(204);
        assertThat(values("washer/values/brand?" + filter("{'genres': 'Bath'}")))
                .isEmpty();
        assertThat(values("washer/values/nothing")).isEmpty();
    }

    @Test
    void aPrivateAttributeHasNoValuesForAUser() {
        Client user = SERVER.user("c0");

        user.get("/recommend/c0/values/margin").expectProblem(403, "forbidden", "margin");
        user.get("/recommend/c0/values/attributes__margin").expectProblem(403, "forbidden", "margin");
        user.get("/recommend/c0/values/brand?" + filter("{'attributes__margin': 1}"))
                .expect(403);
        assertThat(user.get("/recommend/c0/values/brand?attributes=margin")
                        .expect(200)
                        .text())
                .doesNotContain("margin");
        assertThat(values("c0/values/margin").at("/0/value").isInt()).isTrue();
        user.get("/recommend/c0/values/brand?items_each=101").expect(400);
    }

    @Test
    void anAudienceIsThoseWithTheTasteWhoLackTheItem() {
        assertThat(audience("coffee0/audience?limit=6"))
                .containsExactlyInAnyOrder("c0", "c5", "c10", "c15", "c20", "c25");
        assertThat(audience("coffee0/audience?limit=100000"))
                .contains("wisher", "t0")
                .doesNotContain("c1")
                .noneMatch(user -> user.startsWith("kv_"));
        assertThat(audience("coffee0/audience?include_seen=true")).contains("c1");
        service.get("/items/nothing/audience").expectProblem(404, "unknown_item");
        service.get("/items/coffee0/audience?limit=100001").expect(400);
    }

    @Test
    void anAudienceKnowsWhatHappenedSinceTheBuild() {
        send(service, "{'user_id': 't4', 'item_id': 'tent4', 'type': 'purchase'}");
        send(service, "{'user_id': 't9', 'item_id': 'tent4', 'type': 'dislike'}");
        service.delete("/users/t14").expect(204);

        assertThat(audience("tent4/audience?limit=3")).containsExactlyInAnyOrder("t19", "t24", "t29");
        assertThat(audience("tent4/audience?include_seen=true")).contains("t4").doesNotContain("t9", "t14");

        service.put("/items/launch", Map.of("title", "Light trekking tent", "hidden", true))
                .expect(200);
        assertThat(audience("launch/audience?limit=20")).hasSize(20).allMatch(user -> user.startsWith("t"));
    }

    @Test
    void aMailingHasEachUsersListOfTheScenarioWithAttributes() {
        put(service, "rules", """
                {'limit': 2, 'attributes': ['brand', 'rank'], 'pins': [{'item_id': 'soap', 'position': 2}],
                 'filter': {'attributes__price__lte': {'$user': 'budget', 'default': 99},
                            'attributes__price__gte': {'$param': 'least'}}}""").expect(200);
        service.put("/users/subscriber", Map.of("attributes", Map.of("budget", 10)))
                .expect(200);

        List<JsonNode> rows = mailing("rules&param.least=0&attributes=price");
        assertThat(of("c3", rows)).map(row -> row.get("item_id").asText()).containsExactly("coffee3", "soap");
        assertThat(of("subscriber", rows))
                .map(row -> row.at("/attributes/price").asInt())
                .containsExactly(10, 10);
        assertThat(of(VISITOR, rows)).isEmpty();
        assertThat(of(VISITOR, mailing("rules&param.least=0&include_visitors=true")))
                .hasSize(2);

        CommandRun run = SERVER.command(
                "export",
                "recommendations",
                "--scenario",
                "rules",
                "--param",
                "least=0",
                "--attributes",
                "price",
                "--dry-run");
        assertThat(run.out().lines())
                .startsWith(
                        "user_id,rank,item_id,title,score,reason,because,recommendation_id,variant,brand,attributes__rank,price")
                .anyMatch(line -> line.matches("c3,2,soap,'=Soap,.*,,,'=Wash,a,11"));
    }

    @Test
    void aMailingThatCannotWorkIsRefusedBeforeAnyRow() {
        put(service, "about", "{'source': 'similar', 'filter': {'attributes__brand': {'$param': 'brand'}}}")
                .expect(200);
        String export = "/export/recommendations?";

        service.get(export + "scenario=nothing").expectProblem(404, "unknown_scenario");
        service.get(export + "scenario=about&param.brand=Camp").expectProblem(400, "invalid_request", "item_id");
        service.get(export + "scenario=about&item_id=tent0").expectProblem(400, "invalid_request", "brand");
        service.get(export + "scenario=about&genre=Bath").expectProblem(400, "invalid_request", "genre");
        service.get(export + "dry_run=true").expectProblem(400, "invalid_request", "needs a scenario");
        assertThat(of("c0", mailing("about&item_id=tent0&param.brand=Camp"))).hasSize(4);
    }

    @Test
    void aMailEarnsDaysLaterForItsUserOrAVisitorAndForNobodyElse() {
        put(service, "mail", "{'limit': 1, 'exclude_events': {}, 'pins': [{'item_id': 'soap', 'position': 1}]}")
                .expect(200);
        send(service, "{'user_id': 'reader', 'item_id': 'tent1', 'type': 'view'}");
        assertThat(mailing("mail&dry_run=true"))
                .allMatch(row -> row.get("recommendation_id").isNull());
        LocalDate sent = LocalDate.ofInstant(SERVER.clock().instant(), ZoneOffset.UTC);
        List<JsonNode> rows = mailing("mail");
        String id = of("reader", rows).get(0).get("recommendation_id").asText();
        assertThat(rows).map(row -> row.get("recommendation_id")).doesNotHaveDuplicates();
        String click = "{'user_id': '%s', 'item_id': 'soap', 'type': 'click', 'recommendation_id': '%s'}";

        SERVER.clock().advance(Duration.ofDays(10));
        send(service, click.replace("click", "impression"), "reader", id);
        send(service, click, "reader", id);
        send(service, click, "kv_" + "f".repeat(32), id);
        send(service, click, "other", id);
        send(service, "{'user_id': 'reader', 'item_id': 'soap', 'type': 'purchase', 'value': 7}");
        SERVER.clock().advance(Duration.ofDays(21));
        send(service, click, "kv_" + "e".repeat(32), id);

        assertThat(totals("mail", sent).toString())
                .isEqualTo(json(
                        "{'lists':%d,'impressions':1,'clicks':2,'carts':0,'purchases':1,'revenue':7}", rows.size()));
    }

    @Test
    void aMailingEnrolsItsUsersInTheVariantsThatTheirPagesGet() throws SQLException {
        put(service, "tested", "{'limit': 1}").expect(200);
        service.put("/experiments/longer", json("""
                        {'scenario': 'tested', 'metric': 'click', 'variants': {'control': {}, 'long': {'limit': 2}}}""")).expect(200);
        mailing("tested&dry_run=true");
        assertThat(SERVER.count("experiment_users")).isZero();

        List<JsonNode> rows = mailing("tested");

        long users = rows.stream().map(row -> row.get("user_id")).distinct().count();
        await().until(() -> SERVER.count("experiment_users") == users);
        assertThat(rows).map(row -> row.get("variant").asText()).contains("control", "long");
        for (String user : List.of("c0", "c1", "t0", "t1")) {
            JsonNode page =
                    service.get("/scenarios/tested/items?user_id=" + user).json();
            assertThat(of(user, rows))
                    .hasSameSizeAs(page.get("items"))
                    .allMatch(row -> row.get("variant").equals(page.get("variant")));
        }
    }

    @Test
    void aReminderHoldsOnlyWhatIsDue() {
        put(service, "reorder", "{'source': 'again', 'due': true}").expect(200);
        Map<String, List<Integer>> daysAgo =
                Map.of("coffee2", List.of(60, 40, 20), "coffee3", List.of(42, 22, 2), "tent2", List.of(90));
        daysAgo.forEach((item, days) -> days.forEach(ago -> send(
                service,
                "{'user_id': 'regular', 'item_id': '%s', 'type': 'purchase', 'timestamp': '%s'}",
                item,
                SERVER.clock().instant().minus(Duration.ofDays(ago)))));

        assertThat(mailing("reorder"))
                .map(row ->
                        row.get("user_id").asText() + " " + row.get("item_id").asText())
                .containsExactly("regular coffee2");
        put(service, "wrong", "{'due': true}").expectProblem(400, "invalid_scenario");
    }
}
