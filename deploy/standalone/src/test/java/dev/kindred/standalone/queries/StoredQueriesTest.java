package dev.kindred.standalone.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.queries.LessonStore;
import dev.kindred.recommender.queries.SearchCredits;
import dev.kindred.recommender.queries.SearchLog;
import dev.kindred.recommender.queries.ServedSearch;
import dev.kindred.recommender.queries.SynonymSet;
import dev.kindred.recommender.queries.SynonymStore;
import dev.kindred.recommender.queries.Synonyms;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import io.vertx.sqlclient.Tuple;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The test has a log, synonyms and lessons of its own beside the server's, as another instance would. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class StoredQueriesTest {

    @RegisterExtension
    static final TestServer SERVER = new TestServer()
            .with("GLOBAL_CACHE_TTL", "365d")
            .with("VISITOR_TTL", "10d")
            .with("EVENT_RETENTION", "40d");

    private static final List<String> RESULTS = List.of("a", "NULL", "c,\"{}\\", "d", "e");
    private static final List<String> COUNTS =
            List.of("searches", "anonymous", "no_results", "clicks", "carts", "purchases");

    private static Client service;
    private static Sql sql;
    private static SearchLog log;
    private static SynonymStore synonyms;
    private static LessonStore lessons;

    @BeforeAll
    static void start() {
        service = SERVER.service();
        Node node = SERVER.node();
        sql = node.database(Role.RECOMMENDER).pool(2);
        log = new SearchLog(node, sql);
        synonyms = new SynonymStore(node, sql);
        lessons = new LessonStore(node, sql, new SearchCredits(sql, new Changes(node.broadcast(), sql)));
        service.post("/items", RESULTS.stream().map(id -> Map.of("item_id", id)).toList())
                .expect(200);
        Map.of("k1", "Brass Kettle", "k2", "Brass Kettle", "k3", "Brass Kettle", "lid", "Spare lid for any kettle")
                .forEach((id, title) ->
                        service.put("/items/" + id, Map.of("title", title)).json());
        Shop.rebuild(service);
    }

    /** The clock moves on, so that no two steps of a test share a millisecond, nor seem to be given in whole seconds. */
    private static void search(String query, String userId, int offset, List<String> results) {
        SERVER.clock().advance(Duration.ofSeconds(1));
        log.add(new ServedSearch(query, userId, offset, results, offset + results.size()));
        SERVER.clock().advance(Duration.ofSeconds(1));
    }

    private static void search(String query, String userId) {
        search(query, userId, 0, RESULTS);
    }

    private static void act(String userId, String type, String itemId) {
        service.post("/feedback", Map.of("user_id", userId, "type", type, "item_id", itemId))
                .expect(200);
    }

    private static JsonNode report() {
        return service.get("/search/report?from=2020-01-01&to=2100-01-01").json();
    }

    /** Empty if the report lacks the query. */
    private static List<Integer> counts(String query) {
        return report().get("frequent")
                .valueStream()
                .filter(row -> row.get("query").asText().equals(query))
                .flatMap(row -> COUNTS.stream().map(name -> row.get(name).asInt()))
                .toList();
    }

    private static List<String> queries(JsonNode rows) {
        return rows.findValuesAsText("query");
    }

    private static List<String> queriesOf(String userId) {
        return queries(service.get("/users/" + userId + "/searches").json());
    }

    private static int rowsWith(String query) throws SQLException {
        return SERVER.count("""
                (SELECT query FROM searches UNION ALL SELECT query FROM search_days UNION ALL SELECT query FROM search_lessons) stored
                WHERE query = '%s'""".formatted(query));
    }

    /** The server's own job may have just learned the query, which then rests for a moment. */
    private static void learn() {
        await().atMost(Duration.ofMinutes(1)).pollDelay(Duration.ZERO).until(() -> {
            SERVER.clock().advance(Duration.ofSeconds(5));
            lessons.catchUp().await();
            return SERVER.count("search_lessons WHERE stale") == 0;
        });
        // For what the job stored after the last read.
        lessons.catchUp().await();
    }

    @Test
    void synonymsAreInForceWhenTheirWriteIsAnswered() {
        JsonNode stored = service.put("/synonyms/sofa", Map.of("words", List.of(" Sofa", "sofa", "couch")))
                .json();
        Synonyms first = synonyms.get();
        assertThat(first.sets()).containsExactly(new SynonymSet("sofa", List.of("Sofa", "couch")));
        assertThat(service.get("/synonyms/sofa").json()).isEqualTo(stored);

        service.put("/synonyms/sofa", stored).expect(200);
        assertThat(synonyms.get()).isSameAs(first);

        service.put("/synonyms/sofa", Map.of("words", List.of("sofa", "day bed")))
                .expect(200);
        service.put("/synonyms/%E6%A4%85%E5%AD%90", Map.of("words", List.of("椅子", "いす")))
                .expect(200);
        assertThat(synonyms.get().sets())
                .extracting(SynonymSet::words)
                .containsExactly(List.of("sofa", "day bed"), List.of("椅子", "いす"));
        String cursor =
                service.get("/synonyms?limit=1").json().get("next_cursor").asText();
        assertThat(service.get("/synonyms?cursor=" + cursor).json().findValuesAsText("name"))
                .containsExactly("椅子");

        service.delete("/synonyms/sofa").expect(204);
        service.delete("/synonyms/%E6%A4%85%E5%AD%90").expect(204);
        assertThat(synonyms.get().sets()).isEmpty();
        service.get("/synonyms/sofa").expectProblem(404, "unknown_synonyms");
        service.delete("/synonyms/sofa").expectProblem(404, "unknown_synonyms");
    }

    @Test
    void aSynonymChangesTheVeryNextSearch() {
        assertThat(service.get("/search?q=samovar&explain=true").itemIds()).isEmpty();

        service.put("/synonyms/kettle", Map.of("words", List.of("kettle", "samovar")))
                .expect(200);
        assertThat(service.get("/search?q=samovar&explain=true").itemIds()).contains("k1");

        service.delete("/synonyms/kettle").expect(204);
        assertThat(service.get("/search?q=samovar&explain=true").itemIds()).isEmpty();
        assertThat(counts("samovar")).isEmpty();
    }

    @Test
    void clicksThroughBothRoutesReorderEqualMatchesOfThatQueryAlone() {
        service.put("/scenarios/box", Map.of("source", "search")).expect(200);
        String third = service.get("/search?q=kettle+brass").itemIds().get(2);
        for (int i = 0; i < 6; i++) {
            service.get((i < 3 ? "/search" : "/scenarios/box/items") + "?q=Kettle+Brass&user_id=cook" + i)
                    .expect(200);
            act("cook" + i, "click", third);
            act("cook" + i, "purchase", "lid");
        }
        service.get("/search/suggest?q=kettle+brass").expect(200);
        assertThat(counts("kettle brass")).startsWith(7, 1, 0, 6);
        learn();

        JsonNode taught = service.get("/search?q=kettle+brass&explain=true").json();
        assertThat(taught.at("/items/0/item_id").asText()).isEqualTo(third);
        assertThat(taught.at("/items/0/match/clicks").asDouble()).isPositive();
        assertThat(service.get("/search?q=kettle+brass&limit=3").itemIds()).doesNotContain("lid");
        assertThat(service.get("/search?q=brass&explain=true").json().findValues("clicks"))
                .isNotEmpty()
                .allMatch(lift -> lift.asDouble() == 0);
        assertThat(service.get("/search/suggest?q=ket").json().get("suggestions"))
                .extracting(JsonNode::asText)
                .contains("kettle brass");
    }

    @Test
    void synonymsAreBoundedAndBadOnesChangeNothing() {
        Stream.of(
                        List.of("sofa"),
                        List.of("sofa", "SOFA "),
                        List.of("sofa", " - "),
                        List.of("sofa", "a\0b"),
                        List.of("sofa", "x".repeat(101)),
                        Collections.nCopies(2, null),
                        IntStream.range(0, 51).mapToObj(i -> "w" + i).toList())
                .forEach(words ->
                        service.put("/synonyms/bad", Map.of("words", words)).expect(400));
        service.put("/synonyms/bad", Map.of("name", "other", "words", List.of("a", "b")))
                .expect(400);
        service.get("/synonyms/bad").expect(404);

        sql.run("INSERT INTO synonyms (name, words) SELECT n, '{a,b}' FROM generate_series(1, 5000) n", Tuple.tuple())
                .await();
        service.put("/synonyms/more", Map.of("words", List.of("a", "b"))).expect(400);
        service.put("/synonyms/7", Map.of("words", List.of("c", "d"))).expect(200);
        sql.run("DELETE FROM synonyms WHERE name <> '7'", Tuple.tuple()).await();
        service.delete("/synonyms/7").expect(204);
    }

    @Test
    void theReportTellsQueriesWithoutResultsFromThoseWithoutClicks() {
        search("Desk  LAMP", "ann");
        act("ann", "click", "NULL");
        act("ann", "view", "NULL");
        act("ann", "cart", RESULTS.get(2));
        search("desk lamp", "ann", 5, List.of("f"));
        act("ann", "purchase", "f");
        search("desk lamp", null);
        search("desk lamp", null, 5, RESULTS);
        search("ignored", "bob");
        search("=1+1 <b>", null, 0, List.of());
        search("=1+1 <b>", "bob", 0, List.of());
        search("bob@example.com", null);
        search(" ", "bob");

        assertThat(counts("desk lamp")).containsExactly(2, 1, 0, 1, 1, 1);
        assertThat(counts("=1+1 <b>")).containsExactly(2, 1, 2, 0, 0, 0);
        JsonNode report = report();
        assertThat(queries(report.get("frequent"))).doesNotContain("", "bob@example.com");
        assertThat(queries(report.get("without_results"))).containsExactly("=1+1 <b>");
        assertThat(queries(report.get("without_clicks"))).contains("ignored").doesNotContain("desk lamp", "=1+1 <b>");
        assertThat(report.at("/totals/no_results").asInt()).isEqualTo(2);
        assertThat(service.get("/search/report?format=csv&by=without_results")
                        .text()
                        .lines())
                .containsExactly("query," + String.join(",", COUNTS), "'=1+1 <b>,2,1,2,0,0,0");
        assertThat(service.get("/search/report?limit=1").json().get("frequent")).hasSize(1);
        assertThat(service.get("/search/report?to=2020-01-01")
                        .json()
                        .at("/totals/searches")
                        .asText())
                .isEqualTo("0");
    }

    @Test
    void anActionGoesToTheLastSearchThatShowedItsItemInTime() {
        act("cat", "click", "e");
        search("first", "cat");
        search("second", "cat", 0, List.of("a"));
        act("cat", "click", "a");
        act("cat", "click", "d");
        act("cat", "impression", "e");
        act("other", "click", "e");
        SERVER.clock().advance(Duration.ofMinutes(31));
        act("cat", "click", "NULL");
        act("cat", "purchase", "d");
        SERVER.clock().advance(Duration.ofHours(24));
        act("cat", "cart", "d");
        report();

        JsonNode newest = service.get("/users/cat/searches?limit=1").json();
        JsonNode older = service.get("/users/cat/searches?cursor="
                        + newest.get("next_cursor").asText())
                .json();
        assertThat(queries(older)).containsExactly("first");
        assertThat(newest.at("/items/0/clicked")).hasToString("[\"a\"]");
        assertThat(older.at("/items/0/shown")).extracting(JsonNode::asText).isEqualTo(RESULTS);
        assertThat(older.at("/items/0/clicked")).hasToString("[\"d\"]");
        assertThat(counts("first")).containsExactly(1, 0, 0, 1, 0, 1);

        service.delete("/users/cat/feedback/d").expect(204);
        assertThat(counts("first")).containsExactly(1, 0, 0, 0, 0, 0);
    }

    @Test
    void aClickInWholeSecondsFollowsASearchOfThatSecond() {
        log.add(new ServedSearch("rounded", "dan", 0, RESULTS, 5));
        String time = service.get("/users/dan/searches")
                .json()
                .at("/items/0/timestamp")
                .asText();
        String second = Instant.parse(time).truncatedTo(ChronoUnit.SECONDS).toString();
        service.post("/feedback", Map.of("user_id", "dan", "type", "click", "item_id", "a", "timestamp", second))
                .expect(200);

        assertThat(counts("rounded")).containsExactly(1, 0, 0, 1, 0, 0);
    }

    @Test
    void searchesMoveWithTheirUserAndLeaveNoTraceOnceErased() throws SQLException {
        search("my secret", "guest");
        act("guest", "click", "d");
        search("shared", "guest");
        search("shared", "fay");
        learn();
        assertThat(rowsWith("my secret")).isEqualTo(3);
        search("just now", "guest");

        service.post("/users/eve/merge", Map.of("from_user_id", "guest")).expect(200);
        assertThat(queriesOf("guest")).isEmpty();
        assertThat(queriesOf("eve")).containsExactly("just now", "shared", "my secret");

        search("still waiting", "eve");
        service.delete("/users/eve").expect(204);
        assertThat(counts("shared")).containsExactly(1, 0, 0, 0, 0, 0);
        assertThat(rowsWith("my secret") + rowsWith("just now") + rowsWith("still waiting"))
                .isZero();
    }

    @Test
    void erasingForGoodReachesAnAddressInAnotherSpelling() throws SQLException {
        search("gus only", "Gus@Example.com");

        service.delete("/users/gus@example.com?for_good=true").expect(204);

        assertThat(rowsWith("gus only")).isZero();
    }

    @Test
    void severalPeopleTeachAQueryAndAnErasureTakesItBack() {
        for (int i = 0; i < 6; i++) {
            search("garden gnome", "alone");
            act("alone", "purchase", "e");
            String minted = "kv_0000abcd%024x".formatted(i);
            search("garden gnome", minted);
            act(minted, "click", "e");
            search("garden gloom", "passer" + i);
        }
        for (int i = 0; i < 5; i++) {
            search("Garden Hose", "gardener" + i);
            act("gardener" + i, "click", "d");
        }
        learn();
        assertThat(lessons.get().completions("GARDEN ", 10)).containsExactly("garden hose");
        assertThat(lessons.get().lifts("garden  hose")).containsOnlyKeys("d");
        assertThat(lessons.get().lifts("garden gnome")).isEmpty();

        service.delete("/users/gardener0").expect(204);
        learn();
        assertThat(lessons.get().completions("garden", 10)).isEmpty();
        assertThat(lessons.get().lifts("garden hose")).containsOnlyKeys("d");

        IntStream.range(1, 5).forEach(i -> service.delete("/users/gardener" + i).expect(204));
        learn();
        assertThat(lessons.get().lifts("garden hose")).isEmpty();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void idleVisitorsAndOldSearchesGo() throws SQLException {
        String idle = "kv_11111111" + "0".repeat(24);
        String searching = "kv_22222222" + "0".repeat(24);
        search("idle", idle);
        act(searching, "click", "a");
        search("kept", "hal");
        search("kept", null);
        report();
        SERVER.clock().advance(Duration.ofDays(8));
        search("back again", searching);
        report();

        SERVER.clock().advance(Duration.ofDays(3));
        await().atMost(Duration.ofMinutes(1)).until(() -> rowsWith("idle") == 0);
        assertThat(counts("kept")).startsWith(2, 1);
        assertThat(service.get("/users/" + searching + "/events").json().get("items"))
                .hasSize(1);

        SERVER.clock().advance(Duration.ofDays(39));
        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        SERVER.count("searches") + SERVER.count("search_days") + SERVER.count("search_lessons") == 0);
    }
}
