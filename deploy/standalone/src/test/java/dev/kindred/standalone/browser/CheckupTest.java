package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Each test gives a healthy shop one kind of fault, and leaves it mended. */
class CheckupTest {
    private static final int PRODUCTS = 30;
    private static final int CUSTOMERS = 24;

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static Client service;

    @BeforeAll
    static void openTheShop() {
        service = SERVER.service();
        assertThat(service.get("/checkup").body().get("findings"))
                .as("of an empty shop")
                .isEmpty();
        List<String> lookalikes = List.of("POSTAGE STAMP MUG", "Coffee", "Shipping container toy", "Carriage");
        service.post(
                        "/items",
                        IntStream.range(0, PRODUCTS)
                                .mapToObj(i ->
                                        product("p" + i, i < lookalikes.size() ? lookalikes.get(i) : "Product " + i))
                                .toList())
                .expect(200);
        order(i -> Map.of("item_id", "p" + i % 4, "value", 5));
        order(i -> Map.of("item_id", "p" + (4 + i), "value", 10, "quantity", 2));
        Shop.rebuild(service);
    }

    @Test
    void aHealthyShopHasNoFindingAndItsCheckupEnrolsAndCountsNobody() throws SQLException {
        service.put("/scenarios/home", """
                {"pins": [{"item_id": "p1", "position": 1}], "quotas": [{"attribute": "genres", "at_most": 3}]}""").expect(200);
        service.put("/scenarios/by-price", """
                {"filter": {"attributes__price__lte": {"$param": "most"}}}""").expect(200);
        service.put("/experiments/trial", """
                {"scenario": "home", "metric": "click", "variants": {"control": {}, "plain": {"source": "popular"}}}""").expect(200);

        assertThat(service.get("/checkup").text()).isEqualTo("{\"findings\":[],\"notes\":[],\"complete\":true}");
        assertThat(SERVER.command("checkup").out()).isEqualToIgnoringNewLines("Nothing to mend.");
        assertThat(service.get("/scenarios/home/report")
                        .body()
                        .at("/totals/lists")
                        .asInt(-1))
                .isZero();
        try (Connection database = SERVER.connect(Role.RECOMMENDER);
                Statement query = database.createStatement()) {
            assertThat(query.executeQuery("SELECT FROM experiment_users").next())
                    .isFalse();
        }
    }

    @Test
    void chargesAreFoundByTheirNamesAndByTheirOrdersAndNoImportUnblocksThem() {
        List<Object> charges = List.of(
                product("x1", "Frais d'expédition"),
                product("x2", "送料"),
                Map.of("item_id", "x3", "title", "Usafirishaji", "attributes", Map.of("price", 1)));
        service.post("/items", charges).expect(200);
        order(i -> Map.of("item_id", "x1", "value", 4));
        order(i -> Map.of("item_id", "x3", "value", 1 + i));
        Shop.rebuild(service);

        List<JsonNode> found = findings("not_a_product");
        assertThat(found).extracting(CheckupTest::itemIds).containsExactly(List.of("x1", "x2"), List.of("x3"));
        assertThat(found.get(0).get("detail").asText()).contains("Shown in", "sampled lists");
        assertThat(SERVER.command("checkup").out())
                .contains(
                        "not_a_product: Postage, fees",
                        "Usafirishaji",
                        "Block 2 items: POST /items/block",
                        "3 findings.");
        assertThat(SERVER.command("checkup", "--json").out()).contains("\"item_ids\":[\"x1\",\"x2\"]");

        found.forEach(finding -> send(finding.at("/fix/request")));
        service.post("/import/items", charges).expect(200);
        expectNoFinding();
        assertThat(service.get("/popular?limit=100").itemIds()).contains("p0").doesNotContain("x1", "x2", "x3");
    }

    @Test
    void onlyItemsOnOfferAreMissedForATitleAnImageOrAPrice() {
        service.post("/items", """
                [{"item_id": "g1", "title": " ", "attributes": {"price": 0, "image_url": "/g1.png"}},
                 {"item_id": "g2", "title": "No image", "attributes": {"price": 1, "image_url": ""}},
                 {"item_id": "g3", "title": "No price", "attributes": {"image_url": "/g3.png"}},
                 {"item_id": "g4", "hidden": true},
                 {"item_id": "g5", "attributes": {"expires_at": "2001-01-01"}}]""").expect(200);

        List<JsonNode> found = Stream.of("missing_title", "missing_image", "missing_price")
                .map(CheckupTest::only)
                .toList();

        assertThat(found).extracting(CheckupTest::itemIds).containsExactly(List.of("g1"), List.of("g2"), List.of("g3"));
        found.forEach(finding -> send(finding.at("/fix/request")));
        expectNoFinding();
    }

    @Test
    void anUnknownItemThatWasDeletedComesBackWithItsEventsOrAsAnAlias() {
        Shop.like(service, "c1", "late", "SKU-9");

        JsonNode finding = only("unknown_items");
        assertThat(itemIds(finding)).containsExactlyInAnyOrder("late", "SKU-9");
        send(finding.at("/fix/request"));
        Shop.like(service, "c2", "late");
        expectNoFinding();

        service.post("/items", List.of(product("late", "Late arrival"))).expect(200);
        service.patch("/items/p9", "{\"attributes\": {\"aliases\": [\"SKU-9\"]}}")
                .expect(200);
        assertThat(service.get("/items/late").body().has("withheld")).isFalse();
        BROWSER.eventually(
                () -> assertThat(service.get("/users/c1/events").itemIds()).contains("late", "p9"));
    }

    @Test
    void aBotIsErasedAndAWholesaleBuyerIsNot() {
        Instant start = SERVER.clock().instant().minus(Duration.ofHours(1));
        service.post(
                        "/feedback",
                        IntStream.range(0, 600)
                                .boxed()
                                .flatMap(i -> Stream.of(
                                        Map.of(
                                                "user_id",
                                                "crawler 1/2",
                                                "item_id",
                                                "p" + i % PRODUCTS,
                                                "type",
                                                "view",
                                                "timestamp",
                                                start.plusSeconds(i)),
                                        Map.of(
                                                "user_id",
                                                "wholesaler",
                                                "item_id",
                                                "p" + i % PRODUCTS,
                                                "order_id",
                                                "w" + i / PRODUCTS,
                                                "timestamp",
                                                start)))
                                .toList())
                .expect(200);

        JsonNode finding = only("bot_user");

        assertThat(finding.get("user_id").asText()).isEqualTo("crawler 1/2");
        assertThat(AccountHolder.of(SERVER, "viewer")
                        .client()
                        .get("/checkup")
                        .json()
                        .get("findings"))
                .as("a viewer sees no user")
                .isEmpty();
        send(finding.at("/fix/request"));
        expectNoFinding();
    }

    @Test
    void aTypeOfEventThatStoppedIsFoundUntilItIsBack() {
        Instant last = SERVER.clock().instant().minus(Duration.ofDays(6));
        service.post(
                        "/feedback",
                        IntStream.range(0, 40)
                                .mapToObj(i -> Map.of(
                                        "user_id",
                                        "c" + i % CUSTOMERS,
                                        "item_id",
                                        "p1",
                                        "type",
                                        "cart",
                                        "timestamp",
                                        last.minus(Duration.ofHours(6L * i))))
                                .toList())
                .expect(200);

        assertThat(only("silent_source").get("detail").asText())
                .contains("'cart'")
                .doesNotContain("purchase");

        service.post("/feedback", Map.of("user_id", "c1", "item_id", "p2", "type", "cart"))
                .expect(200);
        expectNoFinding();
    }

    @Test
    void aShopWhoseWebhooksAreRefusedIsFound() {
        service.put("/connections/shop", Map.of("kind", "shopify", "secret", "the-right-secret-0123456789"))
                .expect(200);
        expectNoFinding();
        SERVER.anonymous()
                .header("X-Shopify-Topic", "products/update")
                .header("X-Shopify-Hmac-Sha256", "c2lnbmVkIHdpdGggYW5vdGhlciBzZWNyZXQ=")
                .post("/connections/shop/webhook", "{}")
                .expect(401);

        assertThat(only("silent_source").get("connection").asText()).isEqualTo("shop");
        service.delete("/connections/shop").expect(204);
    }

    @Test
    void theFixOfARuleCanBeUndoneAndOverwritesNobodysEdit() {
        service.put("/items/soon", "{\"attributes\": {\"published_at\": \"2999-01-01\"}}")
                .expect(200);
        service.put("/scenarios/offers", """
                {"pins": [{"item_id": "soon", "position": 1}, {"item_id": "typo", "position": 2}],
                 "quotas": [{"filter": {"genres": "Garden"}, "at_least": 2}]}""").expect(200);
        JsonNode pin = only("idle_pin");
        JsonNode stale = only("idle_quota").at("/fix/request");
        assertThat(itemIds(pin)).containsExactly("typo");

        send(pin.at("/fix/request"));
        service.put(stale.get("path").asText(), stale.get("body")).expectProblem(409, "version_conflict");
        send(pin.at("/fix/undo"));
        send(only("idle_pin").at("/fix/request"));
        send(only("idle_quota").at("/fix/request"));

        expectNoFinding();
        assertThat(service.get("/scenarios/offers").body().findValuesAsText("item_id"))
                .containsExactly("soon");
    }

    @Test
    void theOverviewAsksBeforeAFixAndCanUndoIt() {
        service.post("/items", List.of(product("<b>x</b>", "Postage"))).expect(200);
        BROWSER.openAs(AccountHolder.of(SERVER, "admin"), "/console/#/overview");
        BROWSER.expectText(".finding", "Not products");
        BROWSER.expectToFitAPhone();

        BROWSER.press("Block 1 item");
        BROWSER.expectText("dialog", "no import or webhook brings it back");
        assertThat(service.get("/items/%3Cb%3Ex%3C%2Fb%3E").body().has("blocked"))
                .isFalse();
        BROWSER.click("dialog .primary");
        BROWSER.expectText(".checkup", "All clear");

        BROWSER.press("Undo");
        BROWSER.expectText(".finding", "Postage");
        BROWSER.press("See the items");
        BROWSER.expectCount("tbody tr", 1);
        service.post("/items/delete", Map.of("item_ids", List.of("<b>x</b>"))).expect(200);
    }

    @Test
    void blockingManyItemsCountsWhatChangedAndPassesOverTheRest() {
        Object chosen = Map.of("item_ids", List.of("p28", "p29", "p29", "nothing"));

        assertThat(service.post("/items/block", chosen).text()).isEqualTo("{\"changed\":2}");
        assertThat(service.post("/items/block", chosen).text()).isEqualTo("{\"changed\":0}");
        assertThat(service.get("/items/p28").body().get("blocked").asBoolean()).isTrue();
        assertThat(service.post("/items/unblock", chosen).text()).isEqualTo("{\"changed\":2}");
        service.post("/items/block", "{}").expectProblem(400, "invalid_request", "item_ids");
    }

    private static Object product(String id, String title) {
        return Map.of(
                "item_id",
                id,
                "title",
                title,
                "genres",
                List.of("Home"),
                "attributes",
                Map.of("price", 5, "image_url", "/image.png"));
    }

    /** Adds a line to each customer's one order. */
    private static void order(IntFunction<Map<String, Object>> line) {
        List<Object> lines = new ArrayList<>();
        for (int i = 0; i < CUSTOMERS; i++) {
            Map<String, Object> event = new HashMap<>(line.apply(i));
            event.putAll(Map.of("user_id", "c" + i, "order_id", "o" + i, "timestamp", "2024-03-04T10:00:00Z"));
            lines.add(event);
        }
        service.post("/feedback", lines).expect(200);
    }

    private static List<JsonNode> findings(String code) {
        return service.get("/checkup")
                .body()
                .get("findings")
                .valueStream()
                .filter(finding -> finding.get("code").asText().equals(code))
                .toList();
    }

    private static JsonNode only(String code) {
        List<JsonNode> found = findings(code);
        assertThat(found).as(code).hasSize(1);
        return found.get(0);
    }

    private static void expectNoFinding() {
        assertThat(service.get("/checkup").body().get("findings")).isEmpty();
    }

    private static List<String> itemIds(JsonNode finding) {
        return finding.get("item_ids").valueStream().map(JsonNode::asText).toList();
    }

    private static void send(JsonNode request) {
        String path = request.get("path").asText();
        Response answer = request.has("body")
                ? service.send(request.get("method").asText(), path, request.get("body"))
                : service.delete(path);
        assertThat(answer.status()).as(answer.text()).isBetween(200, 204);
    }
}
