package dev.kindred.standalone.catalog;

import static dev.kindred.standalone.catalog.Queries.encode;
import static dev.kindred.standalone.catalog.Queries.walk;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemInput;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomGenerator;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterContainer;
import net.jqwik.api.lifecycle.BeforeContainer;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

@PropertyDefaults(edgeCases = EdgeCasesMode.NONE)
class ListingPropertiesTest {
    private static final int ITEM_COUNT = 120;
    private static final List<Item> ITEMS = new ArrayList<>();

    private static TestServer server;

    @BeforeContainer
    static void start() {
        server = new TestServer().with("DATABASE_URL", TurkishDatabase.create()).start();
        Random random = new Random(1);
        RandomGenerator<Map<String, Object>> items = ArbitraryItems.items().generator(ITEM_COUNT);
        RandomGenerator<String> texts = ArbitraryItems.texts().generator(ITEM_COUNT);
        for (int i = 0; i < ITEM_COUNT; i++) {
            String id = texts.next(random).value() + i;
            ITEMS.add(ItemInput.parse(id, Json.writeString(items.next(random).value())));
        }
        server.service().post("/items", ITEMS.subList(0, ITEM_COUNT / 2)).expect(200);
        server.service().post("/items", ITEMS).expect(200);
    }

    @AfterContainer
    static void stop() throws IOException {
        server.close();
    }

    @Property(seed = "11", tries = 1200)
    @StatisticsReport(onFailureOnly = true)
    void sqlAndMemoryPassTheSameItems(@ForAll("filters") String filter) {
        Filter parsed = Filter.parse(filter);
        List<String> expected =
                ITEMS.stream().filter(parsed::test).map(Item::itemId).toList();

        assertThat(server.service()
                        .get("/items?limit=1000&fields=item_id&filter=" + encode(filter))
                        .itemIds())
                .containsExactlyInAnyOrderElementsOf(expected);
        // A filter that passes every item or none would prove little.
        Statistics.collect(!expected.isEmpty() && expected.size() < ITEM_COUNT);
        Statistics.coverage(coverage -> coverage.check(true).percentage(share -> share > 33));
    }

    @Property(seed = "12", tries = 30)
    void pagesHoldEveryItemOnceInTheOrderOfOneLongPage(
            @ForAll("orders") String order, @ForAll @IntRange(min = 7, max = 40) int limit) {
        String path = "/items?fields=item_id&order_by=" + encode(order) + "&limit=";

        assertThat(walk(server.service(), path + limit, "item_id"))
                .hasSize(ITEM_COUNT)
                .isEqualTo(server.service().get(path + ITEM_COUNT).itemIds());
    }

    @Property(seed = "13", tries = 300)
    void aDamagedFilterIsAnsweredOrRefused(
            @ForAll("filters") String filter, @ForAll @IntRange(max = 999) int place, @ForAll("damage") String damage) {
        int at = place % filter.length();
        String damaged = filter.substring(0, at) + damage + filter.substring(at + 1);

        assertThat(server.service()
                        .get("/items?limit=1&filter=" + encode(damaged))
                        .status())
                .isIn(200, 400);
    }

    @Property(seed = "14", tries = 300)
    void anyValueUnderAnyKeyIsAnsweredOrRefused(
            @ForAll("conditions") Map<String, Object> condition, @ForAll("values") Object value) {
        String filter = Json.writeString(
                Collections.singletonMap(condition.keySet().iterator().next(), value));

        assertThat(server.service().get("/genres?filter=" + encode(filter)).status())
                .isIn(200, 400);
    }

    @Property(seed = "15", tries = 200)
    void anyTextAsAParameterIsAnsweredOrRefused(@ForAll("parameters") String parameter, @ForAll("noise") String text) {
        assertThat(server.service().get(parameter + encode(text)).status()).isIn(200, 400);
    }

    @Property(seed = "16", tries = 200)
    void aCursorWithAForgedKeyIsAnsweredOrRefused(
            @ForAll("orders") String order,
            @ForAll @IntRange(max = 99) int place,
            @ForAll("forgedKeys") String forged) {
        String path = "/items?limit=1&order_by=" + encode(order);
        String real = server.service().get(path).json().get("next_cursor").asText();
        JsonNode cursor = Json.readOwn(Base64.getUrlDecoder().decode(real), JsonNode.class);
        List<String> keys = new ArrayList<>(
                cursor.get("keys").valueStream().map(JsonNode::toString).toList());
        keys.set(place % keys.size(), forged);
        String json = "{\"order\": " + cursor.get("order") + ", \"keys\": " + keys + "}";

        assertThat(server.service()
                        .get(path + "&cursor=" + encode(Base64.getUrlEncoder().encodeToString(json.getBytes(UTF_8))))
                        .status())
                .isIn(200, 400);
    }

    @Provide
    Arbitrary<String> filters() {
        return Arbitraries.oneOf(ArbitraryItems.conditions(), ArbitraryItems.filters(2))
                .map(Json::writeString);
    }

    @Provide
    Arbitrary<Map<String, Object>> conditions() {
        return ArbitraryItems.conditions();
    }

    @Provide
    Arbitrary<Object> values() {
        return ArbitraryItems.values(2);
    }

    @Provide
    Arbitrary<String> orders() {
        Arbitrary<String> fields =
                Arbitraries.oneOf(Arbitraries.of("title", "created_at", "item_id"), ArbitraryItems.attributePaths());
        return Combinators.combine(Arbitraries.of("", "-"), fields)
                .as(String::concat)
                .list()
                .ofMinSize(1)
                .ofMaxSize(3)
                .map(terms -> String.join(",", terms));
    }

    @Provide
    Arbitrary<String> damage() {
        return Arbitraries.of(
                "", "_", "__", "\"", "{", "[", "]", "\\u0000", "\\ud800", "e99999999999", "e999999", "null", "'");
    }

    @Provide
    Arbitrary<String> parameters() {
        return Arbitraries.of(
                "/items?q=",
                "/genres?q=",
                "/items?cursor=",
                "/items?filter=",
                "/items?fields=",
                "/items?order_by=attributes__");
    }

    @Provide
    Arbitrary<String> noise() {
        return Arbitraries.oneOf(
                Arbitraries.strings().ofMaxLength(300),
                Arbitraries.strings().ascii().ofMaxLength(20),
                ArbitraryItems.texts());
    }

    @Provide
    Arbitrary<String> forgedKeys() {
        return Arbitraries.oneOf(
                ArbitraryItems.values(1).map(value -> value == null ? "null" : Json.writeString(value)),
                Arbitraries.of(
                        "1e999999",
                        "1e99999999999",
                        "\"\\u0000\"",
                        "\"\\ud800\"",
                        "1, 2",
                        "\"+999999999-01-01T00:00:00Z\"",
                        "\"0001-01-01T00:00:00+18:00\"",
                        "\"2026-02-30T00:00:00Z\""));
    }
}
