package dev.kindred.standalone.catalog;

import static dev.kindred.standalone.catalog.Queries.encode;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.catalog.attribute.AttributeTime;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Events;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OfferTest {
    private static final String ORIGIN = "https://shop.example";

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "3650d");

    @BeforeAll
    static void stock() {
        Shop.stock(service());
    }

    @Test
    void aBlockActsLikeHiddenAndOutlivesEveryWrite() {
        Client service = service();
        service.put(
                        "/scenarios/pinned",
                        "{\"source\": \"popular\", \"pins\": [{\"item_id\": \"jazz-1\", \"position\": 1}]}")
                .expect(200);
        Shop.like(service, "blocked-fan", "jazz-1");
        String item = service.get("/items/jazz-1").text();
        assertThat(seenByUsers()).allMatch(answer -> answer.contains("\"jazz-1\""));

        service.put("/items/jazz-1/block", null).expect(204);
        service.patch("/items/jazz-1", Map.of("hidden", false)).expect(200);
        service.post("/import/items", "item_id,hidden\njazz-1,false\n").expect(200);
        service.put("/items/jazz-1", service.get("/items/jazz-1").text()).expect(200);
        service.delete("/items/jazz-1").expect(204);
        JsonNode stored = service.put("/items/jazz-1", item).json();

        assertThat(seenByUsers()).noneMatch(answer -> answer.contains("\"jazz-1\""));
        SERVER.user("ann").get("/items/jazz-1").expectProblem(404, "unknown_item");
        assertThat(stored.get("blocked").asBoolean()).isTrue();
        assertThat(stored.get("hidden").asBoolean()).isFalse();
        assertThat(service.get(listing("{\"blocked\": true}") + "&fields=item_id,blocked,withheld")
                        .json()
                        .get("items"))
                .hasToString("[{\"item_id\":\"jazz-1\",\"blocked\":true,\"withheld\":[\"blocked\"]}]");

        service.delete("/items/jazz-1/block").expect(204);
        assertThat(seenByUsers()).allMatch(answer -> answer.contains("\"jazz-1\""));
        service.put("/items/no-such/block", null).expectProblem(404, "unknown_item");
    }

    private static List<String> seenByUsers() {
        Client user = SERVER.user("blocked-fan");
        return Stream.of(
                        "/popular?limit=100",
                        "/recommend",
                        "/items?q=jazz-1",
                        "/items/jazz-2/similar?limit=100",
                        "/scenarios/pinned/items?user_id=someone")
                .map(path -> (path.contains("someone") ? service() : user)
                        .get(path)
                        .expect(200)
                        .text())
                .toList();
    }

    @Test
    void manyItemsAreDeletedAtOnceAndUnknownOnesPassedOver() {
        Client service = service();
        service.post("/items", "[{\"item_id\": \"old-1\"}, {\"item_id\": 77}]").expect(200);

        assertThat(service.post("/items/delete", "{\"item_ids\": [\"old-1\", 77, \"old-1\", \"never\"]}")
                        .json())
                .hasToString("{\"deleted\":2}");

        assertThat(service.get("/latest?limit=100").itemIds()).doesNotContain("old-1", "77");
        service.get("/items/77").expect(404);
        service.post("/items/delete", Map.of("item_ids", Collections.nCopies(10_001, "jazz-3")))
                .expect(413);
        service.post("/items/delete", Map.of()).expectProblem(400, "invalid_request", "item_ids");
        service.put("/items/delete", Map.of("title", "An id like any other")).expect(200);
    }

    @Test
    void anArticleAppearsAndExpiresInListsAndStreamsAndAnExportMakesNeitherLast() throws Exception {
        Client service = service();
        Map<String, Object> dates =
                Map.of("published_at", in(Duration.ofHours(1)), "expires_at", in(Duration.ofHours(3)));
        service.put("/items/prize", Map.of("genres", List.of("News"), "attributes", dates))
                .expect(200);
        service.post("/import/items", service.get("/export/items").text()).expect(200);
        String version = Shop.rebuild(service);
        assertThat(service.get("/items/prize").json().get("withheld")).hasToString("[\"unpublished\"]");

        try (Events events = new Events(service, "/recommend/reader/stream?genre=News")) {
            assertThat(events.next("data").itemIds()).isEmpty();
            assertThat(service.get("/latest").itemIds()).doesNotContain("prize");

            SERVER.clock().advance(Duration.ofHours(2));
            assertThat(events.next("data").itemIds()).containsExactly("prize");
            assertThat(service.get("/latest").itemIds()).contains("prize");

            SERVER.clock().advance(Duration.ofHours(2));
            assertThat(events.next("data").itemIds()).isEmpty();
            assertThat(service.get("/latest").itemIds()).doesNotContain("prize");
        }
        assertThat(service.get(listing("{\"withheld\": \"expired\"}")).itemIds())
                .contains("prize");
        assertThat(service.get("/model").json().get("version").asText()).isEqualTo(version);
    }

    @Test
    void anImportedArticleIsInNoListBeforeItsDateAndAFarEndIsWaitedFor() throws SQLException {
        service().post("/import/items", """
                item_id,title,genres,published_at,expires_at
                dredging,Harbour dredging begins,local,2020-12-20T08:00:00Z,9999-12-31
                embargoed,Harbour prize winner named,local,2135-01-15T08:00:00Z,
                """).expect(200);

        for (String list : List.of("/latest", "/popular", "/trending", "/recommend/ann")) {
            assertThat(service().get(list + "?genre=local").itemIds()).as(list).doesNotContain("embargoed");
        }
        assertThat(service().get("/latest?genre=local").itemIds()).containsExactly("dredging");
        assertThat(SERVER.count("items WHERE changes_at = '10000-01-01Z'")).isOne();
        service().delete("/items/embargoed").expect(204);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"soon\"", "2035", "\"\"", "true", "{}", "2051222400000000", "\"2035-02-30\""})
    void aDateThatCannotBeReadKeepsNoItemBack(String date) {
        String item = "{\"attributes\": {\"published_at\": %1$s, \"expires_at\": %1$s}}".formatted(date);

        assertThat(service().put("/items/undated", item).json().has("withheld")).isFalse();
        service().delete("/items/undated").expect(204);
    }

    @Test
    void whatFellDueWhileKindredWasDownOrWasStoredWithoutTheRulesShowsFromTheStart() throws SQLException {
        service()
                .put("/items/flyer", Map.of("attributes", Map.of("expires_at", in(Duration.ofHours(1)))))
                .expect(200);
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            SERVER.kindred().close();
            statement.execute("""
                    ALTER TABLE items DISABLE TRIGGER derive_offer;
                    INSERT INTO items (item_id, attributes, revision)
                    SELECT 'kept', '{"published_at": "2099-01-01", "price": 9, "sale_price": 5}', next_revision();
                    ALTER TABLE items ENABLE TRIGGER derive_offer;
                    UPDATE offer_rules SET applied_to = ''
                    """);
        }
        SERVER.clock().advance(Duration.ofHours(2));

        SERVER.start();

        await().until(() -> SERVER.count("items WHERE item_id IN ('flyer', 'kept') AND hidden") == 2);
        // The lists follow the job's commit.
        await().untilAsserted(() ->
                assertThat(service().get("/latest?limit=100").itemIds()).doesNotContain("flyer", "kept"));
        assertThat(service().get("/items/kept").json().at("/attributes/price").asInt())
                .isEqualTo(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"hidden\": true}", "{\"attributes\": {\"expires_at\": \"2020-01-01\"}}", "block"})
    void theOwnPageOfAnItemThatIsNotOnOfferKeepsItsRowsAndShowsNothingOfIt(String reason) {
        Client service = service();
        Map<String, Object> key = Map.of("name", "site", "scopes", List.of("browser"), "origins", List.of(ORIGIN));
        Client page = SERVER.bearer(service.post("/keys", key).json().get("key").asText())
                .header("Origin", ORIGIN);
        service.put("/scenarios/alike", "{\"source\": \"similar\", \"filter\": {\"genres\": {\"$item\": \"genres\"}}}")
                .expect(200);
        String item = service.get("/items/rock-2").text();

        Response taken = reason.equals("block")
                ? service.put("/items/rock-2/block", null)
                : service.patch("/items/rock-2", reason);
        assertThat(taken.status()).isIn(200, 204);

        for (String path :
                List.of("/items/rock-2/similar", "/items/rock-2/together", "/scenarios/alike/items?item_id=rock-2")) {
            Response row = page.get(path);
            assertThat(row.itemIds().get(0)).as(path).startsWith("rock-");
            assertThat(row.text()).doesNotContain("\"rock-2\"");
        }
        page.get("/items/rock-2").expect(404);
        page.get("/items/no-such/similar").expectProblem(404, "unknown_item");
        service.delete("/items/rock-2/block").expect(204);
        service.put("/items/rock-2", item).expect(200);
    }

    @Test
    void aFilterFromNowStaysCachedUntilAnItemCrossesItsBound() {
        Client service = service();
        // The item that is dated by its day leaves the filter at midnight, so start far from that.
        Instant start = SERVER.clock().instant();
        SERVER.clock()
                .advance(Duration.between(
                        start, start.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofHours(36))));
        Instant twoDaysAgo = SERVER.clock().instant().minus(Duration.ofDays(2));
        Map<String, Object> dates = Map.of(
                "offset", twoDaysAgo.atOffset(ZoneOffset.ofHours(-11)).toString(),
                "seconds", twoDaysAgo.getEpochSecond(),
                "day", LocalDate.ofInstant(twoDaysAgo, ZoneOffset.UTC).toString(),
                "newer", in(Duration.ZERO),
                "older", in(Duration.ofDays(-4)));
        dates.forEach((id, date) -> service.put("/items/" + id, Map.of("attributes", Map.of("seen", date)))
                .expect(200));
        String filter = "{\"attributes__seen__gte\": {\"$now\": \"-3d\"}}";
        service.put("/scenarios/fresh", "{\"source\": \"latest\", \"filter\": " + filter + "}")
                .expect(200);
        service.put("/scenarios/lifted", """
                {"source": "popular", "limit": 6, "quotas": [{"filter": %s, "at_least": 4}]}""".formatted(filter)).expect(200);
        Shop.rebuild(service);
        String list = "/recommend/reader?filter=" + encode(filter);
        List<String> paths = List.of(list, listing(filter), "/scenarios/fresh/items", "/scenarios/lifted/items");
        Function<String, List<String>> dated = path ->
                service.get(path).itemIds().stream().filter(dates::containsKey).toList();

        assertThat(paths.stream().map(dated))
                .allSatisfy(ids -> assertThat(ids).containsExactlyInAnyOrder("offset", "seconds", "day", "newer"));
        SERVER.clock().advance(Duration.ofMillis(5));
        assertThat(service.get(list).header("X-Cache")).isEqualTo("hit");

        SERVER.clock().advance(Duration.ofDays(1));
        assertThat(paths.stream().map(dated)).containsOnly(List.of("newer"));

        service.patch(
                        "/items/newer",
                        Map.of(
                                "attributes",
                                Map.of("seen", in(Duration.ofDays(-3).plusMinutes(1)))))
                .expect(200);
        assertThat(paths.stream().map(dated)).containsOnly(List.of("newer"));
        SERVER.clock().advance(Duration.ofMinutes(1));
        assertThat(paths.stream().map(dated)).containsOnly(List.of());
    }

    @Test
    void aStreamHearsOfAnItemThatTimeMovesOutOfItsFilter() throws Exception {
        String filter = encode("{\"attributes__ends__gt\": {\"$now\": \"0s\"}}");
        try (Events events = new Events(service(), "/recommend/bidder/stream?filter=" + filter)) {
            events.next("data");
            service()
                    .put("/items/auction", Map.of("attributes", Map.of("ends", in(Duration.ofHours(1)))))
                    .expect(200);
            assertThat(events.next("data").itemIds()).containsExactly("auction");

            SERVER.clock().advance(Duration.ofHours(1).minusSeconds(2));
            Shop.like(service(), "bidder", "jazz-5");

            await().until(() -> events.next("data").itemIds().isEmpty());
        }
    }

    @Test
    void theDatabaseReadsATimeAsTheServiceDoes() throws SQLException {
        List<String> samples = List.of(
                "2024-02-29",
                "2026-12-01T13:00-0800",
                "1969-12-31 9:59:60.1234Z",
                "2026-03-01t23:30:00 +05:45",
                "2026-03-31 10:00:00 UTC",
                "0001-01-01T00:00-00:30",
                "2026-10-30T10:00+02",
                "1767225600",
                "176722560000");
        Random random = new Random(7);
        List<JsonNode> values = new ArrayList<>();
        for (int i = 0; i < 5_000; i++) {
            char[] text = samples.get(i % samples.size()).toCharArray();
            text[random.nextInt(text.length)] = "0123456789012369 -+:.TZ٣".charAt(random.nextInt(24));
            values.add(TextNode.valueOf(
                    String.valueOf(text, 0, text.length - random.nextInt(12) / 9 * random.nextInt(9))));
            values.add(DecimalNode.valueOf(BigDecimal.valueOf(random.nextLong(), random.nextInt(16) - 2)));
        }
        List<OptionalLong> read = new ArrayList<>();
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                PreparedStatement query =
                        connection.prepareStatement("SELECT attribute_time(jsonb_array_elements(?::jsonb))")) {
            query.setString(1, Json.writeString(values));
            for (ResultSet row = query.executeQuery(); row.next(); ) {
                read.add(row.getObject(1) == null ? OptionalLong.empty() : OptionalLong.of(row.getLong(1)));
            }
        }

        for (int i = 0; i < values.size(); i++) {
            assertThat(read.get(i)).as(values.get(i).toString()).isEqualTo(AttributeTime.millis(values.get(i)));
        }
        assertThat(read).filteredOn(OptionalLong::isPresent).hasSizeBetween(2_000, 8_000);
    }

    private static Client service() {
        return SERVER.service();
    }

    private static String in(Duration time) {
        return SERVER.clock().instant().plus(time).toString();
    }

    private static String listing(String filter) {
        return "/items?filter=" + encode(filter);
    }
}
