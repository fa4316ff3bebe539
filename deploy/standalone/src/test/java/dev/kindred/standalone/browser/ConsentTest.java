package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.TestServer;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Nothing is kept of a person who has not agreed, or of a page that they have not opened. */
class ConsentTest extends SiteJourney {
    private static final String PRODUCT =
            "<kindred-row key=BROWSER_KEY scenario=product-page item=lamp-1></kindred-row>";
    private static final String CONNECT =
            "const { connect } = await import('https://kindred.example/kindred.js'); const key = 'BROWSER_KEY';";
    private static final String WITHDRAW = "return row.client.setConsent(false);";

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @RegisterExtension
    static final Browser BROWSER = Browser.withBackForwardCache();

    private final Shopper ada = Shopper.of(SERVER);

    ConsentTest() {
        super(SERVER, BROWSER);
    }

    @BeforeAll
    static void stock() {
        Site.stock(SERVER.service());
    }

    @Test
    void consentRequiredByASlowScriptOfThePageStoresNothing() {
        CompletableFuture<String> script = new CompletableFuture<>();
        site.file("/consent.js", script::join);
        site.file(
                "/started",
                () -> String.valueOf(
                        script.complete(site.filled("import { connect } from 'https://kindred.example/kindred.js';"
                                + "connect({ key: 'BROWSER_KEY', consent: true });"))));
        // The row has had its turn to load by the time that the script arrives.
        String slow =
                module("setTimeout(() => fetch('/started'), 300)") + "<script type=module src=/consent.js></script>";

        rows.open(page("/lamp-1", PRODUCT + slow));

        rows.flush();
        assertThat(site.requests()).containsExactly("GET /rows");
        expectNothingStored();
    }

    @Test
    void contextAndInterestsGoOutOnlyWhileThereIsConsent() {
        String context = "window.asked = []; const fetched = fetch;"
                + "window.fetch = (url, init) => { asked.push(url.search); return fetched(url, init) };"
                + "row.client.setContext({ country: 'DE' });";
        String language = "Object.defineProperty(navigator, 'language', { value: 'de-CH' })";
        String waiting = WAITING.replace("></", " context='page=home'></");
        rows.open(site.page("/home", "<script>" + language + "</script>" + Rows.SCRIPT + waiting + module(context)));
        assertThat(rows.run("return row.client.setInterests(['lamp'])")).isEqualTo(false);
        assertThat(site.requests()).containsOnly("GET /rows");
        assertThat((String) rows.run("return asked.join()")).isNotEmpty().doesNotContain("context");

        rows.run(CONSENT + "row.client.setContext({ country: 'AT' })");
        expectScript(
                "asked.some(query => query.includes('context.language=de&context.device=desktop"
                        + "&context.country=AT&context.page=home'))",
                true);
        String visitor = rows.visitor();
        act("view", "desk-1");
        assertThat(rows.run("return row.client.setInterests(['lamp'])")).isEqualTo(true);
        assertThat(contextOf(visitor, "view"))
                .isEqualTo(Map.of("language", "de", "device", "desktop", "country", "AT"));
        assertThat(SERVER.service().get("/users/" + visitor).json().get("attributes"))
                .hasToString("{\"interests\":[\"lamp\"]}");

        rows.run("await row.client.setConsent(false); asked.length = 0; await row.client.list('home')");
        assertThat((String) rows.run("return asked.join()")).isNotEmpty().doesNotContain("context");
    }

    @Test
    void aBadContextCostsNoEventAndNoList() {
        rows.open(page("/home", HOME));
        String visitor = rows.visitor();

        rows.run("""
                const loop = {};
                loop.loop = loop;
                const many = Object.fromEntries(Array.from({ length: 30 }, (_, i) => [`n${i}`, i]));
                row.client.setContext({ loop, big: 1n, yes: true, nan: NaN, long: 'x'.repeat(256), language: null });
                row.client.setContext('country=DE');
                row.client.track('view', 'desk-1', { context: many });
                row.client.track('like', 'desk-2', { context: { ['n'.repeat(300)]: 1 } });
                await row.client.flush();
                row.setAttribute('context', `${'n'.repeat(300)}=1&${'n'.repeat(500_000)}=1`);
                """);

        rows.expect("ready");
        assertThat(contextOf(visitor, "view")).hasSize(20).containsKeys("device", "n0", "n18");
        assertThat(actions(visitor)).contains("like desk-2");
    }

    private static Map<String, String> contextOf(String user, String type) {
        return SERVER.service()
                .get("/users/" + user + "/events?limit=1000")
                .json()
                .get("items")
                .valueStream()
                .filter(event -> event.get("type").asText().equals(type))
                .flatMap(event -> event.path("context").propertyStream())
                .collect(Collectors.toMap(
                        Map.Entry::getKey, fact -> fact.getValue().asText()));
    }

    @Test
    void consentRequiredEvenLaterErasesWhatThePageStoredAndTheViewCountsOnceItIsGiven() {
        rows.open(page("/lamp-1", PRODUCT));
        String visitor = rows.visitor();
        assertThat(actions(visitor)).containsExactly("view lamp-1");

        rows.run(site.filled(CONNECT + "connect({ key, consent: true })"));

        expectNothingStored();
        assertThat(Rows.events(SERVER, visitor)).isEmpty();
        rows.run(CONSENT);
        rows.expect("ready");
        assertThat(actions(rows.visitor())).containsExactly("view lamp-1");
    }

    @Test
    void consentRequiredLateKeepsAReturningVisitor() {
        rows.open(page("/home", HOME));
        String visitor = rows.visitor();
        rows.open(page("/lamp-1", PRODUCT));
        rows.flush();

        rows.run(site.filled(CONNECT + "connect({ key, consent: true })"));
        rows.expect("ready");
        rows.run(CONSENT);

        rows.expect("ready");
        assertThat(rows.visitor()).isEqualTo(visitor);
        assertThat(actions(visitor)).containsExactly("view lamp-1");
    }

    @Test
    void consentWithdrawnWhileKindredIsUnreachableSaysSoUntilTheVisitorIsErased() {
        String visitor = withdrawInAnOutage();
        assertThat(rows.run(WITHDRAW)).isEqualTo(false);
        BROWSER.open(page("/next", WAITING));
        assertThat(rows.run(WITHDRAW)).isEqualTo(false);
        assertThat(Rows.events(SERVER, visitor)).contains("cart lamp-3");

        site.cut(request -> false);

        BROWSER.eventually(() -> assertThat(rows.run(WITHDRAW)).isEqualTo(true));
        assertThat(Rows.events(SERVER, visitor)).isEmpty();
        expectNothingStored();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void consentWithdrawnInAnOutageIsFinishedUnaskedByThisPageOrALaterOne(boolean later) {
        String visitor = withdrawInAnOutage();
        if (later) {
            BROWSER.open("about:blank");
        }

        site.cut(request -> false);
        if (later) {
            rows.open(page("/next", WAITING));
        }

        expectNothingStored();
        assertThat(Rows.events(SERVER, visitor)).isEmpty();
    }

    @Test
    void consentWithdrawnErasesAVisitorWhoseMergeFailed() {
        rows.open(page("/home", HOME));
        String visitor = rows.visitor();
        act("cart", "lamp-3");
        site.cut(request -> request.endsWith("/merge"));
        rows.run(ada.signIn());
        expectLamps();

        assertThat(rows.run(WITHDRAW)).isEqualTo(true);

        assertThat(Rows.events(SERVER, visitor)).isEmpty();
        expectNothingStored();
    }

    @Test
    void consentWithdrawnAlsoErasesAnEventThatAnotherTabWasSending() {
        String page = page("/home", HOME);
        rows.open(page);
        String visitor = rows.visitor();
        rows.flush();
        BROWSER.toNewTab();
        rows.open(page("/settings", WAITING));
        String settings = BROWSER.driver().getWindowHandle();
        BROWSER.toFirstTab();
        Runnable release = site.hold(request -> request.equals("POST /feedback"));
        site.forgetRequests();
        rows.run("row.client.track('cart', 'lamp-3')");
        expectRequest("POST /feedback");
        BROWSER.driver().switchTo().window(settings);
        rows.run(WITHDRAW);
        BROWSER.toFirstTab();
        expectScript("row.client.personal", false);

        release.run();

        rows.flush();
        expectNothingStored();
        assertThat(Rows.events(SERVER, visitor)).isEmpty();
    }

    @Test
    void consentWithdrawnAndGivenAgainReachesOtherTabs() {
        String page = page("/home", HOME);
        rows.open(page);
        String visitor = rows.visitor();
        BROWSER.toNewTab();
        rows.open(page);
        String second = BROWSER.driver().getWindowHandle();
        assertThat(rows.visitor()).isEqualTo(visitor);

        rows.run(WITHDRAW);
        BROWSER.toFirstTab();
        expectScript("row.client.personal", false);
        rows.expect("ready");
        expectNothingStored();

        rows.run(CONSENT);
        String next = rows.visitor();
        BROWSER.driver().switchTo().window(second);
        expectScript("row.client.personal", true);
        assertThat(rows.visitor()).isEqualTo(next).isNotEqualTo(visitor);
    }

    @Test
    void consentWithdrawnAndGivenAgainReachesAPageThatBackRestores() {
        String settings = page("/settings", WAITING);
        rows.open(page("/home", HOME));
        site.cut(request -> request.equals("POST /feedback"));
        act("cart", "lamp-3");

        BROWSER.visitAndRestore(settings, () -> rows.run(WITHDRAW));
        assertThat(rows.visitor()).isNull();
        expectNothingStored();

        site.cut(request -> false);
        BROWSER.visitAndRestore(settings, () -> rows.run(CONSENT));
        assertThat(rows.visitor()).startsWith("kv_");
        assertThat(actions(rows.visitor())).isEmpty();
    }

    private String withdrawInAnOutage() {
        rows.open(page("/home", HOME));
        String visitor = rows.visitor();
        act("cart", "lamp-3");
        rows.alterVisitor("access_token: 'lapsed'");
        site.cut(request -> !request.equals("GET /kindred.js"));
        assertThat(rows.run(WITHDRAW)).isEqualTo(false);
        return visitor;
    }

    private void expectNothingStored() {
        expectScript("localStorage.length + sessionStorage.length", 0L);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPrerenderedPageSendsAndStoresNothingUntilItIsOpened(boolean returning) {
        // Out of sight, the row has no impressions to send.
        BROWSER.open(page("/home", returning ? "<p style='height: 200vh'></p>" + HOME : ""));
        if (returning) {
            rows.expect("ready");
        }
        Object stored = rows.run("return localStorage.length");
        site.forgetRequests();

        prerender("row.client.track('cart', 'lamp-3');");
        assertThat(site.requests()).isEmpty();
        assertThat(rows.run("return localStorage.length")).isEqualTo(stored);

        activate();

        assertThat(actions(rows.visitor())).containsExactlyInAnyOrder("view lamp-1", "cart lamp-3");
    }

    @Test
    void aPrerenderedPageActsAsTheUserWhoIsStillSignedIn() {
        openAs(ada, page("/home", HOME));
        prerender(ada.signIn());

        activate();

        assertThat(actions(ada.id())).containsExactly("view lamp-1");
    }

    @Test
    void aPrerenderedPageDoesNotBringBackAUserWhoHasSignedOutSince() {
        openAs(ada, page("/home", HOME));
        prerender(ada.signIn());
        rows.run(site.filled(CONNECT + "connect({ key }).signOut()"));

        activate();

        assertThat(actions(rows.visitor())).containsExactly("view lamp-1");
        assertThat(ada.actions()).isEmpty();
    }

    /** Returns once the product's page has loaded unseen, and its row has had its turn. */
    private void prerender(String script) {
        CompletableFuture<Void> loaded = new CompletableFuture<>();
        site.file("/loaded", () -> String.valueOf(loaded.complete(null)));
        page("/lamp-1", PRODUCT + module(script + "onload = () => setTimeout(() => fetch('/loaded'), 300)"));
        BROWSER.open(site.page("/start", """
                <script type=speculationrules>{"prerender": [{"urls": ["/lamp-1"]}]}</script><a href=/lamp-1>Lamp</a>
                """));
        BROWSER.eventually(
                () -> assertThat(loaded).as("the page is prerendered").isDone());
    }

    private void activate() {
        BROWSER.press("Lamp");
        rows.expect("ready");
        expectScript("performance.getEntriesByType('navigation')[0].activationStart > 0", true);
    }
}
