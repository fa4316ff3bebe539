package dev.kindred.standalone.scenario;

import static dev.kindred.standalone.scenario.Store.json;
import static dev.kindred.standalone.scenario.Store.put;
import static dev.kindred.standalone.scenario.Store.send;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Several scenarios as one page. */
class RowsTest {
    private static final int NEW_VISITORS = 3;
    private static final String ORIGIN = "https://shop.example";

    @RegisterExtension
    static final TestServer SERVER = new TestServer()
            .with("GLOBAL_CACHE_TTL", "365d")
            .with("TRUSTED_PROXIES", "127.0.0.1")
            .with("NEW_VISITORS_PER_MINUTE", Integer.toString(NEW_VISITORS));

    private static Client service;
    private static String browserKey;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Store.stock(service);
        put(service, "home", "{'limit': 8}").expect(200);
        put(service, "top", "{'source': 'popular', 'limit': 8}").expect(200);
        put(service, "like", "{'source': 'similar', 'limit': 8}").expect(200);
        put(service, "brand", "{'filter': {'attributes__brand': {'$param': 'brand'}}}")
                .expect(200);
        browserKey = service.post("/keys", json("{'name': 'site', 'scopes': ['browser'], 'origins': ['%s']}", ORIGIN))
                .json()
                .get("key")
                .asText();
    }

    private static Client browser(String address) {
        return SERVER.bearer(browserKey).header("X-Forwarded-For", address);
    }

    private static JsonNode rows(String query) {
        return service.get("/rows?" + query).json().get("rows");
    }

    private static List<String> ids(JsonNode row) {
        return row.get("items")
                .valueStream()
                .map(item -> item.get("item_id").asText())
                .toList();
    }

    private static Stream<Integer> groups(JsonNode row) {
        return ids(row).stream().map(id -> Store.numberOf(id) / 2).distinct();
    }

    private static double historyReads() {
        return Shop.metric(service, "kindred_history_reads_total");
    }

    @Test
    void noItemOrGroupIsInTwoRowsAndTheFirstRowIsWhatItWouldBeAlone() {
        for (int buyer = 0; buyer < Store.BUYERS; buyer += 4) {
            String who = "user_id=b" + buyer + "&item_id=i" + buyer;

            JsonNode rows = rows("scenario=home&scenario=top&scenario=like&scenario=home&" + who);

            assertThat(rows).hasSize(4).allMatch(row -> row.get("items").size() == 8);
            assertThat(rows.valueStream().flatMap(RowsTest::groups)).doesNotHaveDuplicates();
            assertThat(rows.get(0).get("items"))
                    .isEqualTo(
                            service.get("/scenarios/home/items?" + who).json().get("items"));
        }
    }

    @Test
    void aPageReadsTheHistoryOnce() {
        double before = historyReads();

        rows("user_id=b1&scenario=home&scenario=top&scenario=home");

        assertThat(historyReads() - before).isEqualTo(1);
    }

    @Test
    void aRowsOwnParameterTakesThePlaceOfTheSharedOne() {
        JsonNode rows = rows("scenario=brand&scenario=brand&scenario=like&limit=3&param.brand=brand-1"
                + "&row.1.param.brand=brand-2&row.1.limit=5&row.1.attributes=price&row.2.item_id=i4");

        assertThat(ids(rows.get(0))).hasSize(3).map(Store::brandOf).containsOnly("brand-1");
        assertThat(ids(rows.get(1))).hasSize(5).map(Store::brandOf).containsOnly("brand-2");
        assertThat(ids(rows.get(2))).hasSize(3).doesNotContain("i4");
        assertThat(rows.get(0).findValues("price")).isEmpty();
        assertThat(rows.get(1).findValues("price")).hasSize(5);
    }

    @Test
    void aRowGoesOnFromItsOwnCursorAndLeavesOutWhatThePageShows() {
        JsonNode first = rows("scenario=top&scenario=top");
        String shown = String.join("&exclude=", ids(first.get(0)));
        String cursor = first.get(1).get("next_cursor").asText();

        JsonNode more = rows("scenario=top&row.0.cursor=" + cursor + "&exclude=" + shown + "&exclude=unknown")
                .get(0);

        assertThat(ids(more)).hasSize(8).doesNotContainAnyElementsOf(ids(first.get(1)));
        assertThat(groups(more))
                .doesNotContainAnyElementsOf(groups(first.get(0)).toList());
    }

    @Test
    void aPinStaysWithTheFirstRowThatCanShowIt() {
        String best = ids(rows("scenario=top").get(0)).get(0);
        String pin = "{'source': 'latest', 'limit': 3, 'pins': [{'item_id': '%s', 'position': %d}], 'filter': %s}";
        put(service, "promised", pin, best, 2, "{'attributes__price__gt': 0}").expect(200);
        put(service, "beyond", pin, best, 4, "{'attributes__price__gt': 0}").expect(200);
        put(service, "filtered", pin, best, 2, "{'attributes__price__gt': 120}").expect(200);

        JsonNode rows = rows("scenario=top&scenario=promised&scenario=promised");

        assertThat(ids(rows.get(0))).hasSize(8).doesNotContain(best);
        assertThat(ids(rows.get(1))).element(1).isEqualTo(best);
        assertThat(ids(rows.get(2))).hasSize(3).doesNotContain(best);
        assertThat(ids(rows("scenario=top&scenario=beyond&scenario=filtered").get(0)))
                .startsWith(best);
    }

    @Test
    void aRowThatCannotBeMadeSaysWhyAndTheOthersAreMade() {
        JsonNode rows = rows("user_id=b2&scenario=gone&scenario=like&scenario=like&scenario=brand&scenario=top"
                + "&scenario=top&row.2.item_id=nothing&row.4.limit=many");

        assertThat(rows.valueStream().map(row -> row.at("/error/status").asInt()))
                .containsExactly(404, 400, 404, 400, 400, 0);
        assertThat(rows.at("/0/error/detail").asText()).contains("gone");
        assertThat(rows.at("/4/error/detail").asText()).contains("limit", "many");
        assertThat(ids(rows.get(5)))
                .isEqualTo(ids(rows("user_id=b2&scenario=top").get(0)));
        assertThat(rows("scenario=gone").at("/0/error/status").asInt()).isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            limit=3,                              invalid_request,   scenario is required
            scenario=top&limit=0,                 invalid_request,   limit
            scenario=top&scenario=top&cursor=x,   invalid_request,   row.0.cursor
            scenario=top&row.1.limit=3,           unknown_parameter, from 0 to 0
            scenario=top&row.0.user_id=b1,        unknown_parameter, row.0.user_id
            scenario=top&row.limit=3,             unknown_parameter, row.N.NAME
            scenario=top&row.99999999999.limit=3, unknown_parameter, row.N.NAME
            """)
    void aWrongRequestIsRefusedWhole(String query, String code, String words) {
        service.get("/rows?" + query).expectProblem(400, code, words);
    }

    @Test
    void aPageHasAtMostTwentyRows() {
        assertThat(rows("limit=1" + "&scenario=top".repeat(20))).hasSize(20);
        service.get("/rows?limit=1" + "&scenario=top".repeat(21)).expectProblem(413, "too_large", "scenario", "20");
    }

    @Test
    void eachRowHasItsOwnReportAndExperiment() throws SQLException {
        for (String name : List.of("left", "right")) {
            put(service, name, "{'limit': 2}").expect(200);
            String variants = "{'control': {}, 'other': {'source': 'popular'}}";
            service.put(
                            "/experiments/" + name,
                            json("{'scenario': '%s', 'metric': 'click', 'variants': %s}", name, variants))
                    .expect(200);
        }

        JsonNode rows = rows("user_id=tested&scenario=left&scenario=right&scenario=right");
        String id = rows.at("/1/recommendation_id").asText();
        send(
                service,
                "{'user_id': 'tested', 'item_id': '%s', 'type': 'click', 'recommendation_id': '%s'}",
                ids(rows.get(1)).get(0),
                id);
        SERVER.awaitReports();

        assertThat(SERVER.count("experiment_users WHERE user_id = 'tested'")).isEqualTo(2);
        assertThat(rows("user_id=tested&scenario=right&scenario=left").findValuesAsText("variant"))
                .containsExactly(
                        rows.at("/1/variant").asText(), rows.at("/0/variant").asText());
        assertThat(service.get("/scenarios/left/report")
                        .json()
                        .at("/totals/clicks")
                        .asInt())
                .isZero();
        assertThat(service.get("/scenarios/right/report")
                        .json()
                        .at("/totals/clicks")
                        .asInt())
                .isOne();
    }

    @Test
    void eachRowCountsImpressionsOnlyAsFarBackAsItsOwnRuleReaches() {
        String rotating = "{'filter': {'item_id': '%s'}, 'rotation': {'after_impressions': 2, 'within': '%s'}}";
        put(service, "daily", rotating, "i10", "1d").expect(200);
        put(service, "weekly", rotating, "i20", "7d").expect(200);
        for (int hours : List.of(1, 48)) {
            for (String item : List.of("i10", "i20")) {
                String time =
                        SERVER.clock().instant().minus(Duration.ofHours(hours)).toString();
                send(
                        service,
                        "{'user_id': 'bored', 'item_id': '%s', 'type': 'impression', 'timestamp': '%s'}",
                        item,
                        time);
            }
        }

        JsonNode rows = rows("user_id=bored&scenario=daily&scenario=weekly");

        assertThat(ids(rows.get(0))).containsExactly("i10");
        assertThat(ids(rows.get(1))).isEmpty();
    }

    @Test
    void usersWhoseReadsShareAStatementEachGetTheirOwnImpressions() {
        String rules = "{'filter': {'item_id__in': ['i10', 'i20']}%s}";
        put(service, "resting", rules, ", 'rotation': {'after_impressions': 1, 'within': '1d'}")
                .expect(200);
        put(service, "restless", rules, "").expect(200);
        List<String> items = List.of("i10", "i20");
        int users = 18;
        for (int user = 0; user < users; user++) {
            send(service, "{'user_id': 'crowd-%d', 'item_id': '%s', 'type': 'impression'}", user, items.get(user % 2));
        }

        List<CompletableFuture<List<String>>> lists = IntStream.range(0, users)
                .mapToObj(user -> "user_id=crowd-" + user + "&scenario=" + (user % 3 == 0 ? "restless" : "resting"))
                .map(query ->
                        CompletableFuture.supplyAsync(() -> ids(rows(query).get(0)), task -> new Thread(task).start()))
                .toList();

        for (int user = 0; user < users; user++) {
            assertThat(lists.get(user).join())
                    .containsExactlyInAnyOrderElementsOf(user % 3 == 0 ? items : List.of(items.get(1 - user % 2)));
        }
    }

    @Test
    void aViewedItemCountsLikeAStoredViewAndIsNotStored() throws SQLException {
        send(service, "{'user_id': 'looked', 'item_id': 'i31', 'type': 'view'}");
        List<String> stored = ids(rows("user_id=looked&scenario=home").get(0));

        assertThat(ids(rows("user_id=looking&scenario=home&viewed=i31").get(0)))
                .isEqualTo(stored)
                .isNotEqualTo(ids(rows("user_id=looking&scenario=home").get(0)));
        assertThat(ids(rows("user_id=looked&scenario=home&viewed=i31").get(0))).isEqualTo(stored);
        assertThat(ids(rows("scenario=top&limit=120&viewed=i31").get(0)))
                .contains("i30")
                .doesNotContain("i31");
        assertThat(SERVER.count("events WHERE user_id = 'looking'")).isZero();
    }

    @Test
    void aPageMayNameItemsByTheirAliases() {
        service.patch("/items/i50", json("{'attributes': {'aliases': ['SKU-50']}}"))
                .expect(200);
        String page = "user_id=aliased&scenario=like&scenario=home&row.0.item_id=%1$s&viewed=%1$s";

        assertThat(rows(page.formatted("SKU-50")).valueStream().map(RowsTest::ids))
                .containsExactlyElementsOf(rows(page.formatted("i50"))
                        .valueStream()
                        .map(RowsTest::ids)
                        .toList());
        assertThat(ids(rows("scenario=top&limit=120&exclude=SKU-50").get(0)))
                .isNotEmpty()
                .doesNotContain("i50", "i51");
    }

    @Test
    void aNewVisitorComesWithTheirRowsAndNoHistoryIsRead() {
        double before = historyReads();

        Response page = browser("192.0.2.1").header("Origin", ORIGIN).get("/rows?scenario=home&new_visitor=true");

        JsonNode visitor = page.json().get("visitor");
        JsonNode row = page.json().at("/rows/0");
        assertThat(historyReads()).isEqualTo(before);
        assertThat(page.header("Cache-Control")).contains("no-store");
        assertThat(row.get("user_id")).isEqualTo(visitor.get("user_id"));
        Client asVisitor = SERVER.bearer(visitor.get("access_token").asText());
        assertThat(asVisitor.get("/rows?scenario=top").json().at("/rows/0/user_id"))
                .isEqualTo(visitor.get("user_id"));
        asVisitor.get("/rows?scenario=top&new_visitor=true").expectProblem(403, "forbidden", "browser key");
        asVisitor.get("/rows?scenario=top&user_id=b1").expectProblem(403, "forbidden", "another user");
    }

    @Test
    void newVisitorsShareTheLimitAndTheOriginsOfTheirOwnRoute() {
        Client browser = browser("192.0.2.2");
        String page = "/rows?scenario=home&new_visitor=true";
        browser("192.0.2.2")
                .header("Origin", "https://other.example")
                .get(page)
                .expectProblem(403, "origin_not_allowed");
        service.get(page).expectProblem(403, "forbidden", "browser key");
        browser.get(page + "&user_id=b1").expectProblem(403, "forbidden", "user_id");
        browser.post("/auth/visitors", null).expect(200);

        // The allowance comes back as time passes, so a slow machine may be given a few more.
        List<JsonNode> given = Stream.generate(() -> browser.get(page).json())
                .limit(4 * NEW_VISITORS)
                .toList();

        assertThat(given.subList(0, NEW_VISITORS - 1).stream()
                        .map(answer -> answer.at("/visitor/user_id").asText()))
                .doesNotContain("")
                .doesNotHaveDuplicates();
        assertThat(given)
                .filteredOn(answer -> !answer.has("visitor"))
                .isNotEmpty()
                .allSatisfy(answer -> {
                    assertThat(answer.at("/rows/0/user_id").isNull()).isTrue();
                    assertThat(ids(answer.at("/rows/0"))).hasSize(8);
                });
    }

    @Test
    void aPageKeepsPrivateAttributesFromABrowser() {
        service.put("/attributes/margin", Map.of("visibility", "private")).expect(200);
        put(service, "probe", "{'filter': {'attributes__margin': {'$param': 'margin'}}}")
                .expect(200);
        put(service, "telling", "{'attributes': ['margin']}").expect(200);
        String page = "/rows?scenario=probe&scenario=telling&param.margin=1";

        JsonNode rows =
                browser("192.0.2.3").get(page + "&new_visitor=true").json().get("rows");

        assertThat(rows.at("/0/error/status").asInt())
                .isEqualTo(browser("192.0.2.3")
                        .get("/scenarios/probe/items?param.margin=1")
                        .status())
                .isGreaterThanOrEqualTo(400);
        assertThat(ids(rows.get(1))).isNotEmpty();
        assertThat(rows.findValues("margin")).isEmpty();
        assertThat(service.get(page).json().findValues("margin")).isNotEmpty();
    }
}
