package dev.kindred.standalone.recommend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.standalone.cli.ApiClient;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.CommandRun;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ListsTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static Client service;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Shop.stock(service);
    }

    @ParameterizedTest
    @EnumSource(Profile.class)
    void signalsAddUpAndTheReasonNamesTheLargest(Profile profile) {
        JsonNode items = service.get("/recommend/jazz-fan-0?limit=40&profile=" + profile)
                .json()
                .get("items");
        List<String> own = service.get("/users/jazz-fan-0/feedback").itemIds();

        assertThat(items).hasSize(40).allSatisfy(item -> {
            List<BigDecimal> signals = item.get("signals")
                    .valueStream()
                    .map(JsonNode::decimalValue)
                    .toList();
            assertThat(signals.stream().reduce(BigDecimal.ZERO, BigDecimal::add))
                    .isEqualByComparingTo(item.get("score").decimalValue());
            assertThat(item.get("signals")
                            .get(item.at("/reason/signal").asText())
                            .asDouble())
                    .isCloseTo(Collections.max(signals).doubleValue(), within(2e-6));
            assertThat(own)
                    .doesNotContain(item.get("item_id").asText())
                    .containsAll(item.at("/reason/because").findValuesAsText("item_id"));
        });
        assertThat(items.valueStream().map(item -> item.get("score").asDouble()))
                .isSortedAccordingTo(Comparator.reverseOrder());
    }

    @ParameterizedTest
    @ValueSource(strings = {"/recommend/jazz-fan-1", "/items/jazz-1/similar", "/popular", "/trending", "/latest"})
    void aNarrowRuleStillFillsThePage(String list) {
        String filter = ApiClient.encode("{\"attributes__year__gte\": 1994}");

        Response page = service.get(list + "?genre=rOcK&exclude=rock-25&filter=" + filter);

        assertThat(page.itemIds()).containsExactlyInAnyOrder("rock-24", "rock-26", "rock-27", "rock-28", "rock-29");
        assertThat(page.json().get("next_cursor").isNull()).isTrue();
    }

    @Test
    void pagingNeverRepeatsAnItemThoughFeedbackAndModelsArrive() {
        Shop.like(service, "pager", "jazz-0");
        List<String> served = new ArrayList<>();
        String cursor = "";
        for (int page = 0; cursor != null; page++) {
            Response response = service.get("/recommend/pager?limit=7&genre=jazz&genre=rock" + cursor);
            served.addAll(response.itemIds());
            JsonNode next = response.json().get("next_cursor");
            cursor = next.isNull() ? null : "&cursor=" + next.asText();
            Shop.like(service, "pager", served.get(served.size() - 1));
            if (page % 3 == 0) {
                Shop.rebuild(service);
            }
        }

        assertThat(served).doesNotHaveDuplicates().hasSize(2 * Shop.ITEMS_PER_GENRE - 1);
    }

    @Test
    void hidingEditingAndDeletingShowInCachedListsAtOnce() {
        service.put("/items/solo", Map.of("title", "Solo", "genres", List.of("Folk")))
                .expect(200);
        Shop.rebuild(service);
        String list = "/recommend/jazz-fan-2?genre=folk";
        assertThat(service.get(list).itemIds()).containsExactly("solo");

        service.patch("/items/solo", Map.of("title", "Solo \"live\"")).expect(200);
        assertThat(service.get(list).json().at("/items/0/title").asText()).isEqualTo("Solo \"live\"");
        service.patch("/items/solo", Map.of("hidden", true)).expect(200);
        assertThat(service.get(list).itemIds()).isEmpty();
        Shop.rebuild(service);
        assertThat(service.get(list).itemIds()).isEmpty();
        service.patch("/items/solo", Map.of("hidden", false)).expect(200);
        assertThat(service.get(list).itemIds()).containsExactly("solo");
        service.patch("/items/solo", Map.of("genres", List.of("Blues"))).expect(200);
        assertThat(service.get(list).itemIds()).isEmpty();
        service.delete("/items/solo").expect(204);
        assertThat(service.get("/recommend/jazz-fan-2?genre=blues").itemIds()).isEmpty();
        service.get("/items/solo/similar").expectProblem(404, "unknown_item", "solo");
    }

    @Test
    void anItemNewerThanTheModelLeadsTheLatestAndTopsUpLists() {
        service.put("/items/fresh", Map.of("title", "Fresh", "genres", List.of("Ska")))
                .expect(200);

        assertThat(service.get("/latest").itemIds()).startsWith("fresh");
        assertThat(service.get("/recommend/ska-fan?genre=ska").itemIds()).containsExactly("fresh");
        assertThat(service.get("/items/fresh/similar?limit=1000").itemIds())
                .isNotEmpty()
                .doesNotContain("fresh");
        Shop.like(service, "ska-fan", "fresh");
        assertThat(service.get("/recommend/ska-fan?genre=ska").itemIds()).isEmpty();
        Shop.rebuild(service);
        assertThat(service.get("/latest").itemIds()).startsWith("fresh");
    }

    @Test
    void aVisitorGetsAListAndNothingIsStored() {
        List<JsonNode> users = service.get("/users?limit=1000").json().findValues("user_id");

        Response list =
                service.post("/recommend", Map.of("history", List.of("rock-1", "unheard-of", "rock-2"), "limit", 3));

        assertThat(list.itemIds())
                .hasSize(3)
                .allMatch(id -> id.startsWith("rock-"))
                .doesNotContain("rock-1", "rock-2");
        assertThat(service.get("/users?limit=1000").json().findValues("user_id"))
                .isEqualTo(users);
    }

    @Test
    void aVisitorsFilterAppliesAndHasALimit() {
        Response list = service.post(
                "/recommend", Map.of("history", List.of("rock-1"), "filter", Map.of("attributes__year", 1980.0)));
        Map<String, ?> huge =
                Map.of("history", List.of(), "filter", Map.of("or", Collections.nCopies(30_000, Map.of())));

        assertThat(list.itemIds()).containsExactlyInAnyOrder("jazz-10", "rock-10");
        service.post("/recommend", huge).expectProblem(413, "too_large", "filter");
    }

    @Test
    void rankingReturnsExactlyTheGivenItemsBestFirst() {
        String best = service.get("/recommend/jazz-fan-3").itemIds().get(0);

        Response ranked = service.post(
                "/rank", Map.of("user_id", "jazz-fan-3", "item_ids", List.of("nowhere", "rock-29", best, "rock-29")));

        assertThat(ranked.itemIds()).containsExactly(best, "rock-29", "nowhere");
        assertThat(ranked.json().at("/items/2/reason/text").asText()).isEqualTo("Not on offer");
    }

    @Test
    void seenItemsComeBackOnlyOnRequest() {
        assertThat(service.get("/recommend/jazz-fan-0?limit=1000&include_seen=true")
                        .itemIds())
                .contains("jazz-0");
        assertThat(service.get("/recommend/jazz-fan-0?limit=1000").itemIds()).doesNotContain("jazz-0");
    }

    @Test
    void diversityBringsInAnotherGenre() {
        assertThat(service.get("/recommend/jazz-fan-4").itemIds()).allMatch(id -> id.startsWith("jazz-"));
        assertThat(service.get("/recommend/jazz-fan-4?diversity=1").itemIds()).anyMatch(id -> id.startsWith("rock-"));
    }

    @Test
    void trendingFavoursWhatWasLikedLately() {
        SERVER.clock().advance(Duration.ofDays(60));
        Shop.like(service, "early-adopter", "rock-29");
        Shop.like(service, "another-adopter", "rock-29");
        Shop.rebuild(service);

        assertThat(service.get("/trending").itemIds()).startsWith("rock-29");
        assertThat(service.get("/popular").itemIds()).doesNotContain("rock-29");
    }

    @Test
    void anErasedUserIsNobodysNeighbourEvenBeforeTheNextBuild() {
        Shop.like(service, "twin-a", "jazz-27", "jazz-28", "jazz-29");
        Shop.like(service, "twin-b", "jazz-27", "jazz-28", "jazz-29");
        Shop.rebuild(service);
        assertThat(service.get("/users/twin-a/similar")
                        .json()
                        .at("/items/0/user_id")
                        .asText())
                .isEqualTo("twin-b");
        int users = service.get("/model").json().at("/counts/users").asInt();

        service.delete("/users/twin-b").expect(204);

        assertThat(service.get("/users/twin-a/similar").text()).doesNotContain("twin-b");
        assertThat(service.get("/recommend/twin-b").json().get("strategy").asText())
                .isEqualTo("popular");
        assertThat(service.post("/model/rebuild", null)
                        .json()
                        .at("/counts/users")
                        .asInt())
                .isEqualTo(users - 1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            limit=0          | invalid_request   | limit must be a whole number from 1 to 1000
            limit=1001       | invalid_request   | limit must be a whole number from 1 to 1000
            limit=1&limit=2  | invalid_request   | limit is given more than once
            genres=jazz      | unknown_parameter | genres
            profile=best     | invalid_request   | profile must be one of
            diversity=NaN    | invalid_request   | diversity
            diversity=1.5    | invalid_request   | diversity must be a number from 0 to 1
            include_seen=2   | invalid_request   | include_seen must be true or false
            cursor=abcdefghi | invalid_request   | cursor
            genre=a%00b      | invalid_request   | genre contains a NUL character
            genre=%FF        | invalid_request   | genre is not percent-encoded UTF-8
            """)
    void aWrongParameterIsNamed(String query, String code, String detail) {
        service.get("/recommend/jazz-fan-0?" + query).expectProblem(400, code, detail);
    }

    @Test
    void theCommandPrintsATableWithReasons() {
        CommandRun run = SERVER.command("recommend", "rock-fan-1", "-n", "3");

        assertThat(run.exitCode()).isZero();
        assertThat(run.out()).contains("(because of Rock album").hasLineCount(6);
        assertThat(SERVER.command("recommend", "rock-fan-1", "--json").out()).startsWith("{\"user_id\":\"rock-fan-1\"");
        assertThat(SERVER.command("recommend", "rock-fan-1", "-n", "0").err()).startsWith("kindred: limit must be");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /recommend | {"limit": 1}                           | invalid_request | history is required
            /recommend | {"history": [null]}                    | invalid_request | history[0]
            /recommend | {"history": [], "item_ids": []}        | unknown_field   | genre, history, include_seen, limit
            /recommend | {"genre": [null], "history": []}       | invalid_request | genre[0]
            /together  | {"item_ids": null}                     | invalid_request | item_ids is required
            /together  | {"history": [], "item_ids": [7]}       | unknown_field   | include_seen, item_ids, limit
            /together  | {"item_ids": [7], "exclude": [8, {}]}  | invalid_request | exclude[1]
            /together  | {"one_per_group": 1, "item_ids": [7]}  | invalid_request | one_per_group must be true or false
            """)
    void aWrongFieldOfABodyIsNamed(String path, String body, String code, String cause) {
        SERVER.service().post(path, body).expectProblem(400, code, cause);
    }
}
