package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The row and its client in an unkind page, with unkind data, and over an unkind network. */
class RowTest {
    private static final String FAR_BELOW = "<p style='height: 200vh'></p>";

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    private final Rows rows = new Rows(BROWSER);

    @RegisterExtension
    final Site site = new Site(SERVER, 0);

    @BeforeAll
    static void stock() {
        Site.stock(SERVER.service());
    }

    @Test
    void nothingMovesBetweenLoadingReadyEmptyAndErrorAndEachIsAccessible() throws IOException {
        Runnable release = site.hold();
        BROWSER.open(page(row("scenario=home limit=20") + "<p id=below>Below</p>"));
        rows.expect("loading");
        Object place = placeBelow();
        rows.expectAccessible();

        release.run();
        rows.expect("ready");
        assertThat(placeBelow()).isEqualTo(place);
        rows.expectAccessible();
        BROWSER.expectToFitAPhone();
        BROWSER.resize(Browser.PHONE_WIDTH);

        rows.run("row.setAttribute('items', '')");
        rows.expect("empty");
        assertThat(placeBelow()).isEqualTo(place);
        rows.expectAccessible();

        rows.run("""
                row.addEventListener('kindred-error', e => window.status404 = e.detail.status);
                row.removeAttribute('items');
                row.setAttribute('scenario', 'gone');
                """);
        rows.expect("error");
        assertThat(placeBelow()).isEqualTo(place);
        assertThat(rows.run("return status404")).isEqualTo(404L);
    }

    @Test
    void anEmptyListThatIsNotFilledLeavesNoHeadingOrGapAndReportsNothing() {
        SERVER.service()
                .put(
                        "/scenarios/picky",
                        Map.of(
                                "source",
                                "latest",
                                "fill",
                                false,
                                "limit",
                                4,
                                "filter",
                                Map.of("attributes__kind", Map.of("$param", "kind"))))
                .expect(200);
        BROWSER.open(page("""
                <style>kindred-row { display: block; height: 20rem; margin: 1rem }</style>
                <kindred-row key=BROWSER_KEY scenario=picky params="kind=sofa"><h2 slot=heading>For you</h2>
                </kindred-row>
                <p id=below>Below</p>"""));
        rows.expect("empty");
        Object place = placeBelow();

        assertThat(rows.run("return row.firstChild.checkVisibility()")).isEqualTo(false);
        assertThat(events(rows.visitor())).isEmpty();

        rows.run("row.setAttribute('params', 'kind=lamp')");
        rows.expect("ready");
        assertThat(rows.run("""
                const [heading, list, all] = [row.firstChild, row.shadowRoot.querySelector('ul'), row]
                  .map(e => e.getBoundingClientRect());
                return heading.height > 0 && heading.bottom <= list.top && Math.abs(list.bottom - all.bottom) < 1
                """))
                .as("the heading and the cards share the row's height")
                .isEqualTo(true);

        rows.run("row.remove()");
        assertThat(placeBelow()).isEqualTo(place);
    }

    @Test
    void onlyCardsThatAreSeenAreImpressionsAndEachOnce() {
        BROWSER.resize(Browser.PHONE_WIDTH);
        String transparent = "<div style='opacity: 0'>" + row("scenario=product-page item=desk-1 no-view") + "</div>";
        String below = FAR_BELOW + row("scenario=product-page item=desk-2 no-view");
        rows.open(page(row("scenario=product-page item=lamp-1 no-view") + transparent + below));
        String visitor = rows.visitor();
        List<String> cards = rows.titles().stream()
                .map(title -> "impression " + title.replace(' ', '-'))
                .toList();

        BROWSER.eventually(() -> assertThat(events(visitor)).containsAll(cards.subList(0, 2)));
        assertThat(events(visitor)).hasSize(2);

        rows.run("row.shadowRoot.querySelector('ul').scrollLeft = 1000");

        BROWSER.eventually(() -> assertThat(events(visitor)).containsAll(cards));
        rows.run("await row.refresh()");
        assertThat(events(visitor)).containsExactlyInAnyOrderElementsOf(cards);
    }

    @Test
    void theKeyboardReachesAndOpensACardAndALiveRowKeepsItsFocus() {
        rows.open(page(row("scenario=home live")));
        String visitor = rows.visitor();
        String first = rows.titles().get(0);
        new Actions(BROWSER.driver()).sendKeys(Keys.TAB).perform();

        Shop.like(SERVER.service(), visitor, first.replace(' ', '-'));

        BROWSER.eventually(() -> assertThat(rows.titles()).hasSize(4).doesNotContain(first));
        String second = rows.titles().get(1).replace(' ', '-');
        new Actions(BROWSER.driver()).sendKeys(Keys.TAB, Keys.ENTER).perform();
        BROWSER.eventually(() -> assertThat(BROWSER.driver().getCurrentUrl()).endsWith("/" + second));
        BROWSER.eventually(
                () -> assertThat(Rows.events(SERVER, visitor)).contains("click " + second, "impression " + second));
    }

    @Test
    void itemDataNeverBecomesMarkupOrAScriptAddress() throws IOException {
        String markup = "<img src=x onerror=\"document.title = 'taken'\">";
        List<Object> addresses =
                List.of("javascript:alert(1)", " JaVa\tScript:alert(1)", "data:text/html,x", "http://[", 7);
        for (int i = 0; i < addresses.size(); i++) {
            Map<String, Object> attributes =
                    Map.of("url", addresses.get(i), "image_url", addresses.get(i), "price", markup, "kind", "odd");
            SERVER.service()
                    .put("/items/odd-" + i, Map.of("title", markup, "attributes", attributes))
                    .expect(200);
        }
        SERVER.service()
                .put(
                        "/scenarios/odd",
                        Map.of("source", "popular", "filter", Map.of("attributes__kind", Map.of("$param", "kind"))))
                .expect(200);
        Shop.like(SERVER.service(), "collector", "odd-0", "odd-1", "odd-2", "odd-3", "odd-4");
        Shop.rebuild(SERVER.service());
        String template = "<template><a data-link=url data-text=title></a><img alt='' data-image=image></template>";
        String templated = row("scenario=odd params='kind=odd'").replace("></", ">" + template + "</");

        try {
            rows.open(page(row("scenario=odd params='kind=odd'")));

            assertThat(rows.titles()).hasSameSizeAs(addresses).containsOnly(markup);
            assertThat(rows.read("price", "textContent")).containsOnly(markup);
            assertThat(rows.read("link", "href")).containsOnly("");
            assertThat(rows.read("image", "src")).allMatch(source -> source.startsWith("data:image/svg+xml,"));
            BROWSER.resize(Browser.PHONE_WIDTH);
            rows.expectAccessible();

            rows.open(page(templated));

            assertThat(BROWSER.texts("[data-item] a:not([href])"))
                    .hasSameSizeAs(addresses)
                    .containsOnly(markup);
            BROWSER.expectCount("[data-item] img[src^='data:image/svg']", addresses.size());
            rows.expectAccessible();
        } finally {
            IntStream.range(0, addresses.size()).forEach(i -> SERVER.service().delete("/items/odd-" + i));
        }
    }

    @Test
    void pricesFollowTheLanguageAndLinksAPatternAndThePageMayTakeOverAClick() {
        rows.open(page("<div lang=de>" + row("scenario=home currency=EUR link='/p/{item_id}'") + "</div>"));
        String first = rows.titles().get(0).replace(' ', '-');
        rows.run("addEventListener('kindred-click', e => { e.preventDefault(); window.went = e.detail.control.href })");

        rows.link(0).click();

        assertThat(rows.read("price", "textContent")).containsOnly("1.200,50\u00a0€");
        assertThat(rows.run("return went")).isEqualTo(site.url() + "/p/" + first);
        assertThat(events(rows.visitor())).contains("click " + first);
    }

    @Test
    void aCardShowsItsOwnCurrencyAndDuringASaleTheRegularPrice() throws IOException {
        Client service = SERVER.service();
        service.post("/items", """
                [{"item_id": "pot", "tags": ["tea"], "attributes": {"price": 1500, "sale_price": 900, "currency": "JPY"}},
                 {"item_id": "cup", "tags": ["tea"], "attributes": {"price": 4, "regular_price": 4}}]
                """).expect(200);
        service.put(
                        "/scenarios/tea",
                        "{\"source\": \"latest\", \"filter\": {\"tags\": \"tea\"}, \"attributes\": [\"regular_price\"]}")
                .expect(200);
        String template =
                "<template><p><b data-text=price></b><i data-if=regular_price> was <s data-text=regular_price></s></i></template>";
        String plain = row("scenario=tea currency=EUR was-label=before");

        try {
            rows.open(page(plain));

            assertThat(rows.read("prices", "textContent")).containsExactlyInAnyOrder("¥900 before ¥1,500", "€4.00");
            assertThat(rows.read("regular-price", "tagName")).containsExactly("S");
            rows.expectAccessible();

            rows.open(page(plain.replace("></", ">" + template + "</")));

            assertThat(BROWSER.texts("[data-item] p")).containsExactlyInAnyOrder("¥900 was ¥1,500", "€4.00");
            rows.expectAccessible();
        } finally {
            service.post("/items/delete", Map.of("item_ids", List.of("pot", "cup")));
        }
    }

    @Test
    void severalRowsMakeOneVisitorAndOneViewEvenWhereStorageIsBlocked() {
        String blocked = """
                <script>
                for (const area of ["localStorage", "sessionStorage"]) {
                  Object.defineProperty(window, area, { get() { throw new DOMException("blocked", "SecurityError"); } });
                }
                navigator.locks.request = () => Promise.reject(new DOMException("blocked", "SecurityError"));
                </script>""";
        for (String start : List.of(blocked, "")) {
            site.forgetRequests();
            rows.open(page(
                    start + FAR_BELOW + row("scenario=product-page item=lamp-1").repeat(3)));

            assertThat(events(rows.visitor())).containsExactly("view lamp-1");
            assertThat(site.requests()).containsOnlyOnce("GET /rows").doesNotContain("POST /auth/visitors");
        }
    }

    @Test
    void oneBadEventDoesNotLoseItsBatch() {
        rows.open(page(FAR_BELOW + row("scenario=home")));

        rows.run("""
                row.client.track('cart', 'lamp-1');
                row.client.track('cart', 'gone');
                row.client.track('like', 'lamp-2');
                row.client.track('purchase', 'lamp-3', { value: 5 });
                row.client.track('view', 'lamp-4');
                """);

        assertThat(events(rows.visitor())).containsOnly("cart lamp-1", "like lamp-2", "view lamp-4");
        assertThat(rows.run("return sessionStorage.length")).isEqualTo(0L);
    }

    @Test
    void aWaitingEventIsSentWhenThePageIsLeft() {
        rows.open(page(FAR_BELOW + row("scenario=home")));
        String visitor = rows.visitor();

        rows.run("window.setTimeout = () => 0; row.client.track('impression', 'lamp-9')");
        BROWSER.open(site.url() + "/elsewhere");

        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor)).containsExactly("impression lamp-9"));
    }

    @Test
    void whileKindredIsDownThePageIsUnharmedAndEventsWaitForTheNextPage() {
        String page = page(FAR_BELOW + row("scenario=product-page item=lamp-1 live"));
        site.cut(request -> !request.equals("GET /kindred.js"));
        BROWSER.open(page);
        rows.expect("error");
        rows.run("row.client.track('cart', 'lamp-2'); await row.client.flush()");
        assertThat(rows.run("let n = 0; while (row.client.track('impression', 'lamp-3')) n++; return n"))
                .isEqualTo(248L);
        BROWSER.open(site.url() + "/elsewhere");

        site.cut(request -> false);
        rows.open(page(FAR_BELOW + row("scenario=home")));

        assertThat(events(rows.visitor())).hasSize(250).containsOnlyOnce("view lamp-1", "cart lamp-2");
    }

    @Test
    void aVisitorIsRenewedWhenOldOrRefusedAndReplacedWhenExpired() {
        String page = page(FAR_BELOW + row("scenario=home"));
        rows.open(page);
        String visitor = rows.visitor();

        for (String change : List.of("access_token: 'lapsed'", "renew_at: 0")) {
            rows.alterVisitor(change);
            site.forgetRequests();
            rows.open(page);

            BROWSER.eventually(() ->
                    assertThat(rows.stored("visitor.renew_at > Date.now()")).isEqualTo(true));
            assertThat(site.requests()).containsOnlyOnce("POST /auth/refresh").doesNotContain("POST /auth/visitors");
            assertThat(rows.visitor()).isEqualTo(visitor);
        }

        rows.alterVisitor("access_token: 'lapsed', refresh_token: 'lapsed'");
        rows.open(page);
        assertThat(rows.visitor()).isNotEmpty().isNotEqualTo(visitor);
    }

    @Test
    void anEventThatWaitsForOneUsersTokenIsNotSentAsTheNextUser() {
        rows.open(page(FAR_BELOW + row("scenario=home")));
        String token = SERVER.tokenFor("next");

        rows.run("""
            let session = null;
            const getToken = () => session ?? Promise.reject(new Error('the session has expired'));
            row.client.signIn('previous', getToken);
            row.client.track('like', 'lamp-7');
            await row.client.flush();
            session = arguments[0];
            row.client.signIn('next', getToken);
            row.client.track('like', 'desk-7');
            """, token);

        BROWSER.eventually(
                () -> assertThat(rows.run("return sessionStorage.length")).isEqualTo(0L));
        assertThat(events("next")).containsExactly("like desk-7");
    }

    @Test
    void aSecretInPlaceOfABrowserKeyIsNeverSent() {
        BROWSER.open(page(row("scenario=home").replace("BROWSER_KEY", TestServer.SERVICE_TOKEN)));

        rows.expect("error");
        assertThat(site.requests()).isEmpty();
    }

    private String page(String body) {
        return site.page("/page", Rows.SCRIPT + body);
    }

    private static String row(String attributes) {
        return "<kindred-row key=BROWSER_KEY " + attributes + "></kindred-row>";
    }

    private Object placeBelow() {
        return rows.run("return document.getElementById('below').offsetTop");
    }

    private List<String> events(String visitor) {
        rows.flush();
        return Rows.events(SERVER, visitor);
    }
}
