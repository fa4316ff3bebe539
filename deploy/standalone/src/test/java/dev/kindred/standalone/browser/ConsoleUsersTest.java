package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;

/** Users in the console: trying their lists, their attributes and context, and a customer's own page. */
class ConsoleUsersTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";
    private static final String CARD_TITLES = ".card strong";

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
    void aNewVisitorsListFollowsTheirLikesAndDislikes() {
        visit("try");
        BROWSER.expectText(".live-list", "Personal");
        BROWSER.press("New visitor");
        BROWSER.expectText(".live-list", "Popular items, until there is a first like");
        BROWSER.expectText(".workbench", "No history yet");

        BROWSER.type(".workbench [type=search]", "rock album 12");
        BROWSER.click(".rows [aria-label='Like Rock album 12']");

        BROWSER.expectText(".live-list", "Personal");
        BROWSER.expectText(".card .reason li", "Rock album 12");
        String first = BROWSER.texts(CARD_TITLES).get(0);
        assertThat(first).startsWith("Rock");

        BROWSER.press("Dislike " + first);
        BROWSER.eventually(
                () -> assertThat(BROWSER.texts(CARD_TITLES)).hasSize(12).doesNotContain(first));

        BROWSER.press("Try without Rock album 12");
        BROWSER.expectText(".live-list", "Popular items");
        assertThat(SERVER.service().get("/users?q=visitor-").json().get("items"))
                .isEmpty();
    }

    @Test
    void bothProfilesOfAPickedUserShowWhatTheApiGivesAndFollowOutsideFeedback() {
        visit("try");
        BROWSER.click(".user-button");
        BROWSER.type("dialog [type=search]", "rock-fan-17");
        BROWSER.expectCount("dialog li", 1);
        BROWSER.click("dialog li button");
        BROWSER.expectText(".user-button", "rock-fan-17");
        BROWSER.press("Side by side");
        expectBothProfilesOf("rock-fan-17");
        BROWSER.expectCount(".card .signal-bar[aria-label*=Collaborative]", 24);

        Shop.like(
                SERVER.service(),
                "rock-fan-17",
                SERVER.service().get("/recommend/rock-fan-17").itemIds().get(0));

        expectBothProfilesOf("rock-fan-17");
    }

    @Test
    void takingBackAnItemWhoseIdIsTwoDotsDoesNotEraseTheUser() {
        Shop.like(SERVER.service(), "dotted", "jazz-1", "..");
        visit("try?user=dotted");

        BROWSER.press("Store as real feedback");
        BROWSER.press("Take back all feedback on Item ..");
        BROWSER.press("Erase events");

        BROWSER.expectText(".toast.bad", "cannot ask for the id");
        assertThat(SERVER.service().get("/users/dotted/feedback").itemIds()).containsOnly("jazz-1", "..");
        SERVER.service().delete("/items/..").expect(204);
    }

    @Test
    void theKeyboardKeepsItsPlaceWhenALikedCardLeaves() {
        visit("try?user=keyboard");
        BROWSER.expectCount(".card", 12);
        String liked = BROWSER.texts(CARD_TITLES).get(1);

        BROWSER.type(".card:nth-child(2) .like", Keys.ENTER.toString());

        BROWSER.eventually(() -> assertThat(BROWSER.texts(CARD_TITLES)).doesNotContain(liked));
        BROWSER.expectCount(".card:nth-child(2) .like:focus", 1);
    }

    @Test
    void aCustomersHistoryChangesOnlyByChoiceAndAnErasureSaysWhatGoes() {
        buy("regular", "jazz-1", "r1");
        buy("regular", "jazz-1", "r2");
        visit("try?user=regular");
        BROWSER.expectText(".live-list", "Personal");
        BROWSER.press("Try without Jazz album 1");
        BROWSER.expectText(".live-list", "Popular items");
        BROWSER.press("Pick interests");
        BROWSER.click("dialog [type=checkbox][value=Rock]");
        BROWSER.press("Try them");
        BROWSER.expectText(".person", "Interests, not storedRock");
        BROWSER.expectText(".card:first-child strong", "Rock");
        BROWSER.click(".card .like");
        BROWSER.expectText(".history", "Liked · not stored");
        assertThat(eventsOf("regular")).containsExactly("purchase", "purchase");
        assertThat(attributesOf("regular")).isEmpty();

        BROWSER.press("Store as real feedback");
        BROWSER.expectText(".live-list [role=status]", "Live");
        BROWSER.press("Take back all feedback on Jazz album 1");
        BROWSER.expectText("dialog", "This erases 2 purchases of Jazz album 1");
        assertThat(eventsOf("regular")).hasSize(2);
        BROWSER.press("Erase events");
        BROWSER.expectText(".workbench", "No history yet");
        BROWSER.click(".card .like");
        BROWSER.eventually(() -> assertThat(eventsOf("regular")).containsExactly("like"));
    }

    @Test
    void aCustomerIsFoundExportedAndErasedForGood(@TempDir Path downloads) throws IOException {
        String user = "kim@shop.example";
        buy(user, "jazz-2", MARKUP);
        SERVER.service()
                .put("/users/" + user, "{\"attributes\": {\"country\": \"NO\"}}")
                .expect(200);
        SERVER.service()
                .put("/scenarios/rock", "{\"limit\": 2, \"filter\": {\"genres\": \"Rock\"}}")
                .expect(200);
        SERVER.service().get("/search?q=jazz&user_id=" + user).expect(200);
        BROWSER.eventually(() -> assertThat(
                        SERVER.service().get("/users/" + user + "/searches").text())
                .contains("jazz"));
        visit("customers");
        BROWSER.type("[type=search]", "Kim@");
        BROWSER.expectCount("tbody tr", 1);
        BROWSER.press(user);
        BROWSER.expectText("tbody", "Jazz album 2Bought");
        BROWSER.expectText("tbody", MARKUP + "19.50");
        BROWSER.expectText(".person", "countryNO");
        BROWSER.eventually(
                () -> assertThat(BROWSER.texts("tbody tr")).anyMatch(row -> row.matches("jazz\\D+\\d+0 items")));
        BROWSER.expectCount(".customer .rows li", 8);
        BROWSER.click("[aria-label=List] [value=rock]");
        BROWSER.expectCount(".customer .rows li", 2);
        assertThat(BROWSER.texts(".customer .rows strong")).allMatch(title -> title.startsWith("Rock"));
        BROWSER.expectToFitAPhone();
        BROWSER.expectNamedControls();

        Path file = BROWSER.download("Export their data", downloads, "customer-kim.*\\.json");
        JsonNode copy = new ObjectMapper().readTree(file.toFile());
        assertThat(copy.get("searches").findValuesAsText("query")).containsExactly("jazz");
        assertThat(copy.get("attributes")).isEqualTo(attributesOf(user));
        assertThat(copy.get("events"))
                .hasToString(SERVER.service()
                        .get("/users/" + user + "/events")
                        .json()
                        .get("items")
                        .toString());

        BROWSER.press("Erase…");
        BROWSER.expectText("dialog", "1 event, 1 attribute and 1 search of");
        BROWSER.press("Erase for good");
        BROWSER.press("Erase customer");
        BROWSER.expectText("h1", "Customers");
        SERVER.service()
                .post("/import/feedback", "user_id,item_id\n" + user + ",jazz-2\n")
                .expect(200);
        assertThat(eventsOf(user)).isEmpty();
        assertThat(attributesOf(user)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"editor, 2", "viewer, 0"})
    void staffTryOnlyTheirOwnListReadAttributesAndEditItemsAsTheirRoleAllows(String role, int itemActions) {
        AccountHolder member = AccountHolder.of(SERVER, role);
        BROWSER.openAs(member, "/console/#/try?user=jazz-fan-0");
        BROWSER.expectText(".workbench", "No history yet");
        BROWSER.click(".card .like");
        BROWSER.expectText(".live-list", "Personal");
        assertThat(eventsOf(member.userId())).isEmpty();

        BROWSER.open(SERVER.url() + "/console/#/items?q=JAZZ-3&offer=offered");
        BROWSER.press("Jazz album 3");
        BROWSER.expectText("dialog .facts", "1973");
        assertThat(BROWSER.texts(".item-title button")).hasSize(itemActions);

        BROWSER.open(SERVER.url() + "/console/#/attributes");
        BROWSER.expectText("tbody", "Signed-in users");
        BROWSER.expectText("tbody", "purchase");
        assertThat(BROWSER.texts("main :is(select, button, input):enabled")).isEmpty();
    }

    @Test
    void aFileOfUsersIsImportedAndAnAdminEditsOne(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("customers.csv"), "user_id,country,age\nada," + MARKUP + ",36\n");
        BROWSER.openAs(admin, "/console/#/import");
        BROWSER.type("[type=file]", file.toString());
        BROWSER.press("Import users");
        BROWSER.expectText(".notice.good", "Imported 1 row.");

        BROWSER.open(SERVER.url() + "/console/#/try?user=ada");
        BROWSER.expectText(".person dd", MARKUP);
        BROWSER.press("Edit attributes");
        BROWSER.type("dialog [aria-label=age]", Keys.chord(Keys.CONTROL, "a") + "37");
        BROWSER.press("Remove country");
        SERVER.service()
                .patch("/users/ada", "{\"attributes\": {\"interests\": [\"Jazz\"]}}")
                .expect(200);
        BROWSER.press("Save");

        BROWSER.eventually(() -> assertThat(BROWSER.texts(".person dd")).containsExactly("Jazz", "37"));
        assertThat(attributesOf("ada").get("age").isNumber()).isTrue();
        BROWSER.expectToFitAPhone();
    }

    @Test
    void anyonePicksTheirOwnInterests() {
        BROWSER.openAs(AccountHolder.of(SERVER, "user"), "/console/#/try");
        BROWSER.press("Pick interests");
        BROWSER.click("dialog [type=checkbox][value=Rock]");
        BROWSER.type("dialog .chips input", "vinyl");
        BROWSER.press("Save");

        BROWSER.eventually(() -> assertThat(BROWSER.texts(".person .badge")).containsExactly("Rock", "vinyl"));
        assertThat(BROWSER.texts(".person button")).containsExactly("Pick interests");
    }

    @Test
    void aFilterReadsTheUsersAttributeAndThePreviewTakesAContext() {
        SERVER.service()
                .put("/users/a-new-visitor", "{\"attributes\": {\"country\": \"DE\"}}")
                .expect(200);
        SERVER.service().put("/scenarios/era", "{\"limit\": 3}").expect(200);
        BROWSER.openAs(admin, "/console/#/scenarios?name=era");
        BROWSER.press("A new visitor");
        BROWSER.press("Add a condition");
        BROWSER.press("year");
        BROWSER.press("is at least");
        BROWSER.press("the user's");
        BROWSER.type("[aria-label='Attribute of the user']", "born");
        BROWSER.type("[aria-label=Default]", "3000");

        BROWSER.expectText(".stored", "country: DENo born, which a rule asks for");
        BROWSER.expectText("[aria-label='With your changes']", "The list is empty");

        BROWSER.driver().executeScript("performance.clearResourceTimings()");
        BROWSER.press("Add context");
        BROWSER.type("[aria-label='Name of the context']", "device");
        BROWSER.type("[aria-label='Value of the context']", "phone");
        BROWSER.eventually(() -> assertThat((List<?>) BROWSER.driver()
                        .executeScript("return performance.getEntriesByType('resource').map(entry => entry.name)"))
                .anyMatch(url -> url.toString().matches(".*/scenarios/preview.*&context.device=phone.*")));
        BROWSER.expectNamedControls();
        BROWSER.press("Latest");
        BROWSER.expectText(".audience > small:not([hidden])", "A context has no effect on this source");
        BROWSER.expectToFitAPhone();

        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 2");
        assertThat(SERVER.service().get("/scenarios/era").json().get("filter").toString())
                .contains("attributes__year__gte", "\"$user\":\"born\"", "\"default\":3000");
        BROWSER.expectCount("[aria-label='Attribute of the user'][value=born]", 1);
        BROWSER.press("History");
        BROWSER.expectText(".changes", "Only where year is at least the user's born (or else 3000)");
    }

    @Test
    void reasonsShowTheirSupportAndTheOverviewWhichAttributesHelped() {
        BROWSER.open(SERVER.url() + "/console/");

        Object texts = BROWSER.driver().executeScript("""
                return Promise.all([import("/console/ui/format.js"), import("/console/overview/ranking.js")])
                  .then(([{ reasonOf }, { rankingPanel }]) => {
                    const panel = rankingPanel({ attributes: [
                      { name: "job", used: false, users: 900, values: 12, gain: 0 },
                      { name: "city", used: true, users: 1200, values: 7, gain: 0.052 }] });
                    return [
                      reasonOf({ reason: { text: "Often bought together", support: 14 } }),
                      reasonOf({ reason: { text: "Often chosen by the same people", support: 3 } }),
                      reasonOf({ reason: { text: "Often chosen together", support: 4 } }),
                      reasonOf({ reason: { text: "A similar item" } }),
                      ...[...panel.querySelectorAll("tbody tr")]
                        .map(row => [...row.cells].map(e => e.textContent).join("|"))];
                  })""");

        assertThat(texts)
                .isEqualTo(List.of(
                        "Often bought together · 14 orders",
                        "Often chosen by the same people · 3 people",
                        "Often chosen together · 4 times",
                        "A similar item",
                        "city|5.2% better|1,200|7",
                        "job|Not used: no clear gain|900|12"));
    }

    private static void visit(String page) {
        BROWSER.openAs(admin, "/console/#/" + page);
    }

    private static void buy(String user, String item, String order) {
        SERVER.service()
                .post("/feedback", Map.of("user_id", user, "item_id", item, "order_id", order, "value", 19.5))
                .expect(200);
    }

    private static List<String> eventsOf(String user) {
        return SERVER.service().get("/users/" + user + "/events").json().findValuesAsText("type");
    }

    private static void expectBothProfilesOf(String user) {
        for (String profile : List.of("tuned", "classic")) {
            BROWSER.eventually(() -> assertThat(BROWSER.texts("[data-profile=" + profile + "] " + CARD_TITLES))
                    .isEqualTo(SERVER.service()
                            .get("/recommend/" + user + "?limit=12&profile=" + profile)
                            .json()
                            .get("items")
                            .valueStream()
                            .map(item -> item.get("title").asText())
                            .toList()));
        }
    }

    private static JsonNode attributesOf(String user) {
        return SERVER.service().get("/users/" + user).json().get("attributes");
    }
}
