package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The journeys of someone who is signed in. */
class ConsoleTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";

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
    void theOverviewChartsTrafficAndRebuildsTheModel() {
        visit("overview");
        BROWSER.expectText(".details", "1 member");
        BROWSER.expectCount(".checkup .skeleton", 0);

        BROWSER.press("Send sample traffic");
        BROWSER.eventually(() -> assertThat(String.join("|", BROWSER.texts(".readings dd")))
                .matches("[1-9][\\d.]*\\|0\\|([\\d.,]+ ms\\|){3}\\d+%\\|.*"));

        BROWSER.press("Rebuild model");
        BROWSER.expectText(".toast", "is serving");
        BROWSER.eventually(() -> assertThat(BROWSER.texts(".details .badge"))
                .contains("Version "
                        + SERVER.service().get("/model").json().get("version").asText()));
    }

    @Test
    void itemsAreFilteredPagedAndOpenedWithTheirNeighbours() {
        visit("items");
        BROWSER.press("Jazz");
        BROWSER.expectText(".page-header", "30 items");
        BROWSER.press("Show more");
        BROWSER.expectCount("tbody tr", 30);
        BROWSER.press("Jazz album 9");
        BROWSER.press("Hide");
        BROWSER.expectText("tbody tr:nth-child(30)", "Hidden in Kindred");
        BROWSER.press("Close");
        BROWSER.expectText("tbody :focus", "Jazz album 9");
        BROWSER.press("Hidden, for any reason");
        BROWSER.expectCount("tbody tr", 1);
        SERVER.service().delete("/items/jazz-9/block").expect(204);
        BROWSER.press("On offer or not");

        BROWSER.click(".item-filter summary");
        BROWSER.type(".filter", "{\"attributes__year__lt\": 1972" + Keys.ENTER);
        BROWSER.expectText(".state.bad", "filter cannot be read");
        BROWSER.type(".filter", "}" + Keys.ENTER);
        BROWSER.expectCount("tbody tr", 2);
        BROWSER.driver().navigate().refresh();
        BROWSER.expectCount("tbody tr", 2);
        assertThat(BROWSER.texts(".condition option:checked")).containsExactly("year", "is less than");

        BROWSER.press("Jazz album 1");
        BROWSER.expectText("dialog .facts", "1971");
        String neighbour = BROWSER.texts(".neighbours strong").get(0);
        assertThat(neighbour)
                .isEqualTo(SERVER.service()
                        .get("/items/jazz-1/similar")
                        .json()
                        .at("/items/0/title")
                        .asText());
        BROWSER.click(".neighbours li button");
        BROWSER.expectText(".item-title", neighbour);
    }

    @Test
    void aSlowAnswerToAnEarlierSearchChangesNeitherTheListNorItsCount() {
        visit("items?genre=Jazz");
        BROWSER.expectText(".page-header", "30 items");
        BROWSER.driver().executeScript("""
            const realFetch = fetch;
            window.fetch = async (...request) => {
              window.fetch = realFetch;
              const response = await realFetch(...request);
              const text = await response.text();
              await new Promise((resolve) => { window.release = resolve; });
              return Object.assign(response, { text: async () => text });
            };""");
        BROWSER.type("[type=search]", "album");
        BROWSER.eventually(() -> assertThat(BROWSER.driver().executeScript("return 'release' in window"))
                .isEqualTo(true));
        BROWSER.type("[type=search]", " of nobody");
        BROWSER.expectText(".state", "No item matches");

        BROWSER.driver().executeScript("release(); return new Promise((resolve) => setTimeout(resolve))");

        assertThat(BROWSER.texts(".page-header [role=status]")).containsExactly("0 items");
        assertThat(BROWSER.texts("tbody tr")).isEmpty();
    }

    @Test
    void markupInAnItemStaysTextAndAnAdminCanHideTheItem() {
        Map<String, Object> item = Map.of(
                "item_id", "odd/id?#", "title", MARKUP, "tags", List.of(MARKUP), "attributes", Map.of(MARKUP, MARKUP));
        SERVER.service().post("/items", item).expect(200);
        visit("items?q=onerror");

        BROWSER.press(MARKUP);
        BROWSER.expectText(".item-title", MARKUP);
        BROWSER.expectCount("main img, main b", 0);

        BROWSER.press("Hide");
        BROWSER.expectText("tbody", "Hidden");
        assertThat(SERVER.service()
                        .get("/items/odd%2Fid%3F%23")
                        .json()
                        .get("blocked")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void anItemShowsItsImageAndAnEditLeavesTheRestAsItWas() {
        String image = "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/%3E";
        BigInteger serial = new BigInteger("12345678901234567891");
        Map<String, Object> attributes = Map.of(
                "image_url",
                image,
                "price",
                10,
                "serial",
                serial,
                "zip",
                "01234",
                "size",
                Map.of("width", 3, "depth", 4));
        SERVER.service()
                .put("/items/lamp", Map.of("title", "Brass lamp", "tags", List.of("a, b"), "attributes", attributes))
                .expect(200);
        SERVER.service()
                .put(
                        "/items/trap",
                        Map.of("title", "Brass trap", "attributes", Map.of("image_url", "javascript:alert(1)")))
                .expect(200);
        visit("items?q=brass");
        BROWSER.expectCount("tbody tr", 2);
        BROWSER.eventually(() -> assertThat(BROWSER.driver()
                        .executeScript("return [...document.querySelectorAll('main img')].map(e => e.naturalWidth)"))
                .isEqualTo(List.of(9L)));

        BROWSER.press("Brass lamp");
        BROWSER.expectText("dialog .facts", serial.toString());
        BROWSER.press("Edit");
        BROWSER.type("[name=title]", Keys.END + " II");
        BROWSER.type("input[aria-label=Tags]", "sale" + Keys.ENTER);
        BROWSER.type("[aria-label=price]", ".5");
        BROWSER.press("Remove size › depth");
        SERVER.service().patch("/items/lamp", """
            {"tags": ["a, b", "new"], "genres": ["Light"], "attributes": {"price": 12}}""").expect(200);
        BROWSER.press("Save");
        BROWSER.expectText("dialog .notice.bad", "\"price\" is now \"12\"");
        assertThat(SERVER.service().get("/items/lamp").text()).doesNotContain("10.5", "II");
        BROWSER.press("Save");

        BROWSER.expectText("tbody", "Brass lamp II");
        JsonNode stored = SERVER.service().get("/items/lamp").json();
        assertThat(stored.get("tags")).hasToString("[\"a, b\",\"new\",\"sale\"]");
        assertThat(stored.get("genres")).hasToString("[\"Light\"]");
        assertThat(Stream.of("price", "serial", "zip", "size")
                        .map(name -> stored.at("/attributes/" + name).toString()))
                .containsExactly("10.5", serial.toString(), "\"01234\"", "{\"width\":3}");

        BROWSER.press("Close");
        BROWSER.press("Try it");
        BROWSER.expectText(".live-list [role=status]", "Live");
    }

    @Test
    void aFileIsExplainedBeforeItIsImportedWithoutItsBadRows(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("ratings.csv"), """
                User ID;movieId;rating;timestamp
                importer;jazz-3;4,5;03/04/2024
                importer;jazz-4;eleven;05/04/2024
                """);
        visit("import");

        BROWSER.type("[type=file]", file.toString());
        BROWSER.expectText(".questions", "whether the day or the month comes first");
        BROWSER.press("Day first");

        BROWSER.expectText(".notice", "1 row ready, 1 bad row.");
        assertThat(BROWSER.texts(".column-picker option:checked")).containsExactly("User", "Item", "Rating", "Time");
        assertThat(BROWSER.texts("tbody tr")).anyMatch(row -> row.matches("3rating.*eleven.*"));
        assertThat(SERVER.service().get("/users/importer/feedback").itemIds()).isEmpty();

        BROWSER.press("Skip the bad rows");
        BROWSER.press("Import feedback");
        BROWSER.expectText(".notice.good", "Imported 1 row.");
        assertThat(SERVER.service().get("/users/importer/feedback").itemIds()).containsExactly("jazz-3");
        Path downloads = Files.createDirectory(directory.resolve("downloads"));
        assertThat(BROWSER.download("feedback.csv", downloads, "feedback-\\d{4}-\\d\\d-\\d\\d\\.csv"))
                .content()
                .contains("importer,jazz-3,rating,4.5");
        BROWSER.expectText(".notice.model", "The new model serves.");
    }

    @Test
    void columnsAndEventNamesArePickedAndTheBuildIsFollowed(@TempDir Path directory) throws IOException, SQLException {
        Path file = Files.writeString(directory.resolve("events.csv"), """
                Artikel;Notiz;Wer;event
                jazz-5;%1$s;picker;%1$s
                jazz-6;x;picker;favori
                """.formatted(MARKUP));
        visit("import");
        BROWSER.type("[type=file]", file.toString());
        BROWSER.expectText(".notice.warn", "leaves something open");

        BROWSER.click("[aria-label='What Wer holds'] [value=user_id]");
        BROWSER.expectCount("[aria-label='What Wer holds']:focus [value=user_id]:checked", 1);
        BROWSER.click("[aria-label='What %s means'] [value=cart]".formatted(MARKUP));
        BROWSER.expectCount("[aria-label='What %s means'] [value='?']".formatted(MARKUP), 0);
        assertThat(BROWSER.texts("main img, main b")).isEmpty();
        assertThat(BROWSER.texts("main").get(0)).doesNotContain("(--");
        BROWSER.press("Take the guesses");
        BROWSER.expectText(".notice", "2 rows ready");

        try (Connection builder = SERVER.connect(Role.RECOMMENDER)) {
            builder.createStatement().execute("SELECT pg_advisory_lock(x'6b696e64726564'::bigint)");
            BROWSER.press("Import feedback");
            BROWSER.expectText(".notice.model", "A new model is being built.");
            BROWSER.open(SERVER.url() + "/console/#/try?user=picker&genre=Nothing");
            BROWSER.expectText(".workbench .notice.model", "A new model is being built.");
            BROWSER.eventually(() -> assertThat(BROWSER.driver()
                            .findElement(By.cssSelector(".live-list"))
                            .getText())
                    .contains("Waiting for the model")
                    .doesNotContain("Nothing to recommend"));
        }
        BROWSER.expectText(".notice.model", "The new model serves.");
        assertThat(SERVER.service().get("/users/picker/feedback").json().findValuesAsText("type"))
                .containsExactlyInAnyOrder("cart", "like");
    }

    @Test
    void anImportKeepsTheChosenKindAsksBeforeItStopsAndAdmitsALostAnswer(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("sales-range.csv"), "item_id,title\nvase,Vase\n");
        visit("import");
        BROWSER.click(".segments label:has([value=items])");
        BROWSER.type("[type=file]", file.toString());
        BROWSER.expectText(".notice", "It adds 1 item");
        BROWSER.expectText(".import", "It is read as items, as you chose");

        // A proxy that passes the next upload on only when told, and then answers 504 for it.
        BROWSER.driver().executeScript("""
            const { send } = XMLHttpRequest.prototype;
            XMLHttpRequest.prototype.send = function (body) {
              XMLHttpRequest.prototype.send = send;
              Object.defineProperties(this, { status: { value: 504 }, responseText: { value: "<h1>Time-out</h1>" } });
              window.release = () => send.call(this, body);
            };""");
        new Actions(BROWSER.driver())
                .doubleClick(BROWSER.driver().findElement(By.cssSelector(".notice .primary")))
                .perform();
        BROWSER.expectText(".import h2", "Importing");
        BROWSER.expectCount("dialog", 0);
        BROWSER.press("Cancel");
        BROWSER.press("Keep importing");
        BROWSER.click("nav a[href='#/items']");
        BROWSER.expectText("dialog h2", "Leave, and stop the import?");
        BROWSER.press("Stay");
        BROWSER.driver().executeScript("release()");

        BROWSER.expectText(".notice.warn", "It is not known whether the file was imported.");
        BROWSER.press("Read it again");
        BROWSER.expectText(".notice", "It changes nothing");
        SERVER.service().delete("/items/vase").expect(204);

        // An upload that never ends, and tells whether it was stopped.
        BROWSER.driver().executeScript("""
            XMLHttpRequest.prototype.send = () => {};
            XMLHttpRequest.prototype.abort = function () { this.readyState === 1 && (window.stopped = true); };""");
        BROWSER.press("Import items");
        BROWSER.click("nav a[href='#/items']");
        BROWSER.press("Leave and stop it");
        BROWSER.expectText("h1", "Items");
        BROWSER.expectText(".toast", "The import of sales-range.csv was stopped.");
        assertThat(BROWSER.driver().executeScript("return window.stopped")).isEqualTo(true);
    }

    @Test
    void aUserSeesOnlyTheirOwnListAndTheItems() {
        AccountHolder member = AccountHolder.of(SERVER);
        BROWSER.signIn(SERVER.url() + "/console/#/try?user=jazz-fan-0", member);

        BROWSER.expectText(".workbench", "No history yet");
        assertThat(BROWSER.texts("nav a")).containsExactly("Try it", "Items");
        BROWSER.type(".workbench [type=search]", "rock album 12");
        BROWSER.expectText(".rows", "Rock album 12");
        BROWSER.press("Items");
        BROWSER.press("Add a condition");
        BROWSER.press("year");
        BROWSER.press("is one of");
        BROWSER.type(".condition input", "1971" + Keys.ENTER + "1972");
        BROWSER.expectCount("tbody tr", 4);
        BROWSER.open(SERVER.url() + "/console/#/accounts");
        BROWSER.expectText("main", "This page is for administrators");
    }

    @Test
    void theChosenThemeOutlivesAReload() {
        visit("items");
        Object before = background();

        BROWSER.press("Switch between light and dark");
        BROWSER.driver().navigate().refresh();

        assertThat(background()).isNotEqualTo(before);
        BROWSER.press("Switch between light and dark");
        assertThat(background()).isEqualTo(before);
    }

    @Test
    void everyPageFitsAPhoneAndNamesItsControls() {
        visit("try");
        BROWSER.resize(Browser.PHONE_WIDTH);
        List<String> pages = BROWSER.texts("nav a");
        assertThat(pages).contains("Overview", "Scenarios", "Items", "Connections", "Keys", "Audit log");
        for (String page :
                Stream.concat(pages.stream().skip(1), Stream.of("Try it")).toList()) {
            BROWSER.press("More");
            BROWSER.driver().findElement(By.linkText(page)).click();
            BROWSER.expectText("h1:focus", page);
            BROWSER.expectCount(".skeleton", 0);

            assertThat(BROWSER.texts(".state.bad, .notice.bad")).as(page).isEmpty();
            assertThat((Long) BROWSER.driver().executeScript("return document.documentElement.scrollWidth"))
                    .as(page)
                    .isLessThanOrEqualTo(Browser.PHONE_WIDTH);
            BROWSER.expectNamedControls();
        }
    }

    private static void visit(String page) {
        BROWSER.openAs(admin, "/console/#/" + page);
    }

    private static Object background() {
        return BROWSER.driver().executeScript("return getComputedStyle(document.body).backgroundColor");
    }
}
