package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.auth.AuthService;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.CommandRun;
import dev.kindred.standalone.fixture.Contract;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a new user tries first on the demo: the shop of examples/shop, the API's docs and the commands. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FirstStepsTest {
    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer().with("DEMO", "true");

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    /** In the order in which they build on each other. The others follow. */
    private static final List<String> FIRST = List.of("createAccount", "putScenario", "putExperiment");

    private record Example(String id, String method, String path, JsonNode body) {}

    private static String link;

    private final Rows rows = new Rows(BROWSER);

    @BeforeAll
    static void takeTheBannersLink() {
        link = SERVER.url() + "/shop/index.html?key=" + demoKey();
    }

    private static String demoKey() {
        return SERVER.kindred()
                .service(AuthService.class)
                .flatMap(AuthService::demoShopKey)
                .orElseThrow();
    }

    /** Last, as the examples change the demo's scenarios and items. */
    @Test
    @Order(Integer.MAX_VALUE)
    void everyExampleBodyOfTheApiDocsWorks() {
        List<Example> examples = examples();
        SERVER.service()
                .post("/auth/accounts", Map.of("user_id", "user-1", "email", "one@example.com"))
                .expect(201);
        Client admin = AccountHolder.admin(SERVER);

        assertThat(examples).map(Example::id).contains("sendFeedback", "putItems", "createKey", "sendSegmentBatch");
        for (Example example : examples) {
            Client caller = switch (example.id()) {
                case "issueToken" -> SERVER.service();
                case "changePassword" -> AccountHolder.of(SERVER).client();
                default -> admin;
            };
            Response response = caller.send(example.method(), example.path(), example.body());
            assertThat(response.status())
                    .as("%s: %s", example.id(), response.text())
                    .isBetween(200, 299);
        }
    }

    private static List<Example> examples() {
        Contract contract = Contract.of(SERVER.url());
        List<Example> examples = new ArrayList<>();
        contract.document()
                .get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                    JsonNode body = operation.at("/requestBody/content/application~1json/example");
                    if (!body.isMissingNode()) {
                        Stream<JsonNode> parameters = Stream.concat(
                                item.path("parameters").valueStream(),
                                operation.path("parameters").valueStream());
                        examples.add(new Example(
                                operation.get("operationId").asText(),
                                method.toUpperCase(Locale.ROOT),
                                filled(path, parameters.map(contract::resolve).toList()),
                                body));
                    }
                }));
        examples.sort(Comparator.comparingInt(
                example -> FIRST.contains(example.id()) ? FIRST.indexOf(example.id()) : FIRST.size()));
        return examples;
    }

    private static String filled(String path, List<JsonNode> parameters) {
        String filled = path;
        for (JsonNode parameter : parameters) {
            String value = parameter
                    .path("example")
                    .asText(parameter.at("/schema/examples/0").asText("example"));
            filled = filled.replace("{" + parameter.get("name").asText() + "}", value);
        }
        return filled;
    }

    @Test
    void theApiDocsCanWriteWithTheConsolesSession() {
        BROWSER.signIn(SERVER.url() + "/console/", AccountHolder.of(SERVER, "admin"));
        BROWSER.open(SERVER.url() + "/docs#/Feedback/sendFeedback");

        BROWSER.press("Try it out");
        BROWSER.press("Execute");

        BROWSER.expectText(".live-responses-table", "\"recorded\": 1");
    }

    @Test
    void aMistypedGenreOrUserIsNamed() {
        CommandRun genre = SERVER.command("recommend", "user-2", "--genre", "Comdy");
        assertThat(genre.err()).contains("no item has the genre 'Comdy'; did you mean 'Comedy'?");
        assertThat(genre.out()).isEmpty();
        assertThat(SERVER.command("recommend", "user-2", "--genre", "Zzz").err())
                .contains("the commonest are", "Crime");
        assertThat(SERVER.command("recommend", "usr-2").err()).contains("the user 'usr-2' has no events");
        assertThat(SERVER.command("recommend", "user-2", "--genre", "comedy").err())
                .isEmpty();
    }

    @Test
    void anImportThatNamesOnlyItsFileIsToldWhatToType() {
        CommandRun run = CommandRun.of("import", "my movies.csv");

        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("kindred import items 'my movies.csv'").doesNotContain("positional");
    }

    @Test
    void aShopperOnAPhoneBuysARecommendedFilmAndTheReportCreditsIt() throws IOException {
        // The demo's own traffic ends today, so a later day's report holds only this shopper.
        SERVER.clock().advance(Duration.ofDays(1));
        String report = "/scenarios/home/report?from=" + LocalDate.now(SERVER.clock());
        BROWSER.resize(Browser.PHONE_WIDTH);
        rows.open(link);
        BROWSER.expectCount("#films li", 18);
        BROWSER.expectText(".synthetic", "Synthetic");
        expectASoundPage();
        // A new model would redraw a live row between reading a card and clicking it.
        rows.run("row.removeAttribute('live')");
        rows.expect("ready");
        String title = rows.titles().get(0);
        String price = rows.read("price", "textContent").get(0);

        rows.link(0).click();

        BROWSER.expectText("h1", title);
        rows.expect("ready");
        assertThat(rows.titles()).isNotEmpty().doesNotContain(title);
        expectASoundPage();

        BROWSER.press("Add to cart");
        BROWSER.expectText("#cart-count", "1");
        BROWSER.click("a[href='cart.html']");

        BROWSER.expectText("#total", "Total: " + price);
        rows.expect("ready");
        expectASoundPage();

        BROWSER.press("Place a pretend order");

        rows.expect("empty");
        BROWSER.eventually(() -> {
            JsonNode totals = SERVER.service().get(report).json().get("totals");
            assertThat(totals.get("purchases").asInt()).isEqualTo(1);
            assertThat(totals.get("revenue").decimalValue()).isEqualByComparingTo(price.substring(1));
        });
    }

    @Test
    void theReadmesTwoLinesShowARowOnTheDemo() throws IOException {
        String lines =
                Files.readString(Tools.CHECKOUT.resolve("README.md")).replaceFirst("(?s).*?```html\n(.*?)```.*", "$1");
        assertThat(lines.lines())
                .hasSize(2)
                .isEqualTo(Tools.manualBlocks("html").get(0).lines().toList());

        try (Site site = new Site(SERVER, 0)) {
            rows.open(site.page("/", lines));

            assertThat(rows.titles()).isNotEmpty();
        }
    }

    @Test
    void theShopSellsNothingThatIsSoldOutAndThanksOnlyForAnOrderThatArrived() {
        SERVER.service()
                .put(
                        "/items/last-copy",
                        Map.of("title", "Last Copy", "attributes", Map.of("price", 5, "in_stock", true)))
                .expect(200);
        String product = link.replace("index.html?", "product.html?item=last-copy&");
        String cart = link.replace("index.html", "cart.html");
        BROWSER.open(product);
        BROWSER.click("#add:enabled");
        BROWSER.open(cart);

        setStock(false);
        BROWSER.click("#order:enabled");
        BROWSER.expectText("#problem", "Last Copy is sold out");
        BROWSER.open(product);
        BROWSER.expectText(".price", "Sold out");
        BROWSER.expectCount("#add:disabled", 1);

        setStock(true);
        BROWSER.open(cart);
        rows.run("""
                const fetched = fetch;
                window.fetch = (url, init) => init.body && !window.mended ? Promise.reject(new TypeError()) : fetched(url, init);
                """);
        BROWSER.click("#order:enabled");
        BROWSER.expectText("#problem:not([hidden])", "not confirmed");
        BROWSER.expectCount("#lines li", 1);

        rows.run("window.mended = true");
        BROWSER.click("#order:enabled");
        BROWSER.expectText("#total", "Thank you");
        assertThat(Rows.events(SERVER, rows.visitor())).containsOnlyOnce("purchase last-copy");
        rows.run("localStorage.clear()");
        SERVER.service().delete("/items/last-copy").expect(204);
    }

    private static void setStock(boolean inStock) {
        SERVER.service()
                .patch("/items/last-copy", Map.of("attributes", Map.of("in_stock", inStock)))
                .expect(200);
    }

    @Test
    void aShopperOnADesktopSearchesAndMayAskToBeForgotten() throws IOException {
        rows.open(link);
        BROWSER.press("Show more");
        BROWSER.expectCount("#films li", 36);
        expectASoundPage();
        String visitor = rows.visitor();

        BROWSER.click("#genres [href$=Horror]");
        BROWSER.expectCount("#films li", 18);
        expectTheCountOf("#genres");
        BROWSER.click("#tags [href$=ghosts]");
        expectTheCountOf("#tags");
        rows.expectAccessible();
        String title = BROWSER.texts("#films .title").get(0);

        SearchBox box = new SearchBox(BROWSER);
        box.search(title);
        box.expect("ready");
        rows.expectAccessible();
        box.click("li a");

        BROWSER.expectText("h1", title);
        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor)).anyMatch(event -> event.startsWith("view")));

        BROWSER.click("#personal");

        BROWSER.eventually(() -> assertThat(Rows.events(SERVER, visitor)).isEmpty());
        rows.open(link);
        assertThat(rows.visitor()).isNull();
        BROWSER.click("#personal");
        assertThat(rows.visitor()).isNotNull().isNotEqualTo(visitor);
    }

    /** The chosen value of a facet says how many films the page has. */
    private static void expectTheCountOf(String facet) {
        String count = facet + " [aria-current=true] small";
        BROWSER.expectCount(count, 1);
        BROWSER.expectText("#found", BROWSER.texts(count).get(0) + " films");
    }

    @Test
    void theDemoHasSearchesThatEarnedAndSomeThatFailed() {
        BROWSER.eventually(() -> assertThat(SERVER.service()
                        .get("/search/report")
                        .json()
                        .at("/totals/purchases")
                        .asInt())
                .isPositive());
        assertThat(SERVER.service()
                        .get("/search/report")
                        .json()
                        .get("without_results")
                        .findValuesAsText("query"))
                .contains("cartoon");
        assertThat(SERVER.service().get("/search?q=cartoon&explain=true").itemIds())
                .isEmpty();
        SERVER.awaitReports();
        assertThat(SERVER.service()
                        .get("/scenarios/search/report")
                        .json()
                        .at("/totals/revenue")
                        .asDouble())
                .isPositive();
    }

    @Test
    @Order(Integer.MAX_VALUE - 1)
    void aRevokedDemoKeyDoesNotComeBack() {
        String revoked = demoKey();
        assertThat(link).endsWith(revoked);
        String id = SERVER.service().get("/keys").json().findValuesAsText("key_id").stream()
                .filter(each -> each.startsWith("demo"))
                .findFirst()
                .orElseThrow();
        SERVER.service().delete("/keys/" + id).expect(204);

        SERVER.bearer(demoKey()).get("/popular").expect(200);

        SERVER.bearer(revoked).get("/popular").expect(401);
    }

    @Test
    void withoutAKeyTheShopSaysWhereToGetOne() {
        BROWSER.open(SERVER.url() + "/shop/index.html?key=");

        BROWSER.expectText("#problem", "serve --demo");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nothing.html", "README.md", "..%2Fswagger%2Fstart.js"})
    void nothingButTheShopsFilesIsServed(String name) {
        SERVER.anonymous().get("/shop/" + name).expectProblem(404, "unknown_file");
    }

    private void expectASoundPage() throws IOException {
        assertThat(rows.read("image", "src")).isNotEmpty().noneMatch(source -> source.endsWith("svg'/%3E"));
        BROWSER.eventually(
                () -> assertThat(rows.read("image", "naturalWidth").get(0)).isNotEqualTo("0"));
        assertThat(rows.run("return document.documentElement.scrollWidth <= innerWidth"))
                .isEqualTo(true);
        rows.expectAccessible();
    }
}
