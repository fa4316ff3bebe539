package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.connection.FeedServer;
import dev.kindred.standalone.connection.webhook.Sent;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** An administrator connects a shop to Kindred in the console: with keys, files, feeds and webhooks. */
class ConsoleSetupTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";
    private static final String SELECT_ALL = Keys.chord(Keys.CONTROL, "a");
    private static final String STANDING = ".standing";

    @RegisterExtension
    static final TestServer SERVER = AccountHolder.lenientServer().with("FEED_ALLOWED_HOSTS", "127.0.0.1");

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @AutoClose
    private static final FeedServer SHOP = new FeedServer();

    private static AccountHolder admin;

    @BeforeAll
    static void signUp() {
        admin = AccountHolder.of(SERVER, "admin");
    }

    /** A file that is the whole catalogue would otherwise lack the items of the test before. */
    @AfterEach
    void emptyTheCatalogue() {
        List<String> ids = SERVER.service().get("/items").itemIds();
        if (!ids.isEmpty()) {
            SERVER.service().post("/items/delete", Map.of("item_ids", ids)).expect(200);
        }
    }

    @Test
    void aKeyIsShownOnceCopiedAndEditedItsDroppedEventsAreExplainedItIsRevokedAndManyArePaged() {
        visit("keys");
        makeABrowserKeyWithASiteAndAFilter();

        BROWSER.press("Edit Storefront");
        BROWSER.press("Remove https://shop.example");
        BROWSER.type("dialog .chips input", "https://new.example/cart" + Keys.ENTER);
        BROWSER.press("Save key");
        BROWSER.expectText("dialog [data-field=origins]", "no path");
        BROWSER.press("Remove https://new.example/cart");
        BROWSER.type("dialog .chips input", "https://new.example");
        BROWSER.press("Save key");
        BROWSER.eventually(() -> assertThat(BROWSER.texts("tbody small.clip")).containsExactly("https://new.example"));
        BROWSER.press("Edit Storefront");
        BROWSER.type("dialog [name=name]", Keys.chord(Keys.CONTROL, "a") + "Web shop" + Keys.ENTER);
        BROWSER.expectText("tbody strong", "Web shop");
        BROWSER.expectText("tbody", "https://new.example");
        BROWSER.expectText("tbody", "Acme");
        BROWSER.expectToFitAPhone();
        editTheKeyBesideAColleague();

        BROWSER.press("New key");
        BROWSER.press("On a server");
        BROWSER.type("dialog [name=name]", "Segment" + Keys.ENTER);
        BROWSER.expectText(".copyable", "ksk_");
        Client sender = SERVER.bearer(BROWSER.copy("the key"));
        BROWSER.press("Done");
        Map<String, String> event = Map.of("userId", "shopper", "event", "<b>Odd</b>");
        sender.post("/v1/track", event).expect(200);

        BROWSER.press("Audit log");
        BROWSER.expectText("tbody", "Web shop: added https://mine.example, opened it to all items");
        BROWSER.expectText("tbody", ", changed which items it gets");

        BROWSER.press("Incoming");
        BROWSER.expectText("tr:has(.badge.warn)", "<b>Odd</b>");
        BROWSER.expectCount(".reasons dd", 1);

        BROWSER.press("Keys");
        BROWSER.press("Revoke Segment");
        BROWSER.press("Revoke key");
        BROWSER.expectCount("tbody tr", 1);
        sender.post("/v1/track", event).expect(401);

        for (int key = 0; key < 100; key++) {
            SERVER.service()
                    .post("/keys", Map.of("name", "Till " + key, "scopes", List.of("events")))
                    .expect(201);
        }
        BROWSER.driver().navigate().refresh();
        BROWSER.expectCount("tbody tr", 100);
        BROWSER.press("Show more");
        BROWSER.expectCount(".more", 0);
        assertThat(BROWSER.texts("tbody strong"))
                .hasSize(101)
                .startsWith("Till 99")
                .endsWith("Till 0", "Web shop");
    }

    private static void makeABrowserKeyWithASiteAndAFilter() {
        BROWSER.press("New key");
        BROWSER.type("dialog [name=name]", "Storefront");
        BROWSER.press("Create key");
        BROWSER.expectText("dialog[aria-label='This key has no site']", "Browsers will refuse it");
        BROWSER.press("Cancel");
        BROWSER.press("Close");
        BROWSER.press("Keep editing");
        BROWSER.type("dialog .chips input", "https://shop.example");
        BROWSER.press("Add a condition");
        BROWSER.press("Title");
        BROWSER.type(".condition input", "Acme");
        BROWSER.press("Create key");
        BROWSER.expectText(".copyable", "<kindred-row key=\"kbk_");
        BROWSER.press("Done");
        BROWSER.expectText("tbody", "https://shop.example");
        BROWSER.expectText("tbody", "Only items where Title is");
    }

    private static void editTheKeyBesideAColleague() {
        BROWSER.press("Edit Web shop");
        String key = "/keys/"
                + SERVER.service().get("/keys").json().at("/items/0/key_id").asText();
        List<String> sites = List.of("https://new.example", "https://theirs.example");
        SERVER.service()
                .patch(key, Map.of("origins", sites, "filter", Map.of("title", "Theirs")))
                .expect(200);
        BROWSER.type("dialog .chips input", "https://mine.example");
        BROWSER.press("Remove the condition");
        BROWSER.press("Save key");
        BROWSER.press("Open to all items");
        BROWSER.expectText("dialog .notice", "Theirs");
        BROWSER.press("Save key");
        BROWSER.eventually(() -> assertThat(BROWSER.texts("tbody small.clip"))
                .containsExactly("https://new.example", "https://theirs.example", "https://mine.example"));
        assertThat(SERVER.service().get("/keys").text()).contains("\"filter\":null");
    }

    @Test
    void aFeedIsPreviewedStartedQuestionedWhenItShrinksEditedAndRemoved() {
        String address = SHOP.serve("/lamps", FeedServer.file(lamps(10))) + "?token=hush";
        visit("connections");
        BROWSER.press("New connection");
        BROWSER.press("Feed");
        BROWSER.type("[name=url]", address);
        BROWSER.type("[name=name]", SELECT_ALL + "lamps");
        BROWSER.press("All connections");
        BROWSER.press("Stay");
        BROWSER.press("This feed is the whole catalogue");
        BROWSER.click("form > details summary");
        BROWSER.type("[name=username]", "ann");
        expectToBeUsable();
        BROWSER.type("[name=password]", "sesame" + Keys.ENTER);

        BROWSER.expectText(".trial", "10 rows ready. It adds 10 items.");
        BROWSER.expectText(".trial tbody", MARKUP);
        assertThat(BROWSER.texts("main img, main b")).isEmpty();
        assertThat(offered()).isEmpty();
        expectToBeUsable();
        BROWSER.press("Import and start");
        BROWSER.expectText(STANDING, "Working");
        assertThat(offered()).hasSize(10);

        SHOP.serve("/lamps", FeedServer.file(lamps(4)));
        BROWSER.press("Run now");
        BROWSER.expectText(STANDING, "Failing. The file lacks 6 of the 10 items");
        BROWSER.press("Overview");
        BROWSER.expectText(".notice.bad", "The connection lamps is failing");
        BROWSER.press("Open lamps");
        BROWSER.press("See what it would hide");
        BROWSER.press("Import now");
        BROWSER.expectText("dialog h2", "Hide 6 items?");
        assertThat(BROWSER.texts("main").get(0)).doesNotContain("force", "too_many_missing", "hush");
        assertThat(offered()).hasSize(10);
        BROWSER.press("Hide them and import");
        BROWSER.expectText(STANDING, "Working");
        assertThat(offered()).hasSize(4);

        editWhileAColleagueDoes();
        BROWSER.press("Remove the connection");
        SERVER.service().get("/connections/lamps").expect(200);
        BROWSER.press("Remove connection");
        BROWSER.expectText(".toast", "Removed lamps");
        SERVER.service().get("/connections/lamps").expect(404);
    }

    private static void editWhileAColleagueDoes() {
        BROWSER.press("Edit");
        SERVER.service().put("/connections/lamps", """
            {"kind": "feed", "every": "90m", "options": {"missing": "hide", "column": ["title=title"]}}
            """).expect(200);
        BROWSER.press("Skip bad rows");
        BROWSER.press("Save");
        BROWSER.expectText(".trial", "It changes nothing");
        BROWSER.expectText(STANDING, "Paused");
        BROWSER.expectText(".facts", "Every 90 minutes");
        assertThat(SERVER.service().get("/connections/lamps").json().get("options"))
                .hasToString("{\"missing\":\"hide\",\"column\":[\"title=title\"],\"on_error\":\"skip\"}");
        assertThat(SHOP.lastRequest("/lamps").target()).endsWith("?token=hush");
        assertThat(SHOP.lastRequest("/lamps").headers()).containsEntry("Authorization", "Basic YW5uOnNlc2FtZQ==");

        SHOP.serve("/lamps", FeedServer.status(401));
        BROWSER.press("Import and start");
        BROWSER.expectText(".trial .notice.bad", "it wants a user name and password");
        BROWSER.press("Failed");
        BROWSER.eventually(() -> assertThat(BROWSER.texts(".runs .badge")).containsExactly("Failed", "Failed"));
        BROWSER.expectText(STANDING, "Paused");
        BROWSER.press("Preview again");
        BROWSER.press("Start it anyway");
        BROWSER.expectText(STANDING, "Failing");
    }

    @Test
    void aShopIsConnectedUnderAFreeNameAndItsPageFollowsItsDeliveries() {
        SERVER.service()
                .put("/connections/woocommerce", Map.of("kind", "shopify", "secret", "older"))
                .expect(200);
        visit("connections?new=woocommerce");
        BROWSER.press("Make a secret");
        BROWSER.press("Save and go on");
        BROWSER.expectText(".refusal", "is taken");
        assertThat(SERVER.service()
                        .get("/connections/woocommerce")
                        .json()
                        .get("kind")
                        .asText())
                .isEqualTo("shopify");
        expectToBeUsable();
        BROWSER.type("[name=name]", SELECT_ALL + "store" + Keys.ENTER);

        BROWSER.expectText(STANDING, "Waiting for the first delivery");
        BROWSER.expectText(".guide .notice", "cannot reach 127.0.0.1");
        String address = BROWSER.copy("the address");
        String secret = BROWSER.copy("the secret");
        assertThat(address).isEqualTo(SERVER.url() + "/connections/store/webhook");
        expectToBeUsable();
        followDeliveries(secret);
        BROWSER.press("All connections");
        BROWSER.expectText("tbody", "WooCommerce");
        BROWSER.press("store");
        BROWSER.expectText(".guide", "The secret is not shown again");
        assertThat(BROWSER.texts("main").get(0)).doesNotContain(secret);

        BROWSER.driver().executeScript("window.realFetch = fetch; fetch = () => Promise.reject()");
        BROWSER.press("Failed");
        BROWSER.expectText(".notice.bad", "The server cannot be reached");
        BROWSER.expectText(".guide", address);
        BROWSER.driver().executeScript("fetch = realFetch");

        BROWSER.press("Edit");
        BROWSER.press("Make a secret");
        SERVER.service().delete("/connections/store").expect(204);
        BROWSER.press("Replace secret");
        BROWSER.expectText("dialog .notice", "removed this connection");
        SERVER.service().get("/connections/store").expect(404);
        BROWSER.expectText(".state", "There is no such connection");
    }

    private static void followDeliveries(String secret) {
        String route = "/connections/store/webhook";
        Sent order = new Sent("X-WC-Webhook-Signature", Map.of("X-WC-Webhook-Topic", "order.updated"), """
                {"id": 7, "number": "<b>7</b>", "status": "processing", "customer_id": 0, "line_items": [],
                 "date_created_gmt": "2024-05-02T09:00:00", "date_modified_gmt": "2024-05-02T09:00:00"}""");

        order.signing(SERVER.anonymous(), "another").post(route, order.body()).expect(401);
        BROWSER.expectText(STANDING, "Failing. A delivery was refused");
        order.signing(SERVER.anonymous(), secret).post(route, order.body()).expect(200);
        BROWSER.expectText(STANDING, "Working");
        BROWSER.expectText(".runs tbody tr:first-child", "<b>7</b>");
        BROWSER.expectText(".runs tbody tr:first-child", "Order updated");
    }

    @Test
    void anAddressThatAShopCannotReachIsToldByItsText() {
        BROWSER.open(SERVER.url() + "/console/");
        assertThat(BROWSER.driver().executeScript("""
                return import("/console/connections/address.js").then(({ addressFault }) => [
                  "https://localhost", "https://kindred", "https://a.local", "https://10.1.2.3", "https://172.20.0.1",
                  "https://192.168.0.9", "https://[::1]", "https://[fd00::1]", "http://shop.example",
                  "https://shop.example", "https://172.32.0.1", "https://10.shop.example", "https://[2a00::1]",
                ].filter((address) => !addressFault(address, {})))"""))
                .isEqualTo(List.of(
                        "https://shop.example", "https://172.32.0.1", "https://10.shop.example", "https://[2a00::1]"));
    }

    @Test
    void aFileSaysWhatItWouldDoAndItsQuestionsAreAnsweredWithAClick(@TempDir Path directory) throws IOException {
        SERVER.service().post("/import/items", lamps(10)).expect(200);
        visit("import");
        BROWSER.press("This file is the whole catalogue");
        choose(directory.resolve("products.csv"), lamps(2) + "lamp-2,Lamp 2,5\nvase,Vase,7\n");
        BROWSER.expectText(".notice", "It adds 1 item; changes 1 item, 1 of them in price; hides 7 items");
        BROWSER.press("Only update items that exist");
        BROWSER.expectText(".notice", "It changes 1 item");
        expectToBeUsable();
        BROWSER.press("Import items");
        BROWSER.expectText("dialog h2", "Hide 7 items?");
        BROWSER.press("Hide them and import");
        BROWSER.expectText(".notice.good", "hid 7 items");
        assertThat(offered()).containsExactly("lamp-0", "lamp-1", "lamp-2");

        choose(directory.resolve("products-2.csv"), """
                Order ID,Email,SKU,Quantity,Price,Status
                1,ann@shop.example,lamp-0,1,9,completed
                2,ann@shop.example,lamp-1,1,9,on the van
                3,ann@shop.example,lamp-2,1,9,gone astray
                """);
        BROWSER.press("No, they are items");
        BROWSER.type(":focus", "SKU" + Keys.ENTER);
        BROWSER.expectText(".notice", "3 rows ready");
        BROWSER.type("[aria-label*=Column]", SELECT_ALL + Keys.DELETE + Keys.ENTER);
        BROWSER.press("Read it as orders");
        BROWSER.click("[aria-label='What on the van means'] [value=purchase]");
        BROWSER.expectCount("[aria-label='What on the van means'] [value='?']", 0);
        assertThat(BROWSER.texts("[aria-label='What on the van means'] option"))
                .containsExactly("Sold", "Cancelled or refunded", "Leave these rows out");
        BROWSER.click("[aria-label='What gone astray means'] [value='']");
        BROWSER.press("Import feedback");
        BROWSER.expectText(".notice.good", "2 new or changed");
        assertThat(SERVER.service().get("/users/ann@shop.example/feedback").itemIds())
                .containsOnly("lamp-0", "lamp-1");

        BROWSER.open(SERVER.url() + "/console/#/items?offer=missing");
        BROWSER.expectText(".page-header", "7 items");
        BROWSER.press("Lamp 5");
        BROWSER.expectText("dialog .notice", "Missing from the feed");
        BROWSER.press("Edit");
        BROWSER.type("[name=title]", Keys.END + " II" + Keys.ENTER);
        BROWSER.expectText(".item-title", "Lamp 5 II");
        assertThat(BROWSER.texts("dialog .notice strong")).containsExactly("Missing from the feed. ");
        assertThat(SERVER.service().get("/export/items?format=jsonl").text().lines())
                .anyMatch(line -> line.contains("Lamp 5 II") && line.contains("\"hidden\":false"));
    }

    private static void visit(String page) {
        BROWSER.openAs(admin, "/console/#/" + page);
    }

    private static void expectToBeUsable() {
        BROWSER.expectToFitAPhone();
        BROWSER.expectNamedControls();
    }

    private static void choose(Path file, String content) throws IOException {
        BROWSER.type("[type=file]", Files.writeString(file, content).toString());
    }

    private static String lamps(int count) {
        return IntStream.range(0, count)
                .mapToObj(lamp -> "lamp-%d,%s,9\n".formatted(lamp, lamp == 0 ? MARKUP : "Lamp " + lamp))
                .collect(Collectors.joining("", "item_id,title,price\n", ""));
    }

    private static List<String> offered() {
        return SERVER.user("visitor").get("/items").itemIds();
    }
}
