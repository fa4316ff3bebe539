package dev.kindred.standalone.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A marketplace of two shops, whose customers buy from both. Every id, title and genre of the second has "rival" in it. */
class KeyFiltersTest {
    private static final int EACH = 12;
    private static final Map<String, String> ACME = Map.of("attributes__shop", "acme");
    private static final Map<String, String> RIVAL = Map.of("attributes__shop", "rival");

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    private static Client backend;
    private static Client page;
    private static Client visitor;
    private static String visitorId;

    @BeforeAll
    static void stock() {
        Client service = SERVER.service();
        List<Object> items = new ArrayList<>();
        List<Object> purchases = new ArrayList<>();
        for (String shop : List.of("acme", "rival")) {
            IntStream.range(0, EACH).forEach(i -> items.add(item(shop + "-" + i, shop)));
            for (int i = 0; i < 10 * EACH; i++) {
                String itemId = shop + "-" + (i / 3 + i % 3) % EACH;
                purchases.add(Map.of("user_id", "u" + i / 3, "item_id", itemId, "order_id", "o" + i / 3));
            }
        }
        service.post("/items", items).expect(200);
        service.post("/feedback", purchases).expect(200);
        service.patch("/items/rival-5", "{\"attributes\": {\"aliases\": [\"sku-5\"]}}")
                .expect(200);
        service.put("/attributes/shop", Map.of("visibility", "private")).expect(200);
        service.put("/scenarios/home", """
                {"limit": 20, "explore": 0.2, "pins": [{"item_id": "rival-7", "position": 1}],
                 "quotas": [{"filter": {"attributes__shop": "rival"}, "at_least": 2}]}""").expect(200);
        service.put("/scenarios/beside", Map.of("source", "similar")).expect(200);
        Shop.rebuild(service);

        backend = SERVER.bearer(
                create(ACME, "recommend", "catalog", "events").get("key").asText());
        page = SERVER.bearer(create(ACME, "browser").get("key").asText());
        JsonNode tokens = page.post("/auth/visitors", null).json();
        visitorId = tokens.get("user_id").asText();
        visitor = SERVER.bearer(tokens.get("access_token").asText());
        Shop.like(service, visitorId, "rival-0", "rival-1", "acme-1");
        service.post("/feedback", Map.of("user_id", visitorId, "item_id", "rival-2", "type", "view"))
                .expect(200);
        service.post("/feedback", Map.of("user_id", visitorId, "item_id", "acme-9", "type", "view"))
                .expect(200);
    }

    /** The service asks first, so its list is in the cache, and shows that there was something to keep back. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "/popular?limit=20",
                "/trending?limit=20",
                "/latest?limit=20",
                "/items/acme-0/similar?limit=20",
                "/items/acme-0/together?limit=20",
                "/recommend/ME?limit=20",
                "/recommend/ME/values/genres",
                "/users/ME/again",
                "/users/ME/recent",
                "/scenarios/home/items?user_id=ME",
                "/scenarios/beside/items?item_id=acme-0&limit=20",
                "/rows?scenario=beside&scenario=home&item_id=acme-0&user_id=ME",
                "/search?q=lamp&facets=genres&user_id=ME",
                "/search?facets=genres",
                "/search/suggest?q=lam&limit=20",
                "/items",
                "/genres"
            })
    void noAnswerNamesAnotherShopsItem(String route) {
        String path = route.replace("ME", visitorId);

        assertThat(SERVER.service().get(path).expect(200).text()).contains("rival");
        for (Client caller : List.of(backend, visitor)) {
            assertThat(caller.get(path).expect(200).text()).contains("acme").doesNotContain("rival");
        }
    }

    @Test
    void aHistoryInAnotherShopShapesTheListButIsNotNamed() {
        String onlyAcme = "/recommend/" + visitorId + "?filter=" + encoded(ACME);
        Response filteredByRequest = SERVER.service().get(onlyAcme);
        Response filteredByKey = visitor.get("/recommend");

        assertThat(filteredByRequest.json().findValues("because").toString()).contains("rival");
        assertThat(filteredByKey.itemIds()).isEqualTo(filteredByRequest.itemIds());
        assertThat(filteredByKey.text()).doesNotContain("rival");
        assertThat(visitor.get("/recommend").header("X-Cache")).isEqualTo("hit");
        for (String history : List.of("/events", "/feedback")) {
            assertThat(visitor.get("/users/" + visitorId + history).text())
                    .contains("rival-0", "Lamp acme")
                    .doesNotContain("Lamp rival");
        }
    }

    @Test
    void countsCorrectionsAndExportsKnowOnlyTheKeysItems() {
        assertThat(page.get("/items?count=true").json().get("count").asInt()).isEqualTo(EACH);
        assertThat(page.get("/search?q=lamp").json().get("total").asInt()).isEqualTo(EACH);
        assertThat(SERVER.service().get("/search?q=rivall").json().get("total").asInt())
                .isEqualTo(EACH);
        assertThat(page.get("/search?q=rivall").json().has("corrected")).isFalse();
        assertThat(page.get("/search/suggest?q=riv").text()).doesNotContain("rival");
        assertThat(page.get("/rows?scenario=home&new_visitor=true").text())
                .contains("acme-0")
                .doesNotContain("rival");
        assertThat(backend.get("/popular?filter=" + encoded(RIVAL)).itemIds()).isEmpty();
        assertThat(backend.get("/items?filter=" + encoded(RIVAL)).itemIds()).isEmpty();
        page.get("/items?filter=" + encoded(ACME)).expect(403);

        Response export = backend.get("/export/items?format=jsonl").expect(200);
        assertThat(export.text().lines()).hasSize(EACH).noneMatch(line -> line.contains("rival"));
        assertThat(export.header("X-Estimated-Rows")).isNull();
    }

    @Test
    void anotherShopsItemIsAsUnknownAsOneThatDoesNotExist() {
        for (String route :
                List.of("/items/ID", "/items/ID/similar", "/items/ID/together", "/scenarios/beside/items?item_id=ID")) {
            for (String itemId : List.of("rival-0", "sku-5")) {
                assertThat(detailOf404(backend, route, itemId)).isEqualTo(detailOf404(SERVER.service(), route, "none"));
            }
        }
        assertSameList("/together", "item_ids", List.of("rival-3", "acme-0"), List.of("acme-0"));
        assertSameList("/recommend", "history", List.of("rival-3"), List.of("none"));

        SERVER.service().put("/items/late", item("late", "rival")).expect(200);
        Response ranked = visitor.post("/rank", Map.of("item_ids", List.of("late", "sku-5", "acme-3")));
        SERVER.service().delete("/items/late").expect(204);
        assertThat(ranked.itemIds()).containsExactly("acme-3", "late", "sku-5");
        assertThat(ranked.text()).doesNotContain("rival");
    }

    @Test
    void aKeyForAFewItemsJoinsOtherFiltersAndKeepsThePageOfItsHiddenItem() {
        Map<String, ?> few = Map.of("item_id__in", List.of("acme-4", "acme-5", "rival-4"));
        Client key = SERVER.bearer(create(few, "recommend").get("key").asText());

        assertThat(key.get("/popular?filter=" + encoded(ACME)).itemIds()).containsExactlyInAnyOrder("acme-4", "acme-5");
        SERVER.service().put("/items/acme-4/block", Map.of()).expect(204);
        Response ofFew = key.get("/scenarios/beside/items?item_id=acme-4");
        Response ofShop = page.get("/scenarios/beside/items?item_id=acme-4");
        SERVER.service().delete("/items/acme-4/block").expect(204);

        assertThat(ofFew.itemIds()).containsExactlyInAnyOrder("acme-5", "rival-4");
        assertThat(List.of(ofFew, ofShop)).allMatch(list -> list.text().contains("\"strategy\":\"hybrid\""));
    }

    @Test
    void aKeyWritesItsOwnItemsAndNoOthers() {
        JsonNode theirs = SERVER.service().get("/items/rival-0").json();
        Map<String, List<String>> both = Map.of("item_ids", List.of("rival-0", "fresh"));

        backend.post("/items", List.of(item("fresh", "acme"), item("rival-0", "acme")))
                .expectProblem(403, "forbidden", "rival-0", "is taken");
        backend.put("/items/fresh", item("fresh", "rival")).expectProblem(403, "forbidden", "would be outside");
        SERVER.service().get("/items/fresh").expect(404);
        backend.post("/feedback", Map.of("user_id", "early", "item_id", "fresh", "type", "view"))
                .expect(200);
        backend.put("/items/fresh", item("fresh", "acme")).expect(200);
        backend.patch("/items/fresh", Map.of("attributes", Map.of("shop", "rival")))
                .expect(403);
        backend.patch("/items/fresh", Map.of("title", "Mine")).expect(200);
        backend.patch("/items/rival-0", Map.of("title", "Mine")).expect(404);
        backend.put("/items/rival-0/block", Map.of()).expect(404);
        backend.delete("/items/rival-0").expect(404);
        assertThat(backend.post("/items/block", both).json().get("changed").asInt())
                .isOne();
        assertThat(backend.post("/items/delete", both).json().get("deleted").asInt())
                .isOne();
        backend.post("/import/items", "item_id,title\nrival-0,Mine\n").expectProblem(403, "forbidden", "filter");
        backend.post("/import/feedback", "user_id,item_id\nu0,rival-0\n").expectProblem(403, "forbidden", "filter");
        backend.get("/attributes").expectProblem(403, "forbidden", "filter");

        assertThat(SERVER.service().get("/items/rival-0").json()).isEqualTo(theirs);
    }

    @Test
    void aKeyMergesAVisitorByTokenButCannotTakeACustomersHistory() {
        JsonNode guest = page.post("/auth/visitors", null).json();
        Shop.like(SERVER.service(), "customer", "rival-3");
        Shop.like(SERVER.service(), guest.get("user_id").asText(), "acme-3");

        backend.post("/users/" + visitorId + "/merge", Map.of("from_user_id", "customer"))
                .expectProblem(403, "forbidden", "from_token");
        Response identified = backend.post("/v1/identify", Map.of("anonymousId", "customer", "userId", "other"));
        backend.post(
                        "/users/customer/merge",
                        Map.of("from_token", guest.get("access_token").asText()))
                .expect(200);

        assertThat(identified.json().at("/reasons/0/reason").asText()).isEqualTo("not_allowed");
        assertThat(SERVER.service().get("/users/customer/events").itemIds())
                .containsExactlyInAnyOrder("rival-3", "acme-3");
    }

    @Test
    void aChangedFilterOrItemShowsAtOnceAndEndsStreams() throws IOException {
        JsonNode made = create(ACME, "recommend");
        String path = "/keys/" + made.get("key_id").asText();
        Client key = SERVER.bearer(made.get("key").asText());
        String top = key.get("/recommend/u0").itemIds().get(0);
        SERVER.service()
                .patch("/items/" + top, Map.of("attributes", Map.of("shop", "sold")))
                .expect(200);
        assertThat(key.get("/recommend/u0").itemIds()).doesNotContain(top);
        SERVER.service()
                .patch("/items/" + top, Map.of("attributes", Map.of("shop", "acme")))
                .expect(200);
        HttpResponse<InputStream> stream =
                Client.exchange(key.request("/recommend/u0/stream").build(), HttpResponse.BodyHandlers.ofInputStream());

        SERVER.service().patch(path, Map.of("filter", RIVAL)).expect(200);

        assertThat(new String(stream.body().readAllBytes(), UTF_8))
                .contains("acme")
                .doesNotContain("rival");
        assertThat(SERVER.service()
                        .patch(path, Map.of("name", "renamed"))
                        .json()
                        .get("filter"))
                .hasToString(Json.writeString(RIVAL));
        assertThat(key.get("/recommend/u0").text()).contains("rival").doesNotContain("acme");
        SERVER.service().patch(path, "{\"filter\": null}").expect(200);
        assertThat(key.get("/recommend/u0?limit=20").text()).contains("rival", "acme");
        assertThat(Probes.each(AccountHolder.admin(SERVER).get("/auth/events?type=key_changed"), "reason"))
                .anyMatch(reason -> reason.contains("set the filter") && reason.contains("rival"))
                .anyMatch(reason -> reason.endsWith("removed the filter"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            browser | {"attributes__shop": {"$param": "shop"}} | invalid_filter  | $param
            browser | {"not": {"title": {"$user": "name"}}}    | invalid_filter  | $user
            browser | {"title": {"$item": "title"}}            | invalid_filter  | $item
            browser | {"shop": "acme"}                         | invalid_filter  | names no field
            browser | "shop"                                   | invalid_filter  | must be a JSON object
            catalog | {"blocked": false}                       | invalid_filter  | blocked
            events  | {"title": "a"}                           | invalid_request | no effect
            reports | {"title": "a"}                           | invalid_request | scope reports
            """)
    void aFilterThatCannotHoldIsRefused(String scope, String filter, String code, String words) {
        String fresh = "{\"name\": \"k\", \"scopes\": [\"" + scope + "\"], \"filter\": " + filter + "}";
        String existing = "/keys/" + create(Map.of(), scope).get("key_id").asText();

        SERVER.service().post("/keys", fresh).expectProblem(400, code, words);
        SERVER.service().patch(existing, "{\"filter\": " + filter + "}").expectProblem(400, code, words);
    }

    @Test
    void whatAGatewayOfTheLastReleaseAsksNeverAdmitsAKeyWithAFilter() {
        Bus bus = SERVER.node().bus();
        AuthCalls.Credentials filtered = credentials(create(ACME, "browser"));
        AuthCalls.Credentials plain = credentials(create(Map.of(), "browser"));

        List.of(KeyCalls.VERIFY, AuthCalls.VERIFY).forEach(call -> {
            assertThat(bus.ask(call, plain).await().filter()).isNull();
            assertThatThrownBy(() -> bus.ask(call, filtered).await())
                    .isInstanceOfSatisfying(
                            Problem.class,
                            refusal -> assertThat(refusal.status()).isEqualTo(503));
        });
        assertThat(bus.ask(AuthCalls.RENEW, new AuthCalls.Renewal(List.of(filtered, plain)))
                        .await()
                        .outcomes())
                .map(outcome -> outcome.verdict() != null)
                .containsExactly(false, true);
    }

    @Test
    void theCommandSetsShowsAndRemovesAFilter() {
        String filter = Json.writeString(ACME);
        Client key = SERVER.bearer(SERVER.command("key", "create", "k", "--scope", "catalog", "--filter", filter)
                .out()
                .strip());
        String id = SERVER.service()
                .get("/keys?limit=1")
                .json()
                .at("/items/0/key_id")
                .asText();

        assertThat(SERVER.command("key", "edit", id, "--name", "renamed").out()).contains(filter);
        assertThat(SERVER.command("key", "edit", id, "--filter", "").err()).contains("must be a JSON object");
        key.get("/items/rival-0").expect(404);
        assertThat(SERVER.command("key", "edit", id, "--no-filter").out()).doesNotContain(filter);
        key.get("/items/rival-0").expect(200);
    }

    /** Earlier events may still reach the counts between the two requests. */
    private static void assertSameList(String route, String field, List<String> some, List<String> others) {
        await().untilAsserted(() -> assertThat(
                        page.post(route, Map.of(field, some)).expect(200).json())
                .isEqualTo(page.post(route, Map.of(field, others)).json()));
    }

    private static String detailOf404(Client caller, String route, String itemId) {
        return caller.get(route.replace("ID", itemId))
                .expect(404)
                .body()
                .get("detail")
                .asText()
                .replace(itemId, "ID");
    }

    private static AuthCalls.Credentials credentials(JsonNode key) {
        return new AuthCalls.Credentials(
                AuthCalls.Carrier.BEARER, key.get("key").asText(), null, new ClientAddress("127.0.0.1", "127.0.0.1"));
    }

    private static Map<String, ?> item(String itemId, String shop) {
        return Map.of(
                "item_id",
                itemId,
                "title",
                "Lamp " + shop,
                "genres",
                List.of("By " + shop),
                "attributes",
                Map.of("shop", shop));
    }

    private static JsonNode create(Map<String, ?> filter, String... scopes) {
        return SERVER.service()
                .post("/keys", Map.of("name", "shop", "scopes", scopes, "filter", filter))
                .expect(201)
                .json();
    }

    private static String encoded(Map<String, String> filter) {
        return URLEncoder.encode(Json.writeString(filter), UTF_8);
    }
}
