package dev.kindred.standalone.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EventLogTest {
    private static final String MONDAY = "2024-02-05T10:00:00Z";
    private static final String TUESDAY = "2024-02-06T10:00:00Z";

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @BeforeAll
    static void stock() {
        SERVER.service().put("/items/tea", Map.of("title", "Tea")).expect(200);
    }

    @Test
    void repeatsAreKeptWithTheirDetailsAndTheSummaryHoldsTheLatest() {
        post(
                "ann",
                "'type': 'purchase', 'timestamp': '%s', 'order_id': 7, 'quantity': 2, 'value': 9.90".formatted(MONDAY));
        post(
                "ann",
                "'timestamp': '%s', 'order_id': 'B', 'event_id': 'e-1', 'recommendation_id': 'r'".formatted(TUESDAY));

        assertThat(events(
                        "ann",
                        "type",
                        "timestamp",
                        "quantity",
                        "value",
                        "order_id",
                        "event_id",
                        "recommendation_id",
                        "title"))
                .containsExactly(
                        "purchase " + TUESDAY + " 1 null B e-1 r Tea", "purchase " + MONDAY + " 2 9.9 7 null null Tea");
        assertThat(summary("ann", "type", "timestamp")).containsExactly("purchase " + TUESDAY);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'type': 'view'",
                "'type': 'impression'",
                "'order_id': 'A'",
                "'timestamp': '" + MONDAY + "'",
                "'event_id': 'same'",
                "'event_id': 'timed', 'timestamp': '" + MONDAY + "'"
            })
    void aRetryIsStoredOnceEvenWhenTheTriesRace(String fields) {
        String user = "retry" + fields.hashCode();

        IntStream.range(0, 12).parallel().forEach(i -> post(user, fields));
        SERVER.service()
                .post("/feedback", "[" + body(user, fields) + "," + body(user, fields) + "]")
                .expect(200);

        assertThat(events(user, "item_id")).hasSize(1);
    }

    @Test
    void withoutATimeOnlyTheSameMinuteOrTheSameOrderMakesARetry() {
        // Ten seconds before a full minute, so that the second try falls into the next one.
        SERVER.clock().advance(Duration.ofSeconds(110 - SERVER.clock().instant().getEpochSecond() % 60));
        for (int pause : new int[] {20, 130, 0}) {
            post("bob", "'type': 'view'");
            post("bob", "'type': 'purchase', 'order_id': 'A'");
            SERVER.clock().advance(Duration.ofSeconds(pause));
        }
        post("bob", "'type': 'purchase', 'order_id': 'B'");

        assertThat(events("bob", "type", "order_id"))
                .containsExactlyInAnyOrder("view null", "view null", "purchase A", "purchase B");
    }

    @Test
    void aChangeOfMindWithinAMinuteCounts() {
        post("cy", "'rating': 5");
        post("cy", "'type': 'dislike'");
        post("cy", "'rating': 2");

        assertThat(events("cy", "type", "rating")).containsExactly("rating 2.0", "dislike null");
        assertThat(summary("cy", "type", "rating")).containsExactly("rating 2.0", "dislike null");
    }

    @Test
    void aKnownIdLeavesNoTraceButAUserCannotUseUpAnothersIds() {
        post("di", "'type': 'view', 'event_id': 'x-1'");
        post("di", "'type': 'like', 'event_id': 'x-1'");
        post("ed", "'type': 'like', 'event_id': 'x-1'");
        SERVER.user("di")
                .post("/feedback", body("di", "'type': 'view', 'event_id': 'x-1'"))
                .expect(200);
        SERVER.user("eve").post("/feedback", body("eve", "'event_id': 'x-2'")).expect(200);
        post("eve", "'event_id': 'x-2'");
        post("di", "'type': 'click', 'event_id': 'x-2'");

        assertThat(summary("di", "type")).containsExactly("click", "view");
        assertThat(events("ed", "type")).isEmpty();
        assertThat(events("di", "type")).hasSize(2);
        assertThat(events("eve", "type")).hasSize(1);
    }

    @Test
    void aUserCannotKeepOutWhatAServiceSaysOfThem() {
        SERVER.user("nia")
                .post("/feedback", body("nia", "'type': 'view', 'event_id': 'refund-1'"))
                .expect(200);
        SERVER.user("nia")
                .post("/feedback", body("nia", "'type': 'view', 'event_id': 'refund-2'"))
                .expect(200);

        post("nia", "'type': 'return', 'event_id': 'refund-1'");
        SERVER.service()
                .post("/import/feedback", "user_id,item_id,type,event_id\nnia,tea,return,refund-2\n")
                .expect(200);

        assertThat(events("nia", "type")).containsExactlyInAnyOrder("view", "view", "return", "return");
    }

    @Test
    void anImpressionDoesNotUseUpTheIdOfWhatFollowsIt() {
        SERVER.service()
                .post(
                        "/feedback",
                        "[" + body("oli", "'type': 'impression', 'event_id': 'o-1'") + ","
                                + body("oli", "'type': 'click', 'event_id': 'o-1'") + "]")
                .expect(200);
        SERVER.service()
                .post("/import/feedback", "user_id,item_id,type,event_id\noli,tea,impression,o-2\noli,tea,cart,o-2\n")
                .expect(200);

        assertThat(events("oli", "type")).containsExactlyInAnyOrder("impression", "impression", "click", "cart");
    }

    @Test
    void usersWhoChoseTheSameIdEachKeepTheirEventInAFile() {
        String file = "user_id,item_id,type,event_id\npia,tea,view,p-1\nraj,tea,view,p-1\nraj,cup,view,p-1\n";

        SERVER.service().post("/import/feedback", file).expect(200);
        SERVER.service().post("/import/feedback", file).expect(200);

        assertThat(events("pia", "item_id")).containsExactly("tea");
        assertThat(events("raj", "item_id")).containsExactly("tea");
    }

    @Test
    void returnsAndImpressionsStayOutOfTheSummary() {
        SERVER.service()
                .post(
                        "/feedback",
                        Stream.of("cart", "return", "impression")
                                .map(type -> Map.of("user_id", "flo", "item_id", "tea", "type", type))
                                .toList())
                .expect(200);

        assertThat(events("flo", "type")).containsExactlyInAnyOrder("cart", "return", "impression");
        assertThat(summary("flo", "type")).containsExactly("cart");
        assertThat(fields("/users/flo/events?type=return&type=cart", "type"))
                .containsExactlyInAnyOrder("cart", "return");
    }

    @Test
    void aRecordFromTheFarFutureDoesNotOutrankItsCorrection() {
        String file = "user_id,item_id,rating,timestamp\ngil,tea,5,2062-01-05T10:00:00Z\n";
        SERVER.service().post("/import/feedback", file).expect(200);
        post("gil", "'rating': 1");
        SERVER.service().post("/import/feedback", file.replace(",5,", ",4,")).expect(200);

        assertThat(summary("gil", "rating")).containsExactly("1.0");
    }

    @Test
    void mergingTakingBackAndErasingCoverEveryKindOfEvent() {
        // An older impression could be swept away meanwhile.
        Instant lately = SERVER.clock().instant().minusSeconds(600);
        for (String type : List.of("purchase", "return", "impression")) {
            post("visitor", "'type': '%s', 'timestamp': '%s'".formatted(type, lately));
            post("visitor", "'type': '%s', 'event_id': 'v-%1$s'".formatted(type));
            SERVER.service()
                    .post("/feedback", Map.of("user_id", "hal", "item_id", "cup", "type", type))
                    .expect(200);
        }

        SERVER.service()
                .post("/users/hal/merge", Map.of("from_user_id", "visitor"))
                .expect(200);
        post("visitor", "'type': 'purchase', 'event_id': 'v-purchase'");
        assertThat(events("visitor", "type")).isEmpty();
        assertThat(events("hal", "type")).hasSize(9);

        SERVER.service().delete("/users/hal/feedback/cup").expect(204);
        assertThat(events("hal", "item_id")).hasSize(6).containsOnly("tea");

        SERVER.service().delete("/users/hal").expect(204);
        assertThat(events("hal", "item_id")).isEmpty();
        assertThat(SERVER.service().get("/export/events").expect(200).text()).doesNotContain("hal,");
    }

    @Test
    void noVisitIsLeftOfAVisitorWhoIsErasedOrMerged() throws SQLException {
        String erased = "kv_" + "1".repeat(32);
        String merged = "kv_" + "2".repeat(32);
        String other = "kv_" + "3".repeat(32);
        List.of(erased, merged, other).forEach(visitor -> post(visitor, "'type': 'impression'"));

        SERVER.service().delete("/users/" + erased).expect(204);
        SERVER.service()
                .post("/users/signed-in/merge", Map.of("from_user_id", merged))
                .expect(200);

        String visits = "visits WHERE visitor = visitor_of('%s')";
        assertThat(SERVER.count(visits.formatted(erased))).isZero();
        assertThat(SERVER.count(visits.formatted(merged))).isZero();
        assertThat(SERVER.count(visits.formatted(other))).isOne();
    }

    @Test
    void pagesHoldEveryEventOnceWithTheUndatedLast() {
        SERVER.service()
                .post("/import/feedback", "user_id,item_id\nivy,a\nivy,b\nivy,c\n")
                .expect(200);
        for (int order = 0; order < 4; order++) {
            post("ivy", "'timestamp': '%s', 'order_id': %d".formatted(MONDAY, order));
        }
        post("ivy", "'type': 'impression'");
        List<JsonNode> paged = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page =
                    SERVER.user("ivy").get("/users/ivy/events?limit=2" + cursor).json();
            page.get("items").forEach(paged::add);
            cursor = page.get("next_cursor").isNull()
                    ? null
                    : "&cursor=" + page.get("next_cursor").asText();
        }

        assertThat(paged)
                .doesNotHaveDuplicates()
                .extracting(event -> event.get("item_id").asText())
                .containsExactly("tea", "tea", "tea", "tea", "tea", "c", "b", "a");
    }

    @Test
    void aDeclaredTypeIsTakenUntilItIsDeletedAndItsEventsStay() {
        Client service = SERVER.service();
        service.post("/feedback", body("jo", "'type': 'wishlist'"))
                .expectProblem(400, "invalid_request", "'wishlist'", "cart", "/event-types");

        service.put("/event-types/wishlist", Map.of("weight", 0.8, "counts_as_seen", false))
                .expect(200);
        post("jo", "'type': 'wishlist'");
        assertThat(fields("/event-types", "name", "weight", "counts_as_seen", "built_in"))
                .contains("wishlist 0.8 false false", "dislike -1.0 true true");

        service.delete("/event-types/wishlist").expect(204);
        service.post("/feedback", body("jo", "'type': 'wishlist'")).expect(400);
        assertThat(summary("jo", "type")).containsExactly("wishlist");
        service.delete("/event-types/wishlist").expectProblem(404, "unknown_event_type");
        service.delete("/event-types/view").expectProblem(409, "built_in_type");
        service.put("/event-types/view", Map.of("weight", 0)).expectProblem(409, "built_in_type");
        service.put("/event-types/share", Map.of("weight", 1.5)).expectProblem(400, "invalid_request", "weight");
        service.put("/event-types/share", Map.of()).expectProblem(400, "invalid_request", "weight is required");
        service.put("/event-types/%3Dcmd", Map.of("weight", 1)).expectProblem(400, "invalid_request", "name");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'quantity': -1",
                "'quantity': 0",
                "'quantity': 1e10",
                "'quantity': 1e999",
                "'quantity': '2'",
                "'value': -5",
                "'value': 1e999999999",
                "'order_id': ''",
                "'event_id': 1.5"
            })
    void aBadDetailIsNamedAndNothingOfTheBatchIsStored(String field) {
        SERVER.service()
                .post("/feedback", "[" + body("kim", "'type': 'view'") + "," + body("kim", field) + "]")
                .expectProblem(400, "invalid_request", "[1]." + field.split("'", -1)[1]);

        assertThat(events("kim", "type")).isEmpty();
    }

    @Test
    void theLongestIdsAndTheTiniestValueFit() {
        String id = new Random(1)
                .ints(255, 0x20000, 0x2A000)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());

        SERVER.service()
                .post("/feedback", Map.of("user_id", id, "item_id", id, "order_id", id, "event_id", id))
                .expect(200);
        post("lee", "'value': 1e-999999999");

        assertThat(events("lee", "value")).containsExactly("0");
    }

    @Test
    void whatIsPastItsRetentionIsDeletedAndUndatedEventsAreNot() throws IOException {
        try (TestServer server = new TestServer().with("EVENT_RETENTION", "90d").start()) {
            Client service = server.service();
            service.post("/import/feedback", "user_id,item_id\nmo,undated\n").expect(200);
            service.post(
                            "/feedback",
                            List.of(
                                    Map.of("user_id", "mo", "item_id", "shown", "type", "impression"),
                                    Map.of("user_id", "mo", "item_id", "undated"),
                                    Map.of("user_id", "mo", "item_id", "bought", "type", "purchase")))
                    .expect(200);

            server.clock().advance(Duration.ofDays(31));
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(
                            () -> assertThat(service.get("/users/mo/events").itemIds())
                                    .containsExactlyInAnyOrder("bought", "undated", "undated"));

            server.clock().advance(Duration.ofDays(60));
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(
                            () -> assertThat(service.get("/users/mo/feedback").itemIds())
                                    .containsExactly("undated"));
            assertThat(service.get("/users/mo/events").itemIds()).containsExactly("undated");
        }
    }

    private static String body(String user, String fields) {
        return "{'user_id': '%s', 'item_id': 'tea', %s}".formatted(user, fields).replace('\'', '"');
    }

    private static void post(String user, String fields) {
        SERVER.service().post("/feedback", body(user, fields)).expect(200);
    }

    private static List<String> events(String user, String... names) {
        return fields("/users/" + user + "/events", names);
    }

    private static List<String> summary(String user, String... names) {
        return fields("/users/" + user + "/feedback", names);
    }

    private static List<String> fields(String path, String... names) {
        return SERVER.service()
                .get(path)
                .json()
                .get("items")
                .valueStream()
                .map(entry ->
                        Stream.of(names).map(name -> entry.get(name).asText()).collect(Collectors.joining(" ")))
                .toList();
    }
}
