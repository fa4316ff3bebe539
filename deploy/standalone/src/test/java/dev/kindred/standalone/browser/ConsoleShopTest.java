package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Running a shop from the console: steering lists, reading results, and tending attributes. */
class ConsoleShopTest {
    private static final String EDITED = "[aria-label='With your changes']";
    private static final String SELECT_ALL = Keys.chord(Keys.CONTROL, "a");

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static AccountHolder admin;

    @BeforeAll
    static void stock() {
        Shop.stock(SERVER.service());
        admin = AccountHolder.of(SERVER, "admin");
    }

    @Test
    void aScenarioIsBuiltWithoutJsonAndItsPreviewSaysWhatMovedEachEntry() {
        visit("scenarios");
        BROWSER.press("New scenario");
        BROWSER.type("[name=name]", "shelf");
        BROWSER.press("Add a condition");
        BROWSER.press("year");
        BROWSER.press("is at least");
        BROWSER.type(".condition input", "1980");
        BROWSER.press("Create scenario");
        BROWSER.expectText("h1", "shelf");
        assertThat(stored("shelf").get("filter")).hasToString("{\"attributes__year__gte\":1980}");

        BROWSER.press("Add a boost");
        BROWSER.click(".rule [aria-label=Attribute] [value=genres]");
        BROWSER.type(".rule [aria-label=Value]", "Rock");
        BROWSER.type("[data-part=factor]", SELECT_ALL + "1000");
        BROWSER.expectText(EDITED + " .moved", "Boosted ×1000: Genres include Rock");

        pin("jazz-28");
        pin("jazz-29");
        BROWSER.type("[data-field='pins[1].position']", SELECT_ALL + "1");
        BROWSER.press("Save");
        BROWSER.expectCount("[data-field='pins[1]'] .refusal", 1);
        BROWSER.type("[data-field='pins[1].position']", SELECT_ALL + "3");
        BROWSER.expectText(EDITED + " li:nth-child(3)", "Pinned to place 3");
        assertThat(BROWSER.texts(EDITED + " strong")).hasSize(12).startsWith("Jazz album 28");
        BROWSER.expectToFitAPhone();

        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 2");
        assertThat(SERVER.service()
                        .get("/scenarios/shelf/report")
                        .json()
                        .at("/totals/lists")
                        .asInt(-1))
                .isZero();
        assertThat(SERVER.service()
                        .get("/scenarios/shelf/items?user_id=newcomer&limit=3")
                        .itemIds())
                .asString()
                .matches("\\[jazz-28, rock-\\d+, jazz-29]");
        BROWSER.press("Put it in a page");
        BROWSER.expectText(".copyable", "<kindred-row key=\"BROWSER_KEY\" scenario=\"shelf\">");
        assertThat(BROWSER.copy("the two lines"))
                .isEqualTo(BROWSER.texts(".copyable code").get(0));
    }

    @Test
    void editedDatesRotationAndExclusionsAreSavedAndShownAgain() {
        SERVER.service().put("/scenarios/season", """
            {"boosts": [{"filter": {"genres": "Rock"}, "factor": 2, "from": "2030-01-01T00:00:00Z", "until": "2030-02-01T00:00:00Z"}],
             "rotation": {"after_impressions": 3, "within": "7d"}, "exclude_events": {"purchase": "30d", "dislike": "forever"}}
            """).expect(200);
        BROWSER.driver().executeCdpCommand("Emulation.setTimezoneOverride", Map.of("timezoneId", "Asia/Kolkata"));
        visit("scenarios?name=season");

        BROWSER.eventually(() -> assertThat(values(".rule [type=datetime-local]"))
                .containsExactly("2030-01-01T05:30", "2030-02-01T05:30"));
        pickTime("from", "2030-03-01T09:00");
        pickTime("until", "");
        BROWSER.type("[data-field='rotation.after_impressions']", SELECT_ALL + "5");
        BROWSER.click("[data-field=rotation] [value=h]");
        BROWSER.type("[data-field='exclude_events.purchase'] input", SELECT_ALL + "90");
        BROWSER.click("[data-field='exclude_events.dislike'] [value='']");
        BROWSER.click("[data-field='exclude_events.view'] [value=age]");
        BROWSER.click("[data-field='exclude_events.view'] [value=m]");
        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 2");

        JsonNode saved = stored("season");
        assertThat(Instant.parse(saved.at("/boosts/0/from").asText())).isEqualTo("2030-03-01T03:30:00Z");
        assertThat(saved.at("/boosts/0").has("until")).isFalse();
        assertThat(saved.get("rotation")).hasToString("{\"after_impressions\":5,\"within\":\"7h\"}");
        assertThat(saved.get("exclude_events")).hasToString("{\"purchase\":\"90d\",\"view\":\"30m\"}");
        assertThat(values(".rule [type=datetime-local], [data-field=rotation] .row :is(input, select)"))
                .containsExactly("2030-03-01T09:00", "", "5", "7", "h");
    }

    @Test
    void aLongHistoryIsPagedAndEachVersionShowsOnlyWhatItChanged() {
        for (int limit = 1; limit <= 22; limit++) {
            SERVER.service()
                    .put("/scenarios/busy", Map.of("source", "popular", "limit", limit))
                    .expect(200);
        }
        visit("scenarios?name=busy");

        BROWSER.press("History");
        BROWSER.expectCount(".versions > li", 19);
        BROWSER.press("Show more");
        BROWSER.expectCount(".versions > li", 22);

        assertThat(BROWSER.texts(".versions .changes"))
                .startsWith("21 items → 22 items")
                .endsWith("3 items → 4 items", "2 items → 3 items", "1 item → 2 items", "Source: Popular1 item");
        assertThat(BROWSER.texts("dialog .more")).isEmpty();
        BROWSER.expectText("dialog :focus", "Restore version 3");
    }

    @Test
    void anIntricateFilterAndAColleaguesChangeSurviveASaveAndAVersionIsRestored() {
        Map<String, Object> filter = Map.of(
                "not",
                        Map.of(
                                "or",
                                List.of(
                                        Map.of("genres", "Pop"),
                                        Map.of("attributes__year__range", List.of(1975, 1977)))),
                "attributes__year__lt", new BigInteger("12345678901234567891"),
                "attributes__year__gte", Map.of("$item", "attributes__year", "times", 0.5),
                "genres", Map.of("$param", "genre", "default", "Jazz"));
        JsonNode first = SERVER.service()
                .put("/scenarios/page", Map.of("source", "similar", "filter", filter))
                .json();
        visit("scenarios?name=page");
        BROWSER.expectText(".as-written", "not (Genres include Pop or year is between 1975 and 1977)");
        BROWSER.type(".audience input", "Rock");
        BROWSER.eventually(() ->
                assertThat(BROWSER.texts(".listed strong")).isNotEmpty().allMatch(title -> title.startsWith("Rock")));

        BROWSER.type("[name=limit]", SELECT_ALL + "4");
        BROWSER.press("All scenarios");
        BROWSER.expectText("tbody", "Unsaved changes");
        BROWSER.press("page");
        SERVER.service()
                .put("/scenarios/page", Map.of("source", "similar", "filter", filter, "diversity", 0.3))
                .expect(200);
        BROWSER.press("Save");

        BROWSER.expectText(".save-bar", "Version 3");
        BROWSER.expectText(".remarks", "Variety 0% → Variety 30%");
        JsonNode merged = stored("page");
        assertThat(merged.get("filter")).isEqualTo(first.get("filter"));
        assertThat(merged.get("limit") + " " + merged.get("diversity")).isEqualTo("4 0.3");

        BROWSER.press("History");
        BROWSER.expectText(".versions li:first-child", admin.email());
        BROWSER.press("Restore version 1");
        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 4");
        assertThat(stored("page").get("diversity")).isEqualTo(first.get("diversity"));
    }

    @Test
    void resultsShowWhatAListEarnedAndLeadTheOverview() {
        Client service = SERVER.service();
        service.put("/scenarios/till", Map.of("limit", 2)).expect(200);
        JsonNode list = service.get("/scenarios/till/items?user_id=buyer").json();
        String item = list.at("/items/0/item_id").asText();
        JsonNode id = list.get("recommendation_id");
        for (String type : List.of("impression", "click", "cart")) {
            service.post(
                            "/feedback",
                            Map.of("user_id", "buyer", "item_id", item, "type", type, "recommendation_id", id))
                    .expect(200);
        }
        service.post("/feedback", Map.of("user_id", "buyer", "item_id", item, "type", "purchase", "value", 1234.5))
                .expect(200);
        BROWSER.eventually(() -> assertThat(service.get("/scenarios/till/report")
                        .json()
                        .at("/totals/purchases")
                        .asInt())
                .isOne());

        visit("overview");
        BROWSER.eventually(
                () -> assertThat(BROWSER.texts(".measure strong")).containsExactly("1", "1", "1", "1", "1,234.50"));
        BROWSER.expectCount(".checkup .skeleton", 0);
        BROWSER.press("till");
        BROWSER.press("7 days");
        BROWSER.expectCount(".revenue .columns > span", 7);
        BROWSER.expectText(".breakdown tbody", list.at("/items/0/title").asText());
        BROWSER.expectText(".positions", "Place 1100.0%");
        assertThat(BROWSER.driver().executeScript("""
                        return fetch(document.querySelector('[download][href*="by=item"]').href)
                          .then(async (file) => file.headers.get("Content-Disposition") + await file.text())"""))
                .asString()
                .containsPattern("till-by-item-[\\d-]{10}-to-[\\d-]{10}\\.csv")
                .contains(item, "1234.5");
        BROWSER.expectToFitAPhone();

        service.delete("/scenarios/till").expect(204);
        visit("results");
        BROWSER.eventually(() -> assertThat(BROWSER.texts(".measure strong")).contains("1,234.50"));
        assertThat(BROWSER.texts("tbody a")).contains("till (deleted)");
    }

    @Test
    void anAttributeIsClosedAndAnEventTypeIsDeclared() {
        SERVER.service()
                .patch("/items/rock-0", Map.of("attributes", Map.of("margin", 0.4)))
                .expect(200);
        visit("attributes");

        BROWSER.click("[aria-label='Who sees margin'] [value=private]");
        BROWSER.expectText(".toast", "Saved the visibility of margin");
        assertThat(AccountHolder.of(SERVER).client().get("/items/rock-0").text())
                .contains("year")
                .doesNotContain("margin");
        BROWSER.type("[aria-label='Who sees margin']", Keys.UP.toString() + Keys.UP + Keys.ENTER);
        BROWSER.expectText("dialog h2", "Show margin to everyone?");
        BROWSER.press("Cancel");
        BROWSER.click("[aria-label='Role of margin'] [value=price]");
        BROWSER.press("Cancel");
        assertThat(BROWSER.texts("tr:has([aria-label='Role of margin']) option:checked"))
                .containsExactly("None", "Staff and services");
        assertThat(SERVER.user("pryer").get("/items/rock-0").text()).doesNotContain("margin");
        BROWSER.click("[aria-label='Who sees margin'] [value=users]");
        BROWSER.press("Show it to signed-in users");
        BROWSER.eventually(() ->
                assertThat(SERVER.user("pryer").get("/items/rock-0").text()).contains("margin"));

        JsonNode roles = SERVER.anonymous().get("/openapi.json").json().at("/components/schemas/AttributeRole/enum");
        assertThat(values("[aria-label='Role of margin'] option"))
                .containsExactlyInAnyOrderElementsOf(
                        roles.valueStream().map(role -> role.asText("")).toList());

        BROWSER.press("New event type");
        BROWSER.type("dialog [name=name]", "wishlist" + Keys.ENTER);
        BROWSER.expectText("tbody", "wishlist0.5");
        BROWSER.press("Edit wishlist");
        SERVER.service().put("/event-types/wishlist", Map.of("weight", 0.9)).expect(200);
        BROWSER.type("dialog [name=weight]", Keys.chord(Keys.CONTROL, "a") + "0.2" + Keys.ENTER);
        BROWSER.expectText("dialog .notice", "Weight is now \"0.9\"");
        BROWSER.press("Save");
        BROWSER.expectText("tbody", "wishlist0.2");
        BROWSER.press("Delete wishlist");
        BROWSER.press("Delete event type");
        BROWSER.expectCount("[aria-label='Edit wishlist']", 0);
    }

    @Test
    void anItemShowsItsSaleAndWhyItIsNotOfferedAndHidingItOutlastsTheShop() {
        String tea = """
            {"title": "Tea on sale", "attributes": {"price": 2000, "sale_price": 1500, "currency": "JPY"}}""";
        SERVER.service().put("/items/tea", tea).expect(200);
        SERVER.service().post("/items", """
            [{"item_id": "tea-1", "title": "Tea of old", "attributes": {"expires_at": "2001-01-01", "price": 3, "currency": "<b>kr"}},
             {"item_id": "tea-2", "title": "Tea to come", "attributes": {"published_at": "2999-01-01"}},
             {"item_id": "tea-3", "title": "Tea withdrawn", "hidden": true}]""").expect(200);
        visit("items?q=tea");
        BROWSER.eventually(() -> assertThat(BROWSER.texts("td.number")).startsWith("3.00 <b>kr", "¥1,500 ¥2,000"));
        assertThat(BROWSER.texts("tbody s")).containsExactly("¥2,000");
        assertThat(BROWSER.texts(".item-label .badge"))
                .containsExactly("Expired", "Not yet published", "Hidden by the shop");

        BROWSER.press("Tea on sale");
        BROWSER.press("Edit");
        BROWSER.expectText(".attributes", "Set by the sale");
        assertThat(BROWSER.texts("[aria-label=price], [aria-label='Remove price']"))
                .isEmpty();
        BROWSER.press("Remove sale_price");
        BROWSER.press("Save");
        BROWSER.eventually(() -> assertThat(BROWSER.texts(".item-title p")).containsExactly("¥2,000"));

        BROWSER.press("Hide");
        BROWSER.expectText("dialog .notice", "Hidden in Kindred");
        SERVER.service().put("/items/tea", tea).expect(200);
        SERVER.user("visitor").get("/items/tea").expect(404);
        BROWSER.press("Show again");
        BROWSER.expectText(".item-title s", "¥2,000");
        SERVER.user("visitor").get("/items/tea").expect(200);
        BROWSER.press("Close");

        BROWSER.press("Hidden by the shop");
        BROWSER.expectCount("tbody tr", 1);
        BROWSER.press("Tea withdrawn");
        BROWSER.press("Show it anyway");
        BROWSER.expectCount("tbody .item-label .badge", 0);
        assertThat(BROWSER.texts("tbody .opener")).containsExactly("Tea withdrawn");
        SERVER.service()
                .post("/items/delete", Map.of("item_ids", List.of("tea", "tea-1", "tea-2", "tea-3")))
                .expect(200);
    }

    @Test
    void aTimeFromNowIsKeptChangedAndWritten() {
        SERVER.service()
                .patch("/items/rock-1", Map.of("attributes", Map.of("restocked", "2020-01-01")))
                .expect(200);
        SERVER.service().put("/scenarios/fresh", """
            {"filter": {"attributes__restocked__gte": {"$now": "-7d"}, "not": {"attributes__restocked__gt": {"$now": "0"}}}}
            """).expect(200);
        visit("scenarios?name=fresh");
        BROWSER.expectText(".as-written", "not (restocked is after now)");
        assertThat(values(".condition .reference :is(input, select)")).containsExactly("7", "d", "-");

        BROWSER.type(".condition [aria-label='How long']", SELECT_ALL + "30");
        BROWSER.press("Add a condition");
        BROWSER.press("restocked");
        BROWSER.press("is before");
        BROWSER.press("relative time");
        BROWSER.press("ahead");
        BROWSER.expectToFitAPhone();
        BROWSER.press("Save");

        BROWSER.expectText(".save-bar", "Version 2");
        assertThat(stored("fresh").get("filter").findValuesAsText("$now")).containsOnly("-30d", "0", "+7d");
    }

    private static void visit(String page) {
        BROWSER.openAs(admin, "/console/#/" + page);
    }

    private static JsonNode stored(String scenario) {
        return SERVER.service().get("/scenarios/" + scenario).json();
    }

    private static List<String> values(String css) {
        return BROWSER.driver().findElements(By.cssSelector(css)).stream()
                .map(control -> control.getDomProperty("value"))
                .toList();
    }

    /** Sets it as the picker does, since the order of the keys to type depends on the browser's language. */
    private static void pickTime(String part, String time) {
        BROWSER.driver()
                .executeScript(
                        "Object.assign(arguments[0], { value: arguments[1] }).dispatchEvent(new Event('input', { bubbles: true }))",
                        BROWSER.driver().findElement(By.cssSelector("[data-part=" + part + "]")),
                        time);
    }

    private static void pin(String itemId) {
        BROWSER.press("Pin an item");
        BROWSER.type("dialog [type=search]", itemId);
        BROWSER.expectCount("dialog li", 1);
        BROWSER.click("dialog li button");
    }
}
