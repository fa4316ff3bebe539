package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.TestServer;
import dev.kindred.standalone.release.Release;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** Rows that are on a page together, and pages that change, are restored or meet failures. */
class WholePageTest extends SiteJourney {
    private static final String ROWS = "GET /rows";
    private static final String EVENTS = "POST /feedback";
    private static final String FAR_BELOW = "<p style='height: 200vh'></p>";
    private static final String PRODUCT = row("scenario=product-page item=lamp-1");

    /** No view is sent, and no wait is given up, only because a slow machine has let seconds pass. */
    private static final String PATIENT = timers("ms > 2000 ? 60_000 : ms");

    /** Pauses and short waits end at once. The time that a request is given stays as it is. */
    private static final String HASTY = timers("ms < 10_000 ? Math.min(ms, 50) : ms");

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    WholePageTest() {
        super(SERVER, BROWSER);
    }

    @BeforeAll
    static void stock() {
        Site.stock(SERVER.service());
    }

    @Test
    void aPageTakesOneRequestForItsRowsAndOneForItsEventsAlsoForANewVisitor() {
        // The test sends the events once all are waiting, which the page would do a second after the first impression.
        String page = page("/lamp-1", timers("ms >= 1000 ? 60_000 : ms") + PRODUCT + row("scenario=home limit=3"));
        List<String> visitors = new ArrayList<>();
        for (int visit = 1; visit <= 2; visit++) {
            site.forgetRequests();
            rows.open(page);
            expectScript("JSON.parse(Object.values(sessionStorage)[0] ?? '[]').length", 8L);
            rows.flush();

            assertThat(site.requests()).containsExactly(ROWS, EVENTS);
            assertThat(titles()).hasSize(7).doesNotHaveDuplicates().doesNotContain("lamp 1");
            assertThat(titles()).as("the view counts at once").allMatch(title -> title.startsWith("lamp"));
            visitors.add(visitor());
            assertThat(Rows.events(SERVER, visitor())).hasSize(8 * visit);
        }
        assertThat(visitors).containsOnly(rows.visitor());
    }

    @Test
    void aViewIsSentAloneIfNoCardIsSeen() {
        rows.open(page("/lamp-1", HASTY + FAR_BELOW + PRODUCT));

        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor())).containsExactly("view lamp-1"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aViewCountsForTheNextPageAlsoIfItsOwnIsLeftBeforeItsRowsHaveCome(boolean returning) {
        String home = page("/home", PATIENT + FAR_BELOW + HOME);
        if (returning) {
            rows.open(home);
        }
        site.forgetRequests();
        Runnable release = site.hold(ROWS::equals);
        BROWSER.open(page("/lamp-1", PATIENT + PRODUCT));
        expectRequest(ROWS);

        BROWSER.open(site.url() + "/elsewhere");
        release.run();
        if (returning) {
            expectRequest(EVENTS);
        }
        rows.open(home);

        expectLamps();
        assertThat(actions(visitor())).containsExactly("view lamp-1");
    }

    @Test
    void aViewCountsForTheNextListOfTheSamePage() {
        rows.open(page("/app", PATIENT + FAR_BELOW + PRODUCT));

        rows.run("row.removeAttribute('item'); row.setAttribute('scenario', 'home')");

        rows.expect("ready");
        assertThat(rows.titles()).hasSize(4).allMatch(title -> title.startsWith("lamp"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "<script>delete Navigator.prototype.locks</script>"})
    void twoNewTabsEndUpWithOneVisitor(String start) {
        String top = start + "<script>addEventListener('kindred-load', e => window.user = e.detail.user_id)</script>"
                + FAR_BELOW;
        Runnable release = site.hold(ROWS::equals);
        BROWSER.open(page("/home", top + HOME));
        expectRequest(ROWS);
        site.hold(request -> false);
        BROWSER.toNewTab();
        // The browser's cache would keep a request for the same URL waiting until the first has timed out.
        BROWSER.open(page("/other", top + HOME.replace("<kindred-row ", "<kindred-row limit=3 ")));
        if (!start.isEmpty()) {
            rows.expect("ready");
        }

        release.run();

        rows.expect("ready");
        Object visitor = rows.run("return user");
        BROWSER.toFirstTab();
        rows.expect("ready");
        assertThat(rows.run("return user")).isEqualTo(visitor).isEqualTo(visitor());
    }

    @Test
    void aVisitorWhoArrivesAfterConsentWasWithdrawnIsErased() {
        Runnable release = site.hold(ROWS::equals);
        BROWSER.open(page("/home", HOME));
        expectRequest(ROWS);

        rows.run("row.client.setConsent(false)");
        release.run();

        rows.expect("ready");
        BROWSER.eventually(() -> assertThat(site.requests()).anyMatch(line -> line.startsWith("DELETE /users/kv_")));
        expectScript("localStorage.length + sessionStorage.length", 0L);
    }

    @Test
    void rowsChooseInTheOrderOfThePageAndALaterOneLeavesThemAsTheyAre() {
        String reversed = "row.before(document.querySelector('[limit]'));";
        rows.open(page("/home", FAR_BELOW + HOME + row("scenario=home limit=2") + module(reversed)));
        List<String> before = titles();
        assertThat(before).hasSize(6).doesNotHaveDuplicates();
        assertThat(rows.run("return (await row.client.list('home', { limit: 6 })).items.map(item => item.title)"))
                .isEqualTo(before);

        rows.run("row.before(row.cloneNode())");
        rows.expect("ready");
        assertThat(titles()).hasSize(8).doesNotHaveDuplicates().endsWith(before.toArray(String[]::new));

        rows.run("row.setAttribute('limit', 5)");
        rows.expect("ready");
        assertThat(titles()).hasSize(11).doesNotHaveDuplicates().endsWith(before.toArray(String[]::new));
    }

    @Test
    void liveRowsChangeTogether() {
        rows.open(page("/home", FAR_BELOW + row("scenario=home live").repeat(2)));

        act("like", "lamp-3");

        expectLamps();
        assertThat(titles()).hasSize(8).doesNotHaveDuplicates();
        assertThat(site.requests()).doesNotContain("POST /auth/visitors");
    }

    @Test
    void moreRowsThanOneRequestTakesStillDiffer() {
        rows.open(
                page("/home", PATIENT + FAR_BELOW + row("scenario=home limit=1").repeat(22)));

        assertThat(titles()).hasSize(22).doesNotHaveDuplicates();
        assertThat(site.requests()).containsExactly(ROWS, ROWS);
    }

    @Test
    void rowsKeepTheirOwnParametersAndOneThatIsWrongFailsAlone() {
        Map<String, Object> filter = Map.of("attributes__kind", Map.of("$param", "kind"));
        SERVER.service()
                .put("/scenarios/kind", Map.of("limit", 2, "filter", filter))
                .expect(200);
        String wrong = row("scenario=gone") + row("scenario=home limit=many") + row("scenario=kind");

        BROWSER.open(page(
                "/home", wrong + row("scenario=kind params='kind=lamp'") + row("scenario=kind params='kind=desk'")));

        expectScript(
                "[...document.querySelectorAll('kindred-row')].map(row => row.getAttribute('state')).join()",
                "error,error,error,ready,ready");
        assertThat(titles()).map(title -> title.substring(0, 4)).containsExactly("lamp", "lamp", "desk", "desk");
    }

    @Test
    void anInstanceThatLacksTheRouteIsAskedForEachRow() {
        site.lack(ROWS::equals);

        rows.open(page("/lamp-1", PATIENT + FAR_BELOW + PRODUCT + HOME));

        assertThat(titles()).hasSize(8).allMatch(title -> title.startsWith("lamp"));
        assertThat(site.requests()).containsOnlyOnce("POST /auth/visitors", "GET /scenarios/home/items");
        assertThat(actions(visitor())).containsExactly("view lamp-1");
    }

    @Test
    void theReleasedScriptStillWorksAloneAndBesideThisOne() throws IOException, InterruptedException {
        String script = Tools.released(Release.latest(), "recommender-service/src/main/client/kindred.js");
        site.file("/released.js", () -> script);
        String product = PRODUCT.replace("></", " server=https://kindred.example></");
        String released = "<script type=module src=/released.js></script>";
        String itsClientOnly = "<script>customElements.get = () => true</script>" + released + """
                <script type=module>
                import { connect } from "/released.js";
                connect({ key: "BROWSER_KEY", server: "https://kindred.example" });
                delete customElements.get;
                </script>""";

        for (String start : List.of(released, itsClientOnly + Rows.SCRIPT)) {
            rows.open(site.page("/lamp-1", start + FAR_BELOW + product));

            expectLamps();
            BROWSER.eventually(() -> assertThat(actions(rows.visitor())).contains("view lamp-1"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"row.replaceWith(row.cloneNode(true))", "row.outerHTML = row.outerHTML"})
    void aRowThatIsRestoredFromACopyShowsEachCardOnce(String restore) {
        rows.open(page("/home", HOME.replace("></", "><template><b data-text=title></b></template></")));

        rows.run(restore);

        rows.expect("ready");
        assertThat(BROWSER.texts("[data-item] b")).hasSize(4).doesNotHaveDuplicates();
    }

    @Test
    void aRowStartsAtItsFirstCardWhenItsItemChangesButNotWhenItIsRefreshed() {
        BROWSER.resize(Browser.PHONE_WIDTH);
        rows.open(page("/lamp-1", row("scenario=product-page item=lamp-1 limit=12")));
        rows.run("row.shadowRoot.querySelector('ul').scrollLeft = 500");

        act("like", rows.titles().get(0).replace(' ', '-'));
        rows.run("await row.refresh()");
        assertThat(rows.read("list", "scrollLeft")).doesNotContain("0");

        rows.run("row.setAttribute('item', 'desk-1')");
        rows.expect("ready");
        assertThat(rows.read("list", "scrollLeft")).containsExactly("0");
    }

    @ParameterizedTest
    @ValueSource(ints = {240, 390, 700})
    void theCardThatTabLandsOnIsWhollyInView(int width) {
        BROWSER.resize(width);
        rows.open(page("/home", row("scenario=home limit=6")));
        List<Object> hidden = new ArrayList<>();

        for (int press = 0; press < 11; press++) {
            Actions keys = new Actions(BROWSER.driver());
            (press < 6
                            ? keys.sendKeys(Keys.TAB)
                            : keys.keyDown(Keys.SHIFT).sendKeys(Keys.TAB).keyUp(Keys.SHIFT))
                    .perform();
            hidden.add(rows.run("""
                    const [card, all] = [row.shadowRoot.activeElement, row].map(e => e.getBoundingClientRect());
                    return Math.round(Math.max(0, card.right - all.right, all.left - card.left))"""));
        }

        assertThat(hidden).as("pixels of each card that are cut off").containsOnly(0L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aListDoesNotWaitLongForAnEventOrAMergeThatHangs(boolean merge) {
        rows.open(page("/home", HASTY + FAR_BELOW + HOME));
        site.hold(request -> request.startsWith("POST"));
        rows.run("""
                const fetched = fetch;
                window.fetch = (url, init) => fetched(url, init).finally(() => window.ended ||= init.method === "POST");
                """ + (merge ? Shopper.of(SERVER).signIn() : "row.client.track('click', 'lamp-2');"));

        assertThat(rows.run("await row.client.list('home'); return window.ended"))
                .isEqualTo(false);
    }

    @Test
    void rowsThatFailedTryAgainUnlessTheyWereRefused() {
        site.cut(request -> !request.equals("GET /kindred.js"));
        String counted =
                "<script>refusals = 0; addEventListener('kindred-error', e => refusals += e.detail.status === 404)</script>";
        BROWSER.open(page("/home", HASTY + counted + FAR_BELOW + HOME + HOME + row("scenario=gone")));
        rows.expect("error");

        site.cut(request -> false);

        BROWSER.eventually(() -> assertThat(titles()).hasSize(8));
        expectScript("refusals", 1L);
        assertThat(rows.run("await new Promise(wake => setTimeout(() => setTimeout(wake, 50), 50)); return refusals"))
                .isEqualTo(1L);
    }

    private static String row(String attributes) {
        return "<kindred-row key=BROWSER_KEY " + attributes + "></kindred-row>";
    }

    /** A script after which each of the page's timers takes this expression of its `ms`. */
    private static String timers(String millis) {
        return "<script>{ const set = setTimeout; setTimeout = (action, ms = 0) => set(action, " + millis
                + ") }</script>";
    }

    private String visitor() {
        return (String) rows.stored("visitor.user_id");
    }

    /** Of all rows, in the page's order. */
    private List<String> titles() {
        Object titles = rows.run("""
                return [...document.querySelectorAll("kindred-row")]
                  .flatMap(row => [...row.shadowRoot.querySelectorAll("[part=title]")].map(title => title.textContent))""");
        return ((List<?>) titles).stream().map(String::valueOf).toList();
    }
}
