package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** A scenario's editor when several people share it, answers get lost, and rules have no effect. */
class ConsoleScenariosTest {
    private static final String SELECT_ALL = Keys.chord(Keys.CONTROL, "a");

    /** A row has the base, my edit, theirs, what they merge into if mine wins, and the number of clashes. */
    private static final String MERGES = """
            const rock = { filter: { genres: "Rock" }, factor: 2 };
            const jazz = { filter: { genres: "Jazz" }, factor: 2 };
            const pin = (item_id, position) => ({ item_id, position });
            const [a, b, c] = [{ genres: "Rock" }, { tags: "new" }, { title: "T" }];
            const rows = [
              [{}, { pins: [pin("a", 1)] }, { pins: [pin("b", 1), pin("c", 2)] }, { pins: [pin("b", 1), pin("c", 2), pin("a", 3)] }, 0],
              [{}, { pins: [pin("a", 1)] }, { pins: [pin("a", 2)] }, { pins: [pin("a", 1)] }, 1],
              [{ pins: [pin("a", 1), pin("b", 2)] }, { pins: [pin("b", 2)] }, { pins: [pin("a", 1)] }, {}, 0],
              [{ pins: [pin("a", 1)] }, { pins: [pin("a", 2)] }, {}, { pins: [pin("a", 2)] }, 1],
              [{ filter: a }, { filter: { ...a, ...b } }, { filter: c }, { filter: { ...b, ...c } }, 0],
              [{}, { filter: a }, { filter: jazz.filter }, { filter: a }, 1],
              [{}, { filter: { tags__not: "x" } }, { filter: { tags__not: "y" } }, { filter: { and: [{ tags__not: "y" }, { tags__not: "x" }] } }, 0],
              [{ filter: a }, { filter: { or: [a, b] } }, { filter: { or: [a, c] } }, { filter: { or: [a, c, b] } }, 0],
              [{}, { filter: { or: [a, b] } }, { filter: c }, { filter: { or: [a, b], ...c } }, 0],
              [{}, { boosts: [rock] }, { boosts: [jazz, rock] }, { boosts: [jazz, rock] }, 0],
              [{ boosts: [rock] }, { boosts: [{ ...rock, factor: 5 }] }, { boosts: [{ ...rock, filter: { ...a, ...b } }] }, { boosts: [{ filter: { ...a, ...b }, factor: 5 }] }, 0],
              [{ boosts: [rock] }, { boosts: [jazz] }, { boosts: [{ ...rock, factor: 5 }] }, { boosts: [jazz] }, 1],
              [{}, { quotas: [{ attribute: "tags", at_most: 1 }] }, { quotas: [{ filter: a, at_least: 1 }] }, { quotas: [{ filter: a, at_least: 1 }, { attribute: "tags", at_most: 1 }] }, 0],
              [{ exclude_events: { view: "1d" } }, { exclude_events: {} }, { exclude_events: { view: "1d", cart: "2d" } }, { exclude_events: { cart: "2d" } }, 0],
              [{ limit: 1 }, { limit: 2, attributes: ["x"] }, { limit: 3, attributes: ["y"] }, { limit: 2, attributes: ["y", "x"] }, 1],
            ];
            return Promise.all([import("/console/scenarios/changes.js"), import("/console/app/numbers.js")]).then(([{ merge }, { same }]) =>
              rows.flatMap(([base, mine, theirs, settings, clashes], row) => {
                const merged = merge(base, mine, theirs);
                return same([merged.settings, merged.clashes.length], [settings, clashes]) ? [] : `${row}: ${JSON.stringify(merged)}`;
              }));
            """;

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static AccountHolder editor;

    @BeforeAll
    static void stock() {
        Shop.stock(SERVER.service());
        editor = AccountHolder.of(SERVER, "editor");
    }

    @Test
    void twoEditsAreMergedRuleByRuleAndOnlyAClashAsks() {
        put("shared", "{}");
        visit("shared");
        assertThat(BROWSER.driver().executeScript(MERGES)).isEqualTo(List.of());

        BROWSER.press("Pin an item");
        BROWSER.type("dialog [type=search]", "jazz-28");
        BROWSER.expectCount("dialog li", 1);
        BROWSER.click("dialog li button");
        BROWSER.expectText(".pin", "Jazz album 28");
        put("shared", "{'pins': [{'item_id': 'rock-3', 'position': 1}]}");
        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 3");
        BROWSER.expectText(".remarks", "by a program, while you edited");
        BROWSER.expectText(".remarks", "Adds: Rock album 3 pinned to place 1");
        BROWSER.expectText(".remarks", "your pin of Jazz album 28 is at place 2");
        assertThat(stored("shared").findValuesAsText("item_id")).containsExactly("rock-3", "jazz-28");

        BROWSER.type("[name=limit]", "4");
        BROWSER.type("[name=description]", "Mine");
        put("shared", "{'limit': 6}");
        BROWSER.press("Save");
        BROWSER.expectCount(".clash", 1);
        BROWSER.press("Theirs: 6 items");
        BROWSER.press("Save these choices");
        BROWSER.expectText(".save-bar", "Version 5");
        assertThat(settings("shared")).isEqualTo("[limit=6, description=\"Mine\"]");
    }

    @Test
    void restoringGivesExactlyThatVersionAndALostAnswerIsNoConflict() {
        put("past", "{'limit': 3}");
        visit("past");
        BROWSER.type("[name=description]", "Unsaved");
        put("past", "{'limit': 3, 'diversity': 0.5}");

        BROWSER.press("History");
        BROWSER.press("Restore version 1");
        BROWSER.expectText("dialog", "Description: Unsaved");
        BROWSER.press("Drop them and restore");
        BROWSER.expectText(".remarks", "replaces version 2, with these changes:Variety 50% → Variety 0%");
        put("past", "{'limit': 3, 'diversity': 0.5, 'fill': false}");
        BROWSER.press("Save");
        BROWSER.expectText("dialog", "Only items with real support → Filled up");
        BROWSER.press("Replace version 3");
        BROWSER.expectText(".save-bar", "Version 4");
        assertThat(settings("past")).isEqualTo("[limit=3]");

        BROWSER.driver().executeScript("""
                const real = fetch;
                window.fetch = async (address, request) => {
                  const answer = await real(address, request);
                  const lost = window.lose === "all" || window.lose === request.method;
                  return lost ? new Response("<h1>Gateway Timeout</h1>", { status: 504 }) : answer;
                };
                window.lose = "PUT";""");
        BROWSER.type("[name=limit]", SELECT_ALL + "5" + Keys.ENTER);
        BROWSER.expectText(".save-bar", "Version 5");

        BROWSER.driver().executeScript("window.lose = 'all'");
        BROWSER.type("[name=limit]", SELECT_ALL + "6" + Keys.ENTER);
        BROWSER.expectText(".notice.bad", "may or may not be saved");
        BROWSER.driver().executeScript("window.lose = null");
        BROWSER.type("[name=limit]", SELECT_ALL + "7" + Keys.ENTER);
        BROWSER.expectText(".save-bar", "Version 7");
        assertThat(BROWSER.texts("dialog, .remarks .notice")).isEmpty();
        assertThat(settings("past")).isEqualTo("[limit=7]");
    }

    @Test
    void aViewerSeesWhichRulesHaveNoEffectAndPreviewsAFutureBoost() {
        SERVER.service()
                .patch("/items/jazz-1", Map.of("attributes", Map.of("in_stock", false)))
                .expect(200);
        SERVER.service().put("/items/jazz-2/block", null).expect(204);
        put("idle", """
                {'limit': 4, 'filter': {'attributes__in_stock__not': false},
                 'pins': [{'item_id': 'jazz-1', 'position': 1}, {'item_id': 'jazz-2', 'position': 2},
                          {'item_id': 'jazz-3', 'position': 5}, {'item_id': 'jazz-29', 'position': 3}],
                 'boosts': [{'filter': {'genres': 'Jazz'}, 'factor': 9, 'until': '2001-01-01T12:00:00Z'},
                            {'filter': {'genres': 'Rock'}, 'factor': 1000, 'from': '2999-01-01T12:00:00Z'}],
                 'quotas': [{'filter': {'genres': 'rock'}, 'at_least': 2}, {'filter': {'genres': 'Rock'}, 'at_most': 3}]}""");
        BROWSER.openAs(AccountHolder.of(SERVER, "viewer"), "/console/#/scenarios?name=idle");

        BROWSER.expectText("[data-field='pins[0]'] .idle", "No effect: the item is out of stock");
        BROWSER.expectText("[data-field='pins[1]'] .idle", "not on offer (Hidden in Kindred)");
        BROWSER.expectText("[data-field='pins[2]'] .idle", "the list has 4 places");
        BROWSER.expectText("[data-field='boosts[0]'] .idle", "it ended on Jan");
        BROWSER.expectText("[data-field='boosts[1]'] .idle", "it starts on Jan");
        assertThat(BROWSER.texts("[data-field='quotas[0]'] .idle"))
                .containsExactly(
                        "No effect: no item on offer matches.",
                        "No item has “rock”. Capitals count, and items have “Rock”.");
        BROWSER.expectCount(".idle", 7);
        BROWSER.expectText(".listed", "Pinned to place 3");
        assertThat(BROWSER.texts(".moved")).noneMatch(rule -> rule.startsWith("Boosted"));

        BROWSER.click(".clock button");
        BROWSER.expectText(".moved", "Boosted ×1000");
        assertThat(BROWSER.texts(".moved")).noneMatch(rule -> rule.startsWith("Boosted ×9"));
        SERVER.service().post("/scenarios/preview?at=tomorrow", "{}").expect(400);
        BROWSER.expectToFitAPhone();

        assertThat(BROWSER.texts("#scenario :is(input, select, textarea, button):enabled, .save-bar .primary"))
                .isEmpty();
        BROWSER.press("Put it in a page");
        BROWSER.expectText("dialog", "an administrator can give you");
        assertThat(
                        BROWSER.driver()
                                .executeScript(
                                        "return performance.getEntriesByType('resource').filter((e) => e.responseStatus === 403).map((e) => e.name)"))
                .isEqualTo(List.of());
    }

    @Test
    void refusalsAreInPlainWordsAndTypedWorkIsNotDroppedWithoutAQuestion() {
        put("tested", "{}");
        SERVER.service().put("/experiments/test", """
                {"scenario": "tested", "metric": "click",
                 "variants": {"control": {}, "b": {"quotas": [{"filter": {"genres": "Rock"}, "at_least": 5}]}}}""").expect(200);
        visit("tested");
        BROWSER.type("[name=limit]", "2" + Keys.ENTER);
        BROWSER.expectText(".notice.bad", "the minimum of quota 1 of variant b brings the places");
        assertThat(
                        BROWSER.driver()
                                .executeScript(
                                        "return import('/console/ui/refusals.js').then((module) => arguments[0].map(module.plainWords))",
                                        List.of(
                                                "it has the role vector; PUT /attributes/{name} can take that role away",
                                                "boosts[1].filter names 'pins[0]', which no item has; GET /attributes lists them")))
                .isEqualTo(List.of(
                        "it has the role vector; an administrator can take that role away under Attributes",
                        "the filter of boost 2 names 'pins[0]', which no item has"));
        BROWSER.press("Discard");
        BROWSER.press("Discard changes");

        BROWSER.press("All scenarios");
        BROWSER.expectText("h1", "Scenarios");
        BROWSER.driver().executeScript("""
                return Promise.all(["dialog", "form"].map((name) => import(`/console/ui/${name}.js`))).then(([{ openDialog }, { form, emailField }]) => {
                  openDialog("Note", form(emailField(), "Send", () => {}));
                })""");
        BROWSER.type("dialog input", "half a thought");
        for (int open : List.of(2, 1, 2, 1)) {
            new Actions(BROWSER.driver()).sendKeys(Keys.ESCAPE).perform();
            BROWSER.expectCount("dialog", open);
        }
        BROWSER.driver().navigate().back();
        BROWSER.press("Stay");
        assertThat(BROWSER.driver().getCurrentUrl()).endsWith("#/scenarios");
        BROWSER.expectCount("dialog", 1);
        BROWSER.driver().navigate().back();
        BROWSER.press("Leave");
        BROWSER.expectText("h1", "tested");
    }

    private static void visit(String scenario) {
        BROWSER.openAs(editor, "/console/#/scenarios?name=" + scenario);
        BROWSER.expectText(".save-bar", "Version");
    }

    /** @param json with apostrophes for its quotation marks */
    private static void put(String scenario, String json) {
        SERVER.service().put("/scenarios/" + scenario, json.replace('\'', '"')).expect(200);
    }

    private static JsonNode stored(String scenario) {
        return SERVER.service().get("/scenarios/" + scenario).json();
    }

    private static String settings(String scenario) {
        return stored(scenario).properties().stream()
                .filter(field -> !List.of("name", "version", "updated_at").contains(field.getKey()))
                .toList()
                .toString();
    }
}
