package dev.kindred.standalone.feedback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventLog;
import dev.kindred.recommender.event.ListCredits;
import dev.kindred.recommender.event.LiveEvent;
import dev.kindred.shared.Identity;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Sql;
import dev.kindred.standalone.cli.ApiClient;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import io.vertx.sqlclient.Tuple;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FeedbackTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static Client service;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Shop.stock(service);
    }

    @Test
    void theLaterTimestampWinsWhateverTheOrderOfArrival() {
        rate("ann", "jazz-1", 5, "2024-02-01T00:00:00Z");
        rate("ann", "jazz-1", 1, "2024-01-01T00:00:00Z");
        rate("ann", "jazz-1", 5, "2024-02-01T01:00:00+01:00");

        assertThat(feedbackOf("ann")).containsExactly("jazz-1 rating 5.0");
    }

    @Test
    void aBatchMayNameOneRecordTwiceAndTheLastCounts() {
        Response response = service.post("/feedback", """
                [{"user_id": 7, "item_id": "jazz-1", "rating": 2}, {"user_id": "7", "item_id": "jazz-1", "rating": 3},
                 {"user_id": 7, "item_id": "jazz-1", "type": "view"}]""");

        assertThat(response.json().get("recorded").asInt()).isEqualTo(3);
        assertThat(feedbackOf("7")).containsExactlyInAnyOrder("jazz-1 rating 3.0", "jazz-1 view null");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            {"user_id": "bad", "item_id": "x", "rating": 6}           | invalid_request | [1].rating must be from 0.5 to 5
            {"user_id": "bad", "item_id": "x", "rating": 1e999}       | invalid_request | [1].rating must be from 0.5 to 5
            {"user_id": "bad", "item_id": "x", "rating": "4"}         | invalid_request | [1].rating must be a number
            {"user_id": "bad", "item_id": "x", "rating": "NaN"}       | invalid_request | [1].rating must be
            {"user_id": "bad", "item_id": "x", "type": "rating"}      | invalid_request | [1].rating is required
            {"user_id": "bad", "item_id": "x", "type": "love"}        | invalid_request | [1].type must be one of: rating, like
            {"user_id": "bad", "item_id": "x", "timestamp": "monday"} | invalid_request | [1].timestamp must be an RFC 3339 time
            {"user_id": "bad", "item_id": "a\\u0000b"}                | invalid_request | [1].item_id contains a NUL character
            {"user_id": "bad", "item_id": "\\ud800"}                  | invalid_request | [1].item_id contains half of a surrogate
            {"user_id": "bad", "item_id": ""}                         | invalid_request | [1].item_id must not be empty
            {"user_id": "bad", "item_id": 1.5}                        | invalid_request | [1].item_id must be a string or an integer
            {"user_id": "bad"}                                        | invalid_request | [1].item_id is required
            {"item_id": "x"}                                          | invalid_request | [1].user_id is required
            {"user_id": "bad", "item_id": "x", "stars": 3}            | unknown_field   | [1].stars
            {"user_id": "bad", "item_id": "x", "item_id": "y"}        | invalid_json    | Duplicate field 'item_id'
            {"user_id": "bad",                                        | invalid_json    | line 1, column
            null                                                      | invalid_request | [1] must be an object
            3                                                         | invalid_request | [1] must be an object
            """)
    void oneBadEntryIsNamedAndNothingIsStored(String entry, String code, String detail) {
        service.post("/feedback", "[{\"user_id\": \"bad\", \"item_id\": \"half\"}, " + entry + "]")
                .expectProblem(400, code, detail);

        assertThat(feedbackOf("bad")).isEmpty();
        service.get("/items/half").expect(404);
    }

    @Test
    void whatIsPastALimitIsRefused() {
        service.post("/feedback", Collections.nCopies(10_001, Map.of("user_id", "u", "item_id", "i")))
                .expectProblem(413, "too_large", "10,000");
        service.post("/feedback", new byte[(10 << 20) + 1]).expectProblem(413, "too_large", "10 MiB");
        service.post("/feedback", Map.of("user_id", "u".repeat(256), "item_id", "i"))
                .expectProblem(400, "invalid_request", "255");
        service.post("/recommend", "{\"history\": [], \"filter\": " + "[".repeat(33) + "]".repeat(33) + "}")
                .expectProblem(400, "invalid_json", "32 levels");
    }

    @Test
    void aBodyIsReadInItsDeclaredCharset() {
        byte[] latin = "{\"user_id\": \"zoë\", \"item_id\": \"jazz-1\"}".getBytes(StandardCharsets.ISO_8859_1);

        service.post("/feedback", latin).expectProblem(400, "invalid_encoding", "byte 16", "UTF-8");
        service.header("Content-Type", "application/json; charset=windows-1252")
                .post("/feedback", latin)
                .expect(200);
        service.header("Content-Type", "application/json; charset=klingon")
                .post("/feedback", latin)
                .expectProblem(400, "invalid_request", "klingon");

        assertThat(feedbackOf("zoë")).containsExactly("jazz-1 like null");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "a/b",
                "..",
                ".",
                "a b+c%20",
                "007",
                "日本語 🎷",
                "'; DROP TABLE feedback; --",
                "a\r\nb",
                "{\"NULL\",\\}",
                "NULL",
                "stream"
            })
    void anyTextIsAnId(String id) {
        Shop.like(service, id, id, "jazz-2");

        assertThat(feedbackOf(id)).containsExactlyInAnyOrder(id + " like null", "jazz-2 like null");
        JsonNode list = service.get("/recommend/" + ApiClient.encode(id)).json();
        assertThat(list.get("user_id").asText()).isEqualTo(id);
        assertThat(list.get("strategy").asText()).isEqualTo("hybrid");
    }

    @Test
    void onlyAServiceCreatesItemsAndNobodyRevivesADeletedOne() {
        Client user = SERVER.user("bo");
        user.post("/feedback", Map.of("item_id", "unlisted")).expectProblem(404, "unknown_item", "unlisted");
        Shop.like(service, "cy", "unlisted");
        assertThat(service.get("/items/unlisted").json().get("title").isNull()).isTrue();
        user.post("/feedback", Map.of("item_id", "unlisted")).expect(200);

        service.delete("/items/unlisted").expect(204);
        Shop.like(service, "di", "unlisted");
        Shop.rebuild(service);

        service.get("/items/unlisted").expect(404);
        assertThat(service.get("/popular?limit=1000").itemIds()).doesNotContain("unlisted");
    }

    @Test
    void aUserSpeaksOnlyForThemselfAndOfThePast() {
        Client user = SERVER.user("ed");

        user.post("/feedback", List.of(Map.of("item_id", "jazz-1"), Map.of("user_id", "flo", "item_id", "jazz-1")))
                .expectProblem(403, "forbidden");
        user.post("/rank", Map.of("user_id", "flo", "item_ids", List.of("jazz-1")))
                .expectProblem(403, "forbidden");
        user.post("/feedback", Map.of("item_id", "jazz-1", "timestamp", "9999-01-01T00:00:00Z"))
                .expectProblem(400, "invalid_request", "future");

        assertThat(feedbackOf("ed")).isEmpty();
        assertThat(user.get("/recommend").json().get("user_id").asText()).isEqualTo("ed");
    }

    @Test
    void mergingMovesAVisitorsHistoryAndKeepsTheLaterRecord() {
        rate("visitor", "jazz-1", 1, "2024-01-01T00:00:00Z");
        rate("visitor", "jazz-2", 5, "2024-03-01T00:00:00Z");
        rate("visitor", "jazz-3", 4, "2024-03-02T00:00:00Z");
        rate("member", "jazz-1", 3, "2024-02-01T00:00:00Z");
        rate("member", "jazz-2", 3, "2024-02-01T00:00:00Z");
        assertThat(service.get("/recommend/member?limit=1000").itemIds()).contains("jazz-3");

        Response merged = service.post("/users/member/merge", Map.of("from_user_id", "visitor"));

        assertThat(merged.json().get("merged").asInt()).isEqualTo(3);
        assertThat(feedbackOf("member")).containsExactly("jazz-3 rating 4.0", "jazz-2 rating 5.0", "jazz-1 rating 3.0");
        assertThat(feedbackOf("visitor")).isEmpty();
        assertThat(service.get("/recommend/member?limit=1000").itemIds()).doesNotContain("jazz-3");
        service.post("/users/member/merge", Map.of("from_user_id", "member"))
                .expectProblem(400, "invalid_request", "from_user_id");
    }

    @Test
    void feedbackThatIsTakenBackFreesTheItem() {
        Shop.like(service, "gus", "jazz-1");
        assertThat(service.get("/recommend/gus?limit=1000").itemIds()).doesNotContain("jazz-1");

        service.delete("/users/gus/feedback/jazz-1").expect(204);

        assertThat(service.get("/recommend/gus?limit=1000").itemIds()).contains("jazz-1");
    }

    @Test
    void pagesOfFeedbackAndOfUsersAddUpToTheWhole() {
        for (String list : List.of("/users/jazz-fan-0/feedback?", "/users?q=rock-fan-1&")) {
            List<JsonNode> paged = new ArrayList<>();
            JsonNode page = service.get(list + "limit=3").json();
            for (;
                    page.hasNonNull("next_cursor");
                    page = service.get(list + "limit=3&cursor="
                                    + page.get("next_cursor").asText())
                            .json()) {
                page.get("items").forEach(paged::add);
            }
            page.get("items").forEach(paged::add);

            assertThat(paged)
                    .hasSizeBetween(7, 11)
                    .containsExactlyElementsOf(service.get(list).json().get("items"));
            service.get(list + "cursor=e30").expectProblem(400, "invalid_request", "cursor");
        }
    }

    @Test
    void concurrentWritesAreAllStored() throws InterruptedException {
        List<Callable<Integer>> writes = IntStream.range(0, 200)
                .<Callable<Integer>>mapToObj(i ->
                        () -> service.post("/feedback", Map.of("user_id", "crowd", "item_id", "crowd-" + i / 2))
                                .status())
                .toList();
        ExecutorService clients = Executors.newFixedThreadPool(16);
        try {
            assertThat(clients.invokeAll(writes))
                    .allSatisfy(write -> assertThat(write.get()).isEqualTo(200));
        } finally {
            clients.shutdown();
        }

        assertThat(feedbackOf("crowd")).hasSize(100);
    }

    @Test
    void aRowThatAnImportHasLockedHoldsUpOnlyThoseWhoNeedIt() throws Exception {
        Shop.like(service, "locked", "jazz-1");
        ExecutorService clients = Executors.newCachedThreadPool();
        List<CompletableFuture<Void>> waiting = new ArrayList<>();
        try (Connection importing = SERVER.connect(Role.RECOMMENDER);
                Statement statement = importing.createStatement()) {
            importing.setAutoCommit(false);
            statement.execute("UPDATE feedback SET rating = NULL WHERE user_id = 'locked'");
            for (int lane = 1; lane <= 2; lane++) {
                waiting.add(CompletableFuture.runAsync(() -> Shop.like(service, "locked", "jazz-1"), clients));
                await().atMost(Duration.ofMinutes(1))
                        .pollInterval(Duration.ofMillis(10))
                        .until(() -> statement
                                .executeQuery("SELECT FROM pg_locks WHERE NOT granted")
                                .next());
            }

            Shop.like(service, "free", "jazz-1");

            assertThat(waiting).noneMatch(CompletableFuture::isDone);
        } finally {
            clients.shutdown();
        }
        waiting.forEach(CompletableFuture::join);
    }

    @Test
    void aHugeHistoryIsReadWhole() {
        Stream<String> items = Stream.concat(IntStream.range(0, 3_500).mapToObj(i -> "bulk-" + i), Stream.of("rock-1"));
        service.post(
                        "/feedback",
                        items.map(item -> Map.of("user_id", "bot", "item_id", item))
                                .toList())
                .expect(200);

        assertThat(service.get("/recommend/bot?limit=100&genre=rock").itemIds())
                .hasSize(Shop.ITEMS_PER_GENRE - 1)
                .doesNotContain("rock-1");
    }

    private static void rate(String user, String item, double rating, String time) {
        service.post("/feedback", Map.of("user_id", user, "item_id", item, "rating", rating, "timestamp", time))
                .expect(200);
    }

    private static List<String> feedbackOf(String user) {
        return service.get("/users/" + ApiClient.encode(user) + "/feedback?limit=1000")
                .json()
                .get("items")
                .valueStream()
                .map(entry -> entry.get("item_id").asText() + " "
                        + entry.get("type").asText() + " " + entry.get("rating").asText())
                .toList();
    }

    @Test
    void theStatementThatStoresEventsIsPlannedOnceForAConnection() {
        Sql sql = SERVER.node().database(Role.RECOMMENDER).pool(1);
        Instant now = SERVER.clock().instant();
        Event event = new Event("planned", "planned", "impression", null, Instant.EPOCH, Event.Details.NONE);
        Event view = new Event("planned", "planned", "view", null, null, Event.Details.NONE);
        Identity sender = Identity.service("test");

        EventLog.append(
                        sql,
                        Stream.of(event, view)
                                .map(each -> LiveEvent.of(each, sender, now))
                                .toList(),
                        ListCredits.LATER,
                        now)
                .await();

        assertThat(sql.run(
                                "SELECT name FROM pg_prepared_statements WHERE statement LIKE 'WITH aliased%'",
                                Tuple.tuple())
                        .await()
                        .size())
                .isEqualTo(1);
        SERVER.service().delete("/users/planned").expect(204);
    }
}
