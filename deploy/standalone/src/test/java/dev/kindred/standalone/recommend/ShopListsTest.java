package dev.kindred.standalone.recommend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Baskets, repeats, returns, quantities and variants, as a small shop has them. */
class ShopListsTest {
    private static final Instant TODAY = Instant.parse("2024-06-30T12:00:00Z");

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @BeforeAll
    static void stock() {
        List<Object> items = new ArrayList<>();
        for (String id : List.of("coffee", "filters", "grinder", "kettle", "soap", "brush", "tent", "pegs", "belt")) {
            items.add(Map.of("item_id", id, "title", id));
        }
        for (String variant : List.of("tee-s", "tee-m", "tee-l", "cap-red", "cap-blue")) {
            items.add(Map.of(
                    "item_id",
                    variant,
                    "genres",
                    List.of("Clothes"),
                    "attributes",
                    Map.of("item_group_id", variant.substring(0, 3))));
        }
        List<Object> events = new ArrayList<>();
        for (int i = 0; i < 8; i++) {
            events.addAll(order("c" + i, 28, "coffee", "filters"));
            events.addAll(order("c" + i, 21, "grinder"));
            events.addAll(order("c" + i, 14, "coffee", "filters"));
            events.addAll(order("c" + i, 0, "kettle"));
            events.addAll(order("s" + i, 5, "soap", "brush"));
            events.addAll(order("t" + i, 3, "tent", "pegs"));
            events.addAll(
                    order("w" + i, 2, i % 2 == 0 ? "tee-s" : "tee-l", i % 2 == 0 ? "cap-red" : "cap-blue", "belt"));
        }
        for (int daysAgo : new int[] {56, 42, 28, 14}) {
            events.addAll(order("regular", daysAgo, "coffee"));
        }
        events.addAll(order("regular", 10, "grinder"));
        events.add(event("regular", "filters", "view", 300));
        events.add(event("regular", "kettle", "dislike", 4));
        SERVER.service().post("/items", items).expect(200);
        post(events);
        Shop.rebuild(SERVER.service());
    }

    @Test
    void togetherIsWhatSharedAnOrderRatherThanACustomer() {
        JsonNode first = first("/items/coffee/together");

        assertThat(first.get("item_id").asText()).isEqualTo("filters");
        assertThat(first.at("/reason/text").asText()).isEqualTo("Often bought together");
        assertThat(first.at("/reason/because/0/item_id").asText()).isEqualTo("coffee");
        assertThat(SERVER.service()
                        .post("/together", Map.of("item_ids", List.of("soap", "tent", "unknown"), "limit", 2))
                        .itemIds())
                .containsExactlyInAnyOrder("brush", "pegs");
        SERVER.service().get("/items/unknown/together").expectProblem(404, "unknown_item");
    }

    @Test
    void againHoldsOnlyTheUsersOwnItemsWithTheMostDueFirst() {
        assertThat(list("/users/regular/again?limit=10"))
                .startsWith("coffee")
                .containsOnly("coffee", "grinder", "filters");
        assertThat(first("/users/regular/again").at("/reason/text").asText()).isEqualTo("You buy this regularly");
        assertThat(list("/users/nobody/again")).isEmpty();
    }

    @Test
    void withSeenItemsAHabitComesFirstAndADislikeLast() {
        assertThat(list("/recommend/regular?include_seen=true&limit=20"))
                .startsWith("coffee")
                .endsWith("kettle");
        assertThat(list("/recommend/regular?limit=20")).doesNotContain("coffee", "grinder", "filters", "kettle");
    }

    @Test
    void aViewersPreviewDoesNotSayWhatTheCustomerBought() {
        String path = "/scenarios/preview?user_id=regular";
        Map<String, ?> withSeen = Map.of("limit", 1, "exclude_events", Map.of("dislike", "forever"));

        JsonNode whole = SERVER.service().post(path, withSeen).json().at("/items/0");
        JsonNode concealed = AccountHolder.of(SERVER, "viewer")
                .client()
                .post(path, withSeen)
                .json()
                .at("/items/0");

        assertThat(whole.at("/reason/text").asText()).isEqualTo("You buy this regularly");
        assertThat(concealed.get("item_id").asText()).isEqualTo("coffee");
        assertThat(concealed.at("/reason/text").asText()).isEqualTo("Related to items in your history");
    }

    @Test
    void recentIsWhatWasViewedNewestFirstAndOnce() {
        post(List.of(
                event("viewer", "tent", "view", 3),
                event("viewer", "soap", "click", 2),
                event("viewer", "tent", "view", 1),
                event("viewer", "belt", "purchase", 0),
                event("viewer", "pegs", "impression", 0)));

        assertThat(list("/users/viewer/recent")).containsExactly("tent", "soap");
        assertThat(first("/users/viewer/recent").at("/reason/text").asText()).isEqualTo("You viewed this recently");
    }

    @Test
    void aReturnCancelsItsPurchaseAndAnImpressionChangesNothing() {
        post(List.of(
                event("returner", "soap", "purchase", 9),
                event("returner", "tent", "view", 3),
                event("returner", "tent", "purchase", 2)));
        assertThat(list("/recommend/returner?limit=2")).containsExactlyInAnyOrder("brush", "pegs");

        post(List.of(event("returner", "tent", "return", 1)));
        List<String> afterReturn = list("/recommend/returner?limit=20");
        assertThat(afterReturn).startsWith("brush").doesNotContain("tent");
        assertThat(list("/users/returner/again")).containsExactly("soap");
        assertThat(SERVER.service().get("/recommend/returner?limit=20").text()).doesNotContain("\"tent\"");

        post(Stream.of("brush", "coffee", "filters")
                .<Object>map(item -> event("returner", item, "impression", 0))
                .toList());
        assertThat(list("/recommend/returner?limit=19")).startsWith("brush").hasSameElementsAs(afterReturn);
    }

    @ParameterizedTest
    @CsvSource({"soap, tent, brush", "tent, soap, pegs"})
    void morePlaysCountForMore(String often, String once, String expected) {
        String user = "fond-of-" + often;
        post(List.of(
                Map.of("user_id", user, "item_id", often, "quantity", 5_000, "timestamp", TODAY),
                Map.of("user_id", user, "item_id", once, "timestamp", TODAY)));

        assertThat(list("/recommend/" + user)).startsWith(expected);
    }

    @Test
    void aDeclaredTypeCountsByItsWeightAndNeedNotHideItsItem() {
        SERVER.service()
                .put("/event-types/wishlist", Map.of("weight", 0.9, "counts_as_seen", false))
                .expect(200);
        post(List.of(event("wisher", "tent", "wishlist", 0)));
        assertThat(list("/recommend/wisher?limit=20")).startsWith("pegs").contains("tent");

        SERVER.service().put("/event-types/wishlist", Map.of("weight", -0.9)).expect(200);

        assertThat(SERVER.service()
                        .get("/recommend/wisher")
                        .json()
                        .get("strategy")
                        .asText())
                .isEqualTo("popular");
        assertThat(list("/recommend/wisher?limit=20")).doesNotContain("tent");
    }

    @Test
    void onePerGroupLeavesOutVariantsOfWhatWasBoughtOrListedOnAnyPage() {
        post(order("shopper", 0, "tee-m"));
        assertThat(list("/recommend/shopper?limit=20")).contains("tee-s", "tee-l");

        List<String> paged = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            Response page = SERVER.service().get("/recommend/shopper?one_per_group=true&limit=1" + cursor);
            paged.addAll(page.itemIds());
            cursor = page.json().get("next_cursor").isNull()
                    ? null
                    : "&cursor=" + page.json().get("next_cursor").asText();
        }

        assertThat(paged).hasSize(10).doesNotHaveDuplicates().noneMatch(item -> item.startsWith("tee"));
        assertThat(SERVER.command("export", "recommendations", "--one-per-group", "-n", "20")
                        .out()
                        .lines())
                .filteredOn(row -> row.startsWith("shopper,"))
                .map(row -> row.split(",")[2])
                .containsExactlyInAnyOrderElementsOf(paged);
        for (String path : List.of("/popular", "/trending", "/latest", "/items/belt/together", "/items/belt/similar")) {
            assertThat(list(path + "?one_per_group=true&limit=20"))
                    .as(path)
                    .filteredOn(item -> item.contains("-"))
                    .hasSize(2);
        }
    }

    @Test
    void aReasonClaimsNoLikeThatWasNotGiven() {
        post(List.of(
                event("looker", "tee-m", "view", 0),
                event("buyer", "tee-m", "purchase", 0),
                event("fan", "tee-m", "like", 0)));

        assertThat(first("/recommend/looker").at("/reason/text").asText()).isEqualTo("Similar to items you viewed");
        assertThat(first("/recommend/buyer").at("/reason/text").asText()).isEqualTo("Similar to items you bought");
        assertThat(first("/recommend/fan").at("/reason/text").asText()).isEqualTo("Similar to items you liked");
        assertThat(SERVER.service().get("/items/tee-m/similar?limit=20").text())
                .contains("A similar item")
                .doesNotContain("you ");
    }

    private static List<Object> order(String user, int daysAgo, String... items) {
        return Stream.of(items)
                .<Object>map(item -> Map.of(
                        "user_id",
                        user,
                        "item_id",
                        item,
                        "order_id",
                        user + daysAgo,
                        "timestamp",
                        TODAY.minus(Duration.ofDays(daysAgo))))
                .toList();
    }

    private static Map<String, Object> event(String user, String item, String type, int daysAgo) {
        return Map.of(
                "user_id", user, "item_id", item, "type", type, "timestamp", TODAY.minus(Duration.ofDays(daysAgo)));
    }

    private static void post(List<Object> events) {
        SERVER.service().post("/feedback", events).expect(200);
    }

    private static List<String> list(String path) {
        return SERVER.service().get(path).itemIds();
    }

    private static JsonNode first(String path) {
        return SERVER.service().get(path).json().at("/items/0");
    }
}
