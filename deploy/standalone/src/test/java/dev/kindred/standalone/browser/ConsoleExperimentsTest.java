package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** Starting, reading and ending experiments in the console. */
class ConsoleExperimentsTest {
    private static final String SELECT_ALL = Keys.chord(Keys.CONTROL, "a");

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
    void aSkewedExperimentIsCalledInvalidAndShowsNoLift() throws SQLException {
        SERVER.service().put("/scenarios/tilted", Map.of()).expect(200);
        SERVER.service().put("/experiments/skewed", """
            {"scenario": "tilted", "metric": "click", "variants": {"control": {}, "short": {"limit": 3}}}
            """).expect(200);
        try (Connection connection = SERVER.connect(Role.RECOMMENDER)) {
            // A tenth of the control's 900 users clicked, and all 100 of the variant's.
            connection.createStatement().execute("""
                INSERT INTO experiment_users
                SELECT 'tilted-' || n, id, (n > 900)::int, now(), (n > 810)::int
                FROM experiments, generate_series(1, 1000) n WHERE name = 'skewed'
                """);
            String card = "[aria-label='Experiment skewed'] ";
            visit("experiments");

            BROWSER.expectText(card + ".conclusion.bad", "cannot be trusted");
            assertThat(BROWSER.texts(card + ".badge")).containsExactly("Invalid");
            assertThat(BROWSER.texts(card + ".variants > li").get(1)).contains("100 users", "Not compared");
            assertThat(BROWSER.texts(card + ":is(.interval, .primary)")).isEmpty();
        } finally {
            SERVER.service().delete("/experiments/skewed").expect(204);
        }
    }

    @Test
    void anExperimentsWarningsShowOnItsCard() {
        SERVER.service().put("/scenarios/itemless", Map.of()).expect(200);
        SERVER.service().put("/experiments/needy", """
            {"scenario": "itemless", "metric": "click", "variants": {"control": {}, "near": {"source": "similar"}}}
            """).expect(200);
        try {
            visit("experiments");
            BROWSER.expectText("[aria-label='Experiment needy'] .notice.warn", "needs an item");
        } finally {
            SERVER.service().delete("/experiments/needy").expect(204);
        }
    }

    @Test
    void aHoldoutIsStartedAndStoppedAndAVariantBecomesTheScenario() {
        SERVER.service()
                .put("/scenarios/trial", Map.of("limit", 6, "diversity", 0.2))
                .expect(200);
        visit("experiments");
        BROWSER.click("[aria-label=Scenario] [value=trial]");
        BROWSER.press("Start a holdout");
        BROWSER.expectText(".variants", "Source: Popular");
        BROWSER.expectText(
                ".conclusion",
                SERVER.service()
                        .get("/experiments/trial-holdout")
                        .json()
                        .get("summary")
                        .asText());
        BROWSER.press("Stop");
        BROWSER.press("Stop experiment");
        BROWSER.expectText(".experiment .badge", "Stopped undecided");
        BROWSER.expectText(".variants", "Too few users to compare.");
        BROWSER.press("Delete trial-holdout");
        BROWSER.press("Delete experiment");
        BROWSER.expectText(".state", "No experiments yet");

        BROWSER.press("New experiment");
        BROWSER.click("[name=scenario] [value=trial]");
        BROWSER.press("Change settings");
        BROWSER.type("dialog [name=limit]", SELECT_ALL + "3");
        BROWSER.type("dialog [name=diversity]", Keys.HOME.toString());
        BROWSER.expectCount("[aria-label='Variant b'].listed li", 3);
        BROWSER.type("dialog [name=limit]", Keys.ESCAPE.toString());
        BROWSER.press("Keep editing");
        BROWSER.press("Use these settings");
        BROWSER.press("All experiments");
        BROWSER.press("Stay");
        BROWSER.press("Start the experiment");
        BROWSER.expectText(".variants", "3 items · Variety 0%");
        BROWSER.expectToFitAPhone();

        BROWSER.press("Use");
        BROWSER.expectText(".promotion", "6 items → 3 items");
        SERVER.service()
                .put("/scenarios/trial", Map.of("limit", 8, "diversity", 0.2))
                .expect(200);
        BROWSER.press("Make it the scenario");
        BROWSER.expectText(".promotion .notice", "8 items → 3 items");
        assertThat(BROWSER.texts(".promotion .notice li")).hasSize(1);
        assertThat(stored("trial").get("limit").asInt()).isEqualTo(8);
        BROWSER.press("Replace the edits");
        BROWSER.expectText(".experiment .badge", "b became the scenario");
        assertThat(stored("trial").get("limit").asInt()).isEqualTo(3);
        assertThat(stored("trial").path("diversity").asDouble()).isZero();
    }

    @Test
    void complementsAreOfferedOnlyForWhatIsBoughtTogetherAndAHoldoutGoesWithoutThem() {
        SERVER.service().put("/scenarios/basket", Map.of("source", "similar")).expect(200);
        visit("scenarios?name=basket");
        BROWSER.expectCount("[data-field=complements][hidden]", 1);
        BROWSER.press("Bought together");
        BROWSER.press("No items of the same kind");
        BROWSER.press("Only items with real support");
        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 2");
        assertThat(stored("basket").get("fill").asBoolean(true)).isFalse();
        assertThat(stored("basket").get("complements").asBoolean()).isTrue();
        BROWSER.press("History");
        BROWSER.expectText(".versions .changes", "→ Only items with real support");
        BROWSER.expectText(".versions .changes", "→ No items of the same kind");

        try {
            BROWSER.open(SERVER.url() + "/console/#/experiments");
            BROWSER.click("[aria-label=Scenario] [value=basket]");
            BROWSER.press("Start a holdout");
            BROWSER.expectText(".variants", "Source: Popular · Items of the same kind too");
        } finally {
            SERVER.service().delete("/experiments/basket-holdout");
        }

        BROWSER.open(SERVER.url() + "/console/#/scenarios?name=basket");
        BROWSER.press("Trending");
        BROWSER.press("Save");
        BROWSER.expectText(".save-bar", "Version 3");
        assertThat(stored("basket").has("complements")).isFalse();
    }

    @Test
    void equalVariantsAreQuestionedAndASecondTestReplacesNoneAndALostAnswerIsLookedUp() {
        Client service = SERVER.service();
        service.put("/scenarios/shared", Map.of()).expect(200);
        visit("experiments?new=1&scenario=shared");
        BROWSER.press("Start the experiment");
        BROWSER.expectText("dialog", "control and b have the same settings");
        service.put("/experiments/shared-test", """
            {"scenario": "shared", "metric": "click", "variants": {"control": {}, "theirs": {"limit": 3}}}
            """).expect(200);

        BROWSER.press("Start anyway");
        BROWSER.expectText("form .notice.bad", "shared-test has begun on shared meanwhile");
        assertThat(service.get("/experiments/shared-test")
                        .json()
                        .get("variants")
                        .has("theirs"))
                .isTrue();

        service.delete("/experiments/shared-test").expect(204);
        BROWSER.driver().executeScript("""
            const real = fetch;
            window.fetch = (address, options) => real(address, options)
              .then((answer) => options.method === "PUT" ? new Response("Gateway Timeout", {status: 504}) : answer);""");
        BROWSER.press("Start the experiment");
        BROWSER.expectText("[aria-label='Experiment shared-test'] .notice", "has the same settings");

        service.delete("/experiments/shared-test").expect(204);
        service.put("/experiments/shared-test", """
            {"scenario": "shared", "metric": "click", "variants": {"control": {}, "later": {"limit": 3}}}
            """).expect(200);
        BROWSER.press("Delete shared-test");
        BROWSER.press("Delete experiment");
        BROWSER.expectText(".variants", "later");
        service.delete("/experiments/shared-test").expect(204);
    }

    @Test
    void revenueIsShownPlainAndInTheShopsCurrencyAndLongNamesLeaveTheFiguresFree() throws SQLException {
        Client service = SERVER.service();
        String name = "recommendations_for_the_autumn_campaign_on_every_product_page";
        service.put("/scenarios/" + name, Map.of()).expect(200);
        service.put("/experiments/" + name, """
            {"scenario": "%s", "metric": "revenue", "variants": {"control": {}, "%<s": {"limit": 3}}}
            """.formatted(name)).expect(200);
        setCurrency("jazz-0", "EUR");
        setCurrency("jazz-1", "eur");
        try (Connection connection = SERVER.connect(Role.RECOMMENDER)) {
            // Of twelve users in each variant, one spent 20 and one spent 1,000.
            connection.createStatement().execute("""
                INSERT INTO experiment_users
                SELECT 'spender-' || n, id, n % 2, now(), CASE n WHEN 1 THEN 1000 WHEN 2 THEN 20 ELSE 0 END
                FROM experiments, generate_series(1, 24) n WHERE metric = 'revenue'
                """);
            visit("experiments");
            BROWSER.expectText(".variants", "€83.33 per user€1.67 capped");
            BROWSER.expectText(".experiment .hint", "at most €20.00 for one user, and 1 user spent more");
            BROWSER.press("Results");
            BROWSER.expectText(".revenue strong", "€0.00");
            BROWSER.resize(Browser.PHONE_WIDTH);
            assertThat(BROWSER.driver().executeScript("""
                return [...document.querySelectorAll("html, td, .table, .variants .titled")]
                  .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent)""")).isEqualTo(List.of());

            setCurrency("rock-9", "USD");
            BROWSER.press("7 days");
            BROWSER.expectText(".revenue", "Revenue0.00less returns; your items have several currencies");
        } finally {
            service.delete("/experiments/" + name).expect(204);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"editor", "viewer"})
    void staffAreOfferedOnlyWhatTheyMayDoAndAreRefusedNothing(String role) {
        Client service = SERVER.service();
        int mayEdit = role.equals("editor") ? 1 : 0;
        service.put("/scenarios/staffed", """
            {"pins": [{"item_id": "no-such-item", "position": 1}]}""").expect(200);
        service.put("/experiments/staffed", """
            {"scenario": "staffed", "metric": "revenue", "variants": {"control": {}, "b": {"limit": 3}}}
            """).expect(200);
        service.put("/synonyms/records", Map.of("words", List.of("album", "record")))
                .expect(200);
        try {
            BROWSER.openAs(AccountHolder.of(SERVER, role), "/console/#/overview");
            BROWSER.expectText(".details", "Default profile");
            BROWSER.expectText("[data-code=idle_pin]", "A pin does nothing");
            BROWSER.expectCount("[data-code=idle_pin] button", mayEdit);
            BROWSER.expectText(".variants", "3 items");
            assertThat(BROWSER.texts("main").get(0)).doesNotContain("Rebuild", "Traffic", "Cluster");

            BROWSER.press("Experiments");
            BROWSER.expectText("h1", "Experiments");
            BROWSER.expectText(".variants", "3 items");
            BROWSER.expectCount("[aria-label='Experiment staffed'] button", 3 * mayEdit);
            BROWSER.expectCount("a[href*='new=1']", mayEdit);

            BROWSER.open(SERVER.url() + "/console/#/search?q=record");
            BROWSER.expectText(".listed .why", "a synonym");
            BROWSER.expectText(".synonyms", "album");
            BROWSER.expectCount(".synonyms button", 2 * mayEdit);
            assertThat(BROWSER.driver().executeScript("""
                return performance.getEntriesByType("resource")
                  .filter((request) => request.responseStatus === 403).map((request) => request.name)""")).isEqualTo(List.of());
        } finally {
            service.delete("/experiments/staffed").expect(204);
        }
    }

    private static void setCurrency(String item, String currency) {
        SERVER.service()
                .patch("/items/" + item, Map.of("attributes", Map.of("currency", currency)))
                .expect(200);
    }

    private static void visit(String page) {
        BROWSER.openAs(admin, "/console/#/" + page);
    }

    private static JsonNode stored(String scenario) {
        return SERVER.service().get("/scenarios/" + scenario).json();
    }
}
