package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.Response;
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

/** Another site's page calls Kindred, with the very code that the manual shows. */
class FrontendTest {
    private static final int LISTED_PORT = Ports.next();
    private static final int MOST_GZIPPED_BYTES = 10_000;
    private static final String HOME = Rows.SCRIPT + "<kindred-row key=BROWSER_KEY scenario=home></kindred-row>";

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("CORS_ORIGINS", "http://127.0.0.1:" + LISTED_PORT);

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
    void twoLinesShowARowThatFollowsAVisitorAndReachesTheReport() throws IOException {
        SERVER.service()
                .put("/scenarios/first-visit", Map.of("source", "similar", "limit", 4))
                .expect(200);
        String twoLines = Tools.manualBlocks("html")
                .get(0)
                .replace("product-page", "first-visit")
                .replace("last-orbit", "lamp-1");
        assertThat(twoLines.lines()).hasSize(2);

        rows.open(site.page("/lamp-1", twoLines));

        assertThat(site.requests()).startsWith("GET /rows").doesNotContain("POST /auth/visitors");
        assertThat(rows.titles()).hasSize(4).allMatch(title -> title.startsWith("lamp"));
        assertThat(rows.read("price", "textContent")).containsOnly("1,200.50");
        assertThat(rows.read("link", "href")).allMatch(link -> link.startsWith(site.url() + "/lamp-"));
        BROWSER.eventually(() -> assertThat(rows.read("image", "naturalWidth")).containsOnly("40"));
        BROWSER.eventually(() ->
                assertThat(totals("first-visit").get("impressions").asInt()).isEqualTo(4));

        rows.link(1).click();

        BROWSER.expectText("h1", "Elsewhere");
        BROWSER.eventually(
                () -> assertThat(totals("first-visit").get("clicks").asInt()).isEqualTo(1));
        rows.open(site.page("/home", HOME));
        assertThat(rows.titles())
                .hasSize(4)
                .allMatch(title -> title.startsWith("lamp"))
                .doesNotContain("lamp 1");
        assertThat(Rows.events(SERVER, rows.visitor())).containsOnlyOnce("view lamp-1");
    }

    @Test
    void aReturningVisitorsRowTakesOneRequest() {
        // Out of sight, the row has no impressions to send.
        String page = site.page("/home", "<p style='height: 200vh'></p>" + HOME);
        rows.open(page);
        String visitor = rows.visitor();
        site.forgetRequests();

        rows.open(page);
        rows.flush();

        assertThat(site.requests()).containsExactly("GET /rows");
        assertThat(rows.visitor()).isNotEmpty().isEqualTo(visitor);
    }

    @Test
    void aViewAloneChangesTheNextPagesRow() {
        rows.open(site.page("/home", HOME));
        assertThat(rows.titles()).anyMatch(title -> title.startsWith("desk"));

        rows.open(site.page("/lamp-5", HOME.replace("=home", "=product-page item=lamp-5")));
        rows.flush();
        rows.open(site.url() + "/home");

        assertThat(rows.titles()).hasSize(4).allMatch(title -> title.startsWith("lamp"));
    }

    @Test
    void theManualsTemplateIsFilledAndStyledByThePage() throws IOException {
        String styles = "<style>.tile { color: rgb(1, 2, 3) }" + Tools.manualBlock("css", "kindred-row") + "</style>";
        rows.open(site.page("/home", styles + Rows.SCRIPT + Tools.manualBlock("html", "<template>")));

        assertThat(BROWSER.texts(".tile span")).hasSize(4).containsOnly("€1,200.50");
        assertThat(BROWSER.texts(".tile i")).containsOnly("Glim");
        assertThat(rows.run("return getComputedStyle(row.querySelector('.tile')).color"))
                .isEqualTo("rgb(1, 2, 3)");
        assertThat(rows.read("card", "offsetWidth")).containsOnly("192");
        rows.expectAccessible();

        String visitor = rows.visitor();
        String first = BROWSER.texts(".tile b").get(0).replace(' ', '-');
        BROWSER.click(".tile b");

        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor)).contains("click " + first));
    }

    @Test
    void signingInMergesTheVisitorAndOutlastsATokenAndSigningOutStartsAnew() throws IOException {
        String client = Tools.manualBlock("js", "kindred.track") + "window.kindred = kindred; window.items = items;";
        site.file("/kindred-token", () -> token("ada"));
        rows.open(site.page("/home", HOME + "<script type=module>" + client + "</script>"));
        BROWSER.eventually(
                () -> assertThat(rows.run("return window.items?.length")).isEqualTo(4L));
        String visitor = rows.visitor();

        rows.run(Tools.manualBlock("js", "signIn").replace("\"7\"", "'ada'"));

        assertThat(rows.visitor()).isEqualTo("ada");
        assertThat(Rows.events(SERVER, "ada")).containsOnlyOnce("cart lamp-1");
        assertThat(Rows.events(SERVER, visitor)).isEmpty();
        assertThat(rows.run("return performance.getEntriesByType('resource').at(-1).name")
                        .toString())
                .doesNotContain("access_token");

        SERVER.user("ada").post("/auth/logout-all", null).expect(204);
        rows.run("kindred.track('like', 'lamp-2'); await kindred.flush(); kindred.signOut()");

        assertThat(Rows.events(SERVER, "ada")).containsOnlyOnce("like lamp-2");
        assertThat(rows.visitor()).isNotIn("ada", visitor);
    }

    @Test
    void nothingIsStoredOrSentBeforeConsentAndWithdrawingItForgetsTheVisitor() throws IOException {
        String waiting =
                "<kindred-row key=BROWSER_KEY scenario=product-page item=lamp-1 consent=required></kindred-row>";
        String stored = "return localStorage.length + sessionStorage.length + document.cookie.length";
        rows.open(site.page("/lamp-1", HOME + waiting));

        assertThat(rows.run("return row.client.track('cart', 'lamp-1')")).isEqualTo(false);
        rows.flush();
        assertThat(site.requests()).containsExactly("GET /rows");
        assertThat(rows.run(stored)).isEqualTo(0L);

        rows.run(Tools.manualBlock("js", "setConsent"));
        String visitor = rows.visitor();
        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor)).contains("view lamp-1"));

        assertThat(rows.run("return row.client.setConsent(false)")).isEqualTo(true);

        rows.expect("ready");
        assertThat(Rows.events(SERVER, visitor)).isEmpty();
        assertThat(rows.run(stored)).isEqualTo(0L);
        assertThat(rows.visitor()).isNull();
    }

    @Test
    void thePackedModuleRendersOnAServerAndWorksInReact(@TempDir Path app) throws IOException, InterruptedException {
        Path unpacked = Files.createDirectories(app.resolve("node_modules/kindred-client"));
        String source =
                Tools.CHECKOUT.resolve("recommender-service/src/main/client").toString();
        run(app, Tools.find("npm").toString(), "pack", "--offline", "--no-update-notifier", source);
        String[] archives = app.toFile().list((folder, name) -> name.matches("kindred-client-.*\\.tgz"));
        assertThat(archives).hasSize(1);
        run(unpacked, "tar", "--strip-components=1", "-xzf", "../../" + archives[0]);
        assertThat(unpacked.toFile().list())
                .contains("package.json", "README.md", "kindred.js", "kindred.d.ts", "react.d.ts");
        run(
                app,
                Tools.find("node").toString(),
                "--input-type=module",
                "-e",
                "import { connect } from 'kindred-client'; import 'kindred-client/react'");

        Files.writeString(app.resolve("app.jsx"), site.filled(String.join("", Tools.manualBlocks("jsx")) + """
                import { createRoot } from "react-dom/client";
                const root = createRoot(document.getElementById("app"));
                window.show = (id) => root.render(<MoreLikeThis productId={id} />);
                window.showOwn = () => root.render(<ForYou />);
                window.showInRow = (children, own) => root.render(
                  <kindred-row server="https://kindred.example" browser-key="BROWSER_KEY" scenario="home" own-cards={own}>
                    {children}
                  </kindred-row>);
                window.template = <template><a className="tile" data-link="url" data-text="brand" /></template>;
                show("lamp-1");
                """));
        run(
                app,
                Tools.installed(".bin/esbuild").toString(),
                "app.jsx",
                "--bundle",
                "--jsx=automatic",
                "--minify",
                "--outfile=app.js");
        String bundle = Files.readString(app.resolve("app.js"));
        site.file("/app.js", () -> bundle);
        rows.open(site.page("/app", "<div id=app></div><script src=/app.js></script>"));
        assertThat(rows.titles()).hasSize(4).allMatch(title -> title.startsWith("lamp"));

        rows.run("show('desk-1')");

        BROWSER.eventually(() -> assertThat(rows.titles()).hasSize(4).allMatch(title -> title.startsWith("desk")));
        assertThat(Rows.events(SERVER, rows.visitor())).contains("view lamp-1", "view desk-1");

        rows.run("showInRow(template)");
        BROWSER.eventually(() ->
                assertThat(BROWSER.texts("[data-item] a[href]")).hasSize(4).containsOnly("Glim"));

        expectReactsOwnCardsToCount();
    }

    private void expectReactsOwnCardsToCount() {
        SERVER.service().put("/scenarios/own", Map.of("limit", 2)).expect(200);
        rows.run("showOwn()");
        BROWSER.expectCount("kindred-row > a", 4);
        rows.run("""
                row.setAttribute("scenario", "own");
                addEventListener("kindred-click", event => event.preventDefault());
                addEventListener("kindred-load", ({ detail }) => detail.items.pop(), true);
                """);
        BROWSER.expectCount("kindred-row > a", 1);

        BROWSER.eventually(
                () -> assertThat(totals("own").get("impressions").asInt()).isPositive());
        BROWSER.click("kindred-row > a");

        BROWSER.eventually(() -> assertThat(totals("own").get("clicks").asInt()).isOne());
        assertThat(rows.read("card", "tagName")).hasSize(2);
        assertThat(totals("own").get("impressions").asInt())
                .as("the card that the page left blank is no impression")
                .isOne();
    }

    @Test
    void theScriptIsSmallAndAnyOriginMayLoadIt() {
        for (String origin : List.of("https://unknown.example", site.url(), "http://127.0.0.1:" + LISTED_PORT)) {
            Response script = SERVER.anonymous()
                    .header("Origin", origin)
                    .get("/kindred.js?v=2")
                    .expect(200);

            assertThat(script.http().headers().allValues("Access-Control-Allow-Origin"))
                    .containsExactly("*");
            assertThat(script.http().headers().allValues("Cache-Control")).containsExactly("public, max-age=600");
        }
        Response gzipped = SERVER.anonymous().header("Accept-Encoding", "gzip").get("/kindred.js");
        assertThat(gzipped.header("Content-Encoding")).isEqualTo("gzip");
        assertThat(gzipped.http().body().length).isLessThanOrEqualTo(MOST_GZIPPED_BYTES);
        SERVER.anonymous().get("/shop/index.html").expectProblem(404, "unknown_route");
    }

    @Test
    void theServedScriptIsTheSourceMinified() throws IOException, InterruptedException {
        Tools.installed("terser");
        run(Tools.CHECKOUT.resolve("config/console"), Tools.find("node").toString(), "bundle.js", "--check");

        assertThat(SERVER.anonymous().get("/kindred.js").text())
                .isEqualTo(Files.readString(
                        Tools.CHECKOUT.resolve("recommender-service/src/main/resources/client/kindred.min.js")));
    }

    @Test
    void theRowWithoutTheScriptIsLiveAndOutlastsItsToken() throws IOException {
        String script = Tools.manualBlock("js", "EventSource").replace("http://localhost:8080", SERVER.url());
        try (Site listed = new Site(SERVER, LISTED_PORT)) {
            listed.file("/kindred-token", () -> token("7"));
            BROWSER.open(listed.page("/", "<div id=for-you></div><script>" + script + "</script>"));
            likeTheFirst();
            SERVER.user("7").post("/auth/logout-all", null).expect(204);
            likeTheFirst();

            assertThat(SERVER.service().get("/users/7/feedback").itemIds()).hasSize(2);
        }
    }

    private static void likeTheFirst() {
        BROWSER.expectCount("#for-you button", 6);
        String first = BROWSER.texts("#for-you button").get(0);
        BROWSER.press(first);
        BROWSER.eventually(
                () -> assertThat(BROWSER.texts("#for-you button")).hasSize(6).doesNotContain(first));
    }

    private static String token(String user) {
        return SERVER.service().post("/auth/tokens", Map.of("user_id", user)).text();
    }

    private static JsonNode totals(String scenario) {
        return SERVER.service().get("/scenarios/" + scenario + "/report").json().get("totals");
    }

    private static void run(Path directory, String... command) throws IOException, InterruptedException {
        ProcessBuilder process = new ProcessBuilder(command).directory(directory.toFile());
        process.environment()
                .put("NODE_PATH", Tools.installed("react").getParent().toString());
        Tools.run(process);
    }
}
