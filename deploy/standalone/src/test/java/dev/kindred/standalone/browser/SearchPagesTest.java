package dev.kindred.standalone.browser;

import static dev.kindred.standalone.browser.SearchBox.RESULTS;
import static dev.kindred.standalone.browser.SearchBox.STATUS;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;

/** Search in a browser: the box in another site's page, and the console's pages. */
class SearchPagesTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)> $& {count} poster";
    private static final String OPTIONS = "[role=option]";
    private static final String EXPANDED = "input.ariaExpanded";

    /** Holds back the answers to requests whose address has `slow` in it, until the page calls `release`. */
    private static final String SLOW_ANSWERS = """
            const [plain, held] = [fetch, []];
            window.held = held;
            window.fetch = async (url, init) => {
              const response = await plain(url, init);
              const body = await response.text();
              const slow = String(url).includes(window.slow);
              return { ok: response.ok, status: response.status,
                json: async () => (slow && await new Promise((resume) => held.push(resume)), JSON.parse(body)) };
            };
            window.release = () => {
              held.splice(0).forEach((resume) => resume());
              return new Promise((done) => setTimeout(done));
            };
            """;

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private static AccountHolder admin;

    private final Rows rows = new Rows(BROWSER);
    private final SearchBox box = new SearchBox(BROWSER);

    @RegisterExtension
    final Site site = new Site(SERVER, 0);

    @BeforeAll
    static void stock() {
        Client service = SERVER.service();
        service.post(
                        "/items",
                        List.of(
                                item("lights", "Christmas lights"),
                                item("sofa", "Green sofa"),
                                item("poster", MARKUP),
                                Map.of("item_id", "rug", "title", "Round rug", "attributes", Map.of("fibre", "sisal"))))
                .expect(200);
        Site.stock(service);
        service.put("/scenarios/search", Map.of("source", "search", "limit", 4)).expect(200);
        admin = AccountHolder.of(SERVER, "admin");
    }

    private static Map<String, Object> item(String id, String title) {
        return Map.of("item_id", id, "title", title, "attributes", Map.of("price", 20, "url", "/" + id));
    }

    @Test
    void oneLineSuggestsForgivesATypoAndEarnsRevenue() throws IOException {
        SERVER.service().put("/scenarios/earning", Map.of("source", "search")).expect(200);
        String line = Tools.manualBlock("html", "<kindred-search").replace("\"search\"", "\"earning\"");
        box.open(site.page("/", line));
        rows.expectAccessible();

        box.type("chris");
        box.expectTexts("[part~=item] [part=title]", "Christmas lights");
        assertThat(box.texts("[part~=words]")).first().asString().startsWith("christmas");
        assertThat(box.texts(".spoken"))
                .containsExactly("Suggestions: " + box.texts(OPTIONS).size());
        box.type(Keys.ARROW_DOWN);
        box.expectScript("input.getAttribute('aria-activedescendant')", "option-0");
        rows.expectAccessible();
        box.type(Keys.ESCAPE);
        box.expectScript(EXPANDED, "false");

        box.type("mas", Keys.ENTER);
        box.expectTexts(STATUS, "1 result for “christmas”. You typed “chrismas”.");
        rows.expectAccessible();
        BROWSER.expectToFitAPhone();
        expectTotal("earning", "impressions", 1);
        box.click("li a");
        BROWSER.expectText("h1", "Elsewhere");
        expectTotal("earning", "clicks", 1);

        box.open(site.url() + "/");
        String visitor = (String) box.run(client("return (await client.list('home')).user_id"));
        SERVER.service()
                .post("/feedback", Map.of("user_id", visitor, "item_id", "lights", "type", "purchase", "value", 20))
                .expect(200);
        expectTotal("earning", "revenue", 20);
    }

    @Test
    void aSuggestedItemThatIsChosenWithTheKeysIsCredited() {
        SERVER.service()
                .put("/scenarios/suggesting", Map.of("source", "search"))
                .expect(200);
        box.open(page("scenario=suggesting"));
        // The link would wait only a second for its list, which a busy machine may exceed.
        box.run("box.addEventListener('kindred-click', event => event.preventDefault(), { once: true })");

        chooseTheSofa();

        expectTotal("suggesting", "clicks", 1);
        box.expectScript(EXPANDED, "false");
        chooseTheSofa();
        BROWSER.eventually(() -> assertThat(BROWSER.driver().getCurrentUrl()).isEqualTo(site.url() + "/sofa"));
    }

    private void chooseTheSofa() {
        box.typeOver("sof");
        box.expectTexts("[part~=item] [part=title]", "Green sofa");
        box.type(Keys.ARROW_UP, Keys.ENTER);
    }

    @Test
    void resultsComeInPagesAndOutlastAReloadAndTextStaysText() {
        box.open(page("scenario=search query-param=q texts='{\"one\": \"Ein Treffer: {q}\"}'"));

        box.search("lamps");
        box.expectTexts(STATUS, "30 results for “lamps”.");
        box.click("[part~=more]");
        BROWSER.eventually(() -> assertThat(box.texts(RESULTS)).hasSize(8).doesNotHaveDuplicates());
        box.expectScript("box.shadowRoot.activeElement === box.shadowRoot.querySelectorAll('li a')[4]", true);

        box.search(MARKUP);
        box.expectTexts(STATUS, "Ein Treffer: " + MARKUP);
        BROWSER.driver().navigate().refresh();
        box.expect("ready");
        assertThat(box.texts(RESULTS)).containsExactly(MARKUP);
        box.expectScript("input.value", MARKUP);

        box.search("qzxwvk");
        box.expect("empty");
        box.type(Keys.ESCAPE);
        box.expect("idle");
        assertThat(BROWSER.driver().getCurrentUrl()).isEqualTo(site.url() + "/");
    }

    @Test
    void lateAnswersAreDroppedAndTheKeysOfACompositionAreLeftAlone() {
        box.open(page("scenario=search"));
        box.run(SLOW_ANSWERS + "window.slow = 'q=desk'");
        box.type("desk");
        box.expectScript("held.length > 0", true);
        box.type(Keys.ENTER);
        box.expectScript("held.length > 1", true);

        box.search("sofa");
        box.expectTexts(RESULTS, "Green sofa");
        box.run("await release()");

        assertThat(box.texts(RESULTS)).containsExactly("Green sofa");
        assertThat(box.texts(OPTIONS)).isEmpty();

        box.typeOver(Keys.DELETE);
        BROWSER.driver()
                .executeCdpCommand(
                        "Input.imeSetComposition", Map.of("text", "chr", "selectionStart", 3, "selectionEnd", 3));
        box.expectScript(EXPANDED, "true");
        box.run("""
                for (const key of ["ArrowDown", "Escape"]) {
                  input.dispatchEvent(new KeyboardEvent("keydown", { key, isComposing: true }));
                }""");
        assertThat(box.run("return [input.ariaExpanded, input.hasAttribute('aria-activedescendant')]"))
                .isEqualTo(List.of("true", false));
    }

    @Test
    void aFailedSearchSaysSoAndCanBeTriedAgain() {
        box.open(page("scenario=search"));
        site.lack(request -> true);

        box.type("sofa");
        box.expectTexts(STATUS, "Suggestions are not available. Press Enter to search.");
        box.type(Keys.ENTER);
        box.expectTexts(STATUS, "The search did not work.");
        site.lack(request -> false);
        box.click("[part~=retry]");

        box.expectTexts(RESULTS, "Green sofa");
        box.expectScript("box.shadowRoot.activeElement === input", true);
    }

    @Test
    void theBoxLoadsOnlyWhenItAppearsAndSharesTheRowsConsentAndVisitor() {
        rows.open(site.page("/", Rows.SCRIPT + SiteJourney.WAITING));
        assertThat(site.requests()).containsExactly("GET /rows");

        rows.run(site.filled(
                "row.insertAdjacentHTML('beforebegin', `<kindred-search key=BROWSER_KEY scenario=search q=sofa>`)"));
        box.expect("ready");
        rows.flush();
        assertThat(site.requests())
                .containsExactly("GET /rows", "GET /kindred-search.js", "GET /scenarios/search/items");
        assertThat(rows.run("return localStorage.length")).isEqualTo(0L);

        rows.run(SiteJourney.CONSENT);
        String visitor = rows.visitor();
        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor)).contains("impression sofa"));
        assertThat(rows.run("return (await row.client.search('search', 'desk', { facets: ['genres'] })).facets.genres"))
                .isEqualTo(List.of(Map.of("value", "desk", "count", 30L)));
    }

    @Test
    void aQueryWithoutResultsIsMendedFromItsListAndAnotherTabsEditIsNotLost() {
        SERVER.service().get("/search?q=couch").expect(200);
        BROWSER.eventually(
                () -> assertThat(SERVER.service().get("/search/report").text()).contains("couch"));
        BROWSER.openAs(admin, "/console/#/search");
        BROWSER.press("No results");
        BROWSER.expectText(".queries", "Found nothing");
        BROWSER.press("couch");
        BROWSER.expectText(".state", "Nothing is found");

        BROWSER.press("Add a synonym for couch");
        BROWSER.type("dialog .chips input", "sofa");
        BROWSER.press("Save");
        BROWSER.expectText(".listed", "“couch” is in the title as “sofa”, a synonym");
        BROWSER.expectCount(".synonyms li", 1);
        BROWSER.expectNamedControls();
        BROWSER.expectToFitAPhone();

        BROWSER.press("Add a synonym for couch");
        BROWSER.type("dialog[aria-label='Edit synonyms'] .chips input", "settee");
        String set = "/synonyms/"
                + SERVER.service().get("/synonyms").json().at("/items/0/name").asText();
        SERVER.service().put(set, Map.of("words", List.of("couch", "divan"))).expect(200);
        BROWSER.press("Save");

        BROWSER.press("Delete couch, divan, settee");
        BROWSER.press("Delete synonyms");
        BROWSER.expectText(".state", "No synonyms yet");
        SERVER.service().get(set).expect(404);
    }

    @Test
    void anAttributeIsMadeSearchableAndASearchScenarioIsPreviewed() {
        BROWSER.openAs(admin, "/console/#/attributes");
        BROWSER.click("[aria-label='Search in fibre']");
        BROWSER.expectText("td .check", "Not for visitors");
        BROWSER.eventually(() -> assertThat(
                        SERVER.service().get("/search?q=sisal&explain=true").itemIds())
                .containsExactly("rug"));
        BROWSER.open(SERVER.url() + "/console/#/search?q=sisal");
        BROWSER.expectText(".listed", "“sisal” is in fibre (hidden from visitors");

        BROWSER.press("Scenarios");
        BROWSER.press("New scenario");
        BROWSER.type("[name=name]", "finder");
        BROWSER.click("[name=source] [value=search]");
        BROWSER.type("[aria-label='Words to search for']", "chrismas");
        BROWSER.expectText(".listed", "1 result, for the corrected spelling “christmas”");
        BROWSER.press("Create scenario");
        BROWSER.press("Put it in a page");
        BROWSER.expectText(".copyable", "<kindred-search key=\"BROWSER_KEY\" scenario=\"finder\">");

        BROWSER.open(SERVER.url() + "/console/#/experiments");
        BROWSER.expectText("[aria-label=Scenario]", "home");
        assertThat(BROWSER.texts("[aria-label=Scenario] option"))
                .as("for a holdout")
                .doesNotContain("finder", "search");
        BROWSER.press("Import");
        BROWSER.expectText("[aria-label='Scenario for a mailing']", "home");
        assertThat(BROWSER.texts("[aria-label='Scenario for a mailing'] option"))
                .doesNotContain("finder", "product-page");
    }

    private String page(String attributes) {
        return site.page("/", Rows.SCRIPT + "<kindred-search key=BROWSER_KEY " + attributes + "></kindred-search>");
    }

    private String client(String script) {
        return site.filled(
                "const client = (await import('https://kindred.example/kindred.js')).connect({ key: 'BROWSER_KEY' });"
                        + script);
    }

    private static void expectTotal(String scenario, String name, int value) {
        BROWSER.eventually(() -> {
            JsonNode report =
                    SERVER.service().get("/scenarios/" + scenario + "/report").json();
            assertThat(report.get("totals").get(name).asInt()).as(name).isEqualTo(value);
        });
    }
}
