package dev.kindred.standalone.scenario;

import static dev.kindred.standalone.scenario.Store.json;
import static dev.kindred.standalone.scenario.Store.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Search through its routes. What matches, and in which order, is tested without a server. */
class SearchTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "365d");

    private static Client service;
    private static Client browser;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        item("a", "Glass Cake Stand", "{'brand': 'Nordvik', 'price': 10, 'supplier': 'Zephyrco'}");
        item("b", "Steel Cake Stand", "{'brand': 'Oakline', 'price': 30}");
        item("c", "Christmas Lights", "{'brand': 'Nordvik', 'price': 20}");
        service.post("/model/rebuild", null).expect(200);
        put(service, "cheap", "{'source': 'search', 'filter': {'attributes__price__lt': 25}}")
                .expect(200);
        put(service, "top", "{'source': 'popular'}").expect(200);
        browser = SERVER.bearer(service.post(
                        "/keys", json("{'name': 'site', 'scopes': ['browser'], 'origins': ['https://shop.example']}"))
                .json()
                .get("key")
                .asText());
    }

    private static void item(String itemId, String title, String attributes) {
        int status = service.put(
                        "/items/" + itemId,
                        json("{'title': '%s', 'genres': ['Home'], 'attributes': %s}", title, attributes))
                .status();
        assertThat(status).isIn(200, 201);
    }

    @Test
    void answersWithItsTotalCorrectionFacetsAndReasons() {
        JsonNode found = browser.get("/search?q=cake+stnads&limit=1&facets=genres,attributes__price&explain=true")
                .json();
        assertThat(found.get("total").asInt()).isEqualTo(2);
        assertThat(found.get("corrected").asText()).isEqualTo("cake stand");
        assertThat(found.at("/facets/genres").toString()).isEqualTo("[{\"value\":\"Home\",\"count\":2}]");
        assertThat(found.at("/facets/attributes__price").findValuesAsText("value"))
                .containsExactly("10", "30");
        assertThat(found.at("/items/0/match/words/1/how").asText()).isEqualTo("respelled");
        assertThat(browser.get("/search?q=cake+stnads&cursor="
                                + found.get("next_cursor").asText())
                        .itemIds())
                .hasSize(1)
                .doesNotContain(found.at("/items/0/item_id").asText());
        assertThat(browser.get("/search?genre=home").itemIds()).contains("a", "b", "c");
    }

    @Test
    void aScenarioHoldsForResultsRowsAndSuggestions() {
        JsonNode rows =
                browser.get("/rows?scenario=cheap&scenario=top&q=cake").json().get("rows");
        assertThat(rows.get(0).get("items").findValuesAsText("item_id")).containsExactly("a");
        assertThat(rows.get(0).get("recommendation_id").isTextual()).isTrue();
        assertThat(rows.get(1).has("total")).isFalse();
        assertThat(browser.get("/scenarios/cheap/items?q=lights").itemIds()).containsExactly("c");
        assertThat(browser.get("/search/suggest?q=ste&attributes=@card")
                        .json()
                        .at("/suggestions/0")
                        .asText())
                .isEqualTo("steel");
        assertThat(browser.get("/search/suggest?q=ste&scenario=cheap").text())
                .isEqualTo(browser.get("/search/suggest").text());
    }

    @Test
    void anAttributeIsSearchedOnceItIsMarkedAndOnlyByThoseWhoSeeIt() {
        assertThat(service.get("/search?q=zephyrco").itemIds()).isEmpty();
        assertThat(service.put("/attributes/supplier", json("{'searchable': true}"))
                        .json()
                        .get("searchable")
                        .asBoolean())
                .isTrue();
        assertThat(service.get("/search?q=zephyrco").itemIds()).containsExactly("a");
        assertThat(browser.get("/search?q=zephyrco").itemIds()).isEmpty();
        browser.get("/search?facets=attributes__supplier").expectProblem(403, "forbidden", "supplier");
        browser.get("/scenarios/cheap/items?facets=attributes__supplier").expectProblem(403, "forbidden", "supplier");
        service.put("/attributes/supplier", json("{'visibility': 'public'}")).expect(200);
        assertThat(browser.get("/search?q=zephyrco").itemIds()).containsExactly("a");
        service.put("/attributes/supplier", json("{'searchable': false}")).expect(200);
        assertThat(service.get("/search?q=zephyrco").itemIds()).isEmpty();
    }

    @Test
    void anEditIsFoundSoonAndABlockedItemIsGoneAtOnce() {
        assertThat(service.get("/search?q=umbrella").itemIds()).isEmpty();
        item("d", "Umbrella", "{}");
        await().until(() -> service.get("/search?q=umbrella").itemIds().equals(List.of("d")));
        service.post("/model/rebuild", null).expect(200);
        assertThat(service.get("/search?q=umbrella").itemIds()).containsExactly("d");
        service.put("/items/d/block", null);
        assertThat(service.get("/search?q=umbrella").itemIds()).isEmpty();
    }

    @Test
    void refusesWhatItCannotAnswer() {
        service.get("/search?q=" + "a".repeat(201)).expectProblem(400, "invalid_request", "q");
        service.get("/search?facets=title").expectProblem(400, "invalid_request", "facets");
        service.get("/search/suggest?q=a&scenario=top").expectProblem(400, "invalid_request", "scenario");
        browser.get("/search?q=cake&user_id=ann").expect(403);
    }
}
