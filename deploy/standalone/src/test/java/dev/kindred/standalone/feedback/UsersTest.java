package dev.kindred.standalone.feedback;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Events;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Users' attributes, and the context of lists and events. Each test has users of its own. */
class UsersTest {
    private static final String AGE_LIMIT = "{'attributes__min_age__lte': {'$user': 'age', 'default': 0}}";

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static Client service;
    private static Client browser;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        for (int age : List.of(0, 12, 18)) {
            service.put("/items/from-" + age, json("{'attributes': {'min_age': %s}}", age))
                    .expect(200);
        }
        Shop.rebuild(service);
        service.put("/scenarios/allowed", json("{'filter': %s}", AGE_LIMIT)).expect(200);
        browser = key("browser");
    }

    private static Client key(String scope) {
        return SERVER.bearer(service.post("/keys", Map.of("name", scope, "scopes", List.of(scope)))
                .json()
                .get("key")
                .asText());
    }

    private static String json(String template, Object... values) {
        return template.formatted(values).replace('\'', '"');
    }

    private static JsonNode tree(String template) {
        return Json.readOwn(json(template).getBytes(UTF_8), JsonNode.class);
    }

    private static Response put(Client caller, String user, String attributes) {
        return caller.put("/users/" + user, json("{'attributes': %s}", attributes));
    }

    private static Response patch(Client caller, String user, String attributes) {
        return caller.patch("/users/" + user, json("{'attributes': %s}", attributes));
    }

    private static JsonNode attributesOf(String user) {
        return Json.readOwn(service.get("/users/" + user).expect(200).text().getBytes(UTF_8), JsonNode.class)
                .get("attributes");
    }

    private static List<String> contextsOf(String user) {
        return service.get("/users/" + user + "/events")
                .json()
                .get("items")
                .valueStream()
                .map(event -> event.path("context").toString())
                .toList();
    }

    private static List<String> allowed(String user) {
        return service.get("/scenarios/allowed/items?user_id=" + user).itemIds();
    }

    private static String filter() {
        return "filter=" + URLEncoder.encode(json(AGE_LIMIT), UTF_8);
    }

    private static String names(String prefix, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "'" + prefix + i + "': 1")
                .collect(Collectors.joining(",", "{", "}"));
    }

    private static void sql(String statement) throws SQLException {
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement run = connection.createStatement()) {
            run.execute(statement);
        }
    }

    @Test
    void putReplacesAndPatchChanges() throws SQLException {
        put(service, "ann", "{'country': 'DE', 'age': 30, 'vip': true, 'interests': ['Comedy']}")
                .expect(200);
        patch(service, "ann", "{'country': null, 'age': 31.5}").expect(200);
        assertThat(attributesOf("ann")).isEqualTo(tree("{'age': 31.5, 'vip': true, 'interests': ['Comedy']}"));

        put(service, "ann", "{'city': 'Köln'}").expect(200);
        assertThat(attributesOf("ann")).isEqualTo(tree("{'city': 'Köln'}"));

        put(service, "ann", "{}").expect(200);
        assertThat(attributesOf("ann")).isEmpty();
        assertThat(SERVER.count("user_attributes WHERE user_id = 'ann'")).isZero();
    }

    @Test
    void aUserWritesOnlyTheirInterests() {
        Client bo = SERVER.user("bo");
        put(service, "bo", "{'age': 12}").expect(200);

        patch(bo, "bo", "{'age': 18}").expectProblem(403, "forbidden", "interests");
        put(bo, "bo", "{'age': null, 'interests': []}").expectProblem(403, "forbidden", "interests");
        put(bo, "bo", "{'interests': ['Jazz']}").expect(200);
        assertThat(attributesOf("bo")).isEqualTo(tree("{'age': 12, 'interests': ['Jazz']}"));

        put(bo, "bo", "{}").expect(200);
        assertThat(attributesOf("bo")).isEqualTo(tree("{'age': 12}"));
    }

    @Test
    void writesCannotAddUpToMoreThanTheLimit() {
        put(service, "full", names("a", 50)).expect(200);
        put(service, "more", "{'b': 1}").expect(200);

        patch(service, "full", "{'b': 1}").expectProblem(400, "invalid_request", "50 attributes");
        service.post("/import/users", "user_id,b\nfull,1\nfresh,1\n")
                .expectProblem(422, "invalid_file", "50 attributes");
        service.post("/users/full/merge", Map.of("from_user_id", "more")).expect(200);

        assertThat(attributesOf("full")).isEqualTo(tree(names("a", 50)));
        assertThat(attributesOf("fresh")).isEmpty();
        assertThat(attributesOf("more")).isEmpty();
    }

    @Test
    void aRuleFollowsTheStoredAttributeAndNotTheContext() {
        assertThat(allowed("cy")).containsExactly("from-0");

        put(service, "cy", "{'age': '12'}").expect(200);

        assertThat(allowed("cy")).containsExactlyInAnyOrder("from-0", "from-12");
        assertThat(allowed("cy&context.age=30&param.age=30")).containsExactlyInAnyOrder("from-0", "from-12");
        assertThat(SERVER.user("cy")
                        .get("/recommend?context.age=30&" + filter())
                        .itemIds())
                .containsExactlyInAnyOrder("from-0", "from-12");
        assertThat(browser.get("/scenarios/allowed/items?context.age=30").itemIds())
                .containsExactly("from-0");
    }

    @Test
    void aKeyCannotProbeAttributesWithAFilterOfItsOwn() {
        Client key = key("recommend");

        key.get("/recommend/cy?" + filter()).expectProblem(403, "forbidden", "$user");
        key.get("/scenarios/allowed/items?user_id=cy").expect(200);
    }

    @Test
    void anAliasNamesItsUserButAStrangersLinkShowsNothingOfThem() throws SQLException {
        put(service, "Di@shop.example", "{'age': 18}").expect(200);
        sql("SELECT link_customer('77', 'di@shop.example', false)");
        await().until(() -> attributesOf("77").has("age") && allowed("77").size() == 3);

        Client stranger = SERVER.user("77");
        assertThat(stranger.get("/users/77").json().get("attributes")).isEmpty();
        stranger.get("/recommend?" + filter()).expectProblem(403, "forbidden", "alias");

        service.post("/import/users", "user_id,city\n77,Bonn\n").expect(200);
        assertThat(attributesOf("di@shop.example")).isEqualTo(tree("{'age': 18, 'city': 'Bonn'}"));
        service.delete("/users/77").expect(204);
        assertThat(SERVER.count("user_attributes WHERE user_id ILIKE 'di@%'")).isZero();
    }

    @Test
    void aChangeWakesTheUsersStream() throws InterruptedException, IOException {
        try (Events stream = new Events(service, "/recommend/eve/stream?context.device=phone&" + filter())) {
            assertThat(stream.next("data").itemIds()).containsExactly("from-0");

            put(service, "eve", "{'age': 18}").expect(200);

            // Another test's build may send the short list again first.
            List<String> next = stream.next("data").itemIds();
            while (next.size() == 1) {
                next = stream.next("data").itemIds();
            }
            assertThat(next).hasSize(3);
        }
    }

    @Test
    void aMergeKeepsTheAccountsValuesAndTheEventsContexts() {
        JsonNode minted = browser.post("/auth/visitors", null).json();
        String id = minted.get("user_id").asText();
        Client visitor = SERVER.bearer(minted.get("access_token").asText());
        patch(visitor, id, "{'interests': ['Jazz']}").expect(200);
        patch(service, id, "{'country': 'FR'}").expect(200);
        visitor.post("/feedback", json("{'item_id': 'from-0', 'context': {'device': 'phone'}}"))
                .expect(200);
        put(service, "fay", "{'country': 'DE'}").expect(200);

        service.post("/users/fay/merge", Map.of("from_user_id", id)).expect(200);

        assertThat(attributesOf("fay")).isEqualTo(tree("{'country': 'DE', 'interests': ['Jazz']}"));
        assertThat(attributesOf(id)).isEmpty();
        assertThat(contextsOf("fay")).containsExactly(json("{'device':'phone'}"));
    }

    @Test
    void anErasureForGoodAlsoHoldsAgainstALaterFile() {
        put(service, "gus", "{'age': 18}").expect(200);
        assertThat(allowed("gus")).hasSize(3);

        service.delete("/users/gus?for_good=true").expect(204);
        assertThat(allowed("gus")).containsExactly("from-0");

        assertThat(service.post("/import/users", "user_id,age\ngus,18\n").text())
                .contains("erased for good");
        assertThat(attributesOf("gus")).isEmpty();
    }

    @Test
    void anIdleVisitorsAttributesAreErasedEvenWithoutEvents() throws SQLException {
        String idle = "kv_" + "1".repeat(32);
        String recent = "kv_" + "2".repeat(32);
        List.of(idle, recent, "old-customer")
                .forEach(id -> put(service, id, "{'age': 1}").expect(200));
        sql("""
                UPDATE user_attributes SET written_at = '2001-01-01' WHERE user_id IN ('%1$s', 'old-customer');
                UPDATE visits SET visited_at = '2001-01-01' WHERE visitor = visitor_of('%1$s')""".formatted(idle));

        SERVER.clock().advance(Duration.ofMinutes(61));

        await().until(() -> attributesOf(idle).isEmpty());
        assertThat(attributesOf(recent)).isNotEmpty();
        assertThat(attributesOf("old-customer")).isNotEmpty();
    }

    @Test
    void aFileIsLaidOverWhatIsStoredRowByRow() {
        put(service, "hal", "{'vip': true, 'city': 'Rom'}").expect(200);
        assertThat(allowed("hal")).containsExactly("from-0");
        String file =
                "user_id,age,city,Region,zip,interests\nhal,11,,6/20,01067,Jazz|Rock\nhal,12,,6/20,01067,Jazz|Rock\n";

        assertThat(service.post("/import/users", file).json().get("changed").asInt())
                .isOne();

        assertThat(attributesOf("hal"))
                .isEqualTo(tree(
                        "{'vip': true, 'age': 12, 'Region': '6/20', 'zip': '01067', 'interests': ['Jazz', 'Rock']}"));
        assertThat(allowed("hal")).hasSize(2);
        assertThat(service.post("/import/users", file).json().get("changed").asInt())
                .isZero();
        service.post("/import/users", "email,password\na@b.example,x\n")
                .expectProblem(422, "ambiguous_columns", "accounts");
    }

    @ParameterizedTest
    @CsvSource({"csv", "jsonl"})
    void anExportOfUsersImportsAgain(String format) {
        String attributes =
                "{'Town': '=1+1', 'id': 'x, y', 'height': 1.80, 'vip': false, 'sizes': ['S|M', '7'], 'interests': ['a|b']}";
        put(service, "ida", attributes).expect(200);
        put(service, "wide-1", names("x", 50)).expect(200);
        put(service, "wide-2", names("y", 50)).expect(200);
        String file = service.get("/export/users?format=" + format).text();
        List.of("ida", "wide-2")
                .forEach(user -> service.delete("/users/" + user).expect(204));

        service.post("/import/users", file).expect(200);

        assertThat(attributesOf("ida")).isEqualTo(tree(attributes));
        assertThat(attributesOf("wide-2")).isEqualTo(tree(names("y", 50)));
    }

    @Test
    void theCommandsImportAndExportUsers(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("users.csv"), "customer_id,country\njo,Peru\n");

        assertThat(SERVER.command("import", "users", file.toString(), "--wait", "0")
                        .out())
                .contains("Imported 1 row of users");
        assertThat(SERVER.command("export", "users", "--format", "jsonl").out())
                .contains(json("{'user_id':'jo','attributes':{'country':'Peru'}}"));
    }

    @Test
    void exportedListsFollowEachUsersAttributes() {
        put(service, "kai", "{'age': 12}").expect(200);
        Shop.like(service, "kai", "from-0");
        Shop.like(service, "kim", "from-0");

        assertThat(service.get("/export/recommendations?" + filter())
                        .text()
                        .lines()
                        .filter(line -> line.matches("k(ai|im),.*")))
                .singleElement()
                .asString()
                .startsWith("kai,1,from-12,");
    }

    @ParameterizedTest
    @CsvSource({"csv", "jsonl"})
    void theContextOfEveryKindOfEventIsExportedAndImportedAgain(String format) {
        String user = "lea-" + format;
        String context = json("{'title':'a,b','price':1.5}");
        for (String fields : List.of(
                "'type': 'view'",
                "'type': 'impression'",
                "'event_id': '" + user + "'",
                "'order_id': 'o', 'quantity': 2",
                "'order_id': 'o', 'type': 'return'")) {
            service.post(
                            "/feedback",
                            json("{'user_id': '%s', 'item_id': 'from-0', %s, 'context': %s}", user, fields, context))
                    .expect(200);
        }
        List<String> stored = contextsOf(user);
        assertThat(stored).hasSize(5).allSatisfy(each -> assertThat(tree(each)).isEqualTo(tree(context)));
        String file = service.get("/export/events?format=" + format)
                .text()
                .lines()
                .filter(line -> line.startsWith("user_id,") || line.contains(user))
                .collect(Collectors.joining("\n"));
        service.delete("/users/" + user).expect(204);

        service.post("/import/feedback", file).expect(200);

        assertThat(contextsOf(user)).isEqualTo(stored);
    }

    @Test
    void anotherProgramsContextColumnCostsNoEvent() {
        Response report = service.post("/import/feedback", "user_id,item_id,context\nmo,from-0,homepage\n");

        assertThat(report.expect(200).text()).contains("were left out");
        assertThat(contextsOf("mo")).containsExactly("");
    }

    @Test
    void aWrongContextIsRefusedWhereverItIsSent() {
        service.post(
                        "/feedback",
                        json(
                                "[{'user_id': 'ned', 'item_id': 'from-0'}, {'user_id': 'ned', 'item_id': 'from-0', 'context': {'a': {}}}]"))
                .expectProblem(400, "invalid_request", "[1].context.a");
        service.post("/recommend", json("{'history': [], 'context': %s}", names("a", 21)))
                .expectProblem(400, "invalid_request", "20");
        service.post("/rank", json("{'user_id': 'ned', 'item_ids': [], 'context': []}"))
                .expect(400);
        service.get("/popular?context.a=1&context.a=2").expectProblem(400, "invalid_request", "context.a");
        assertThat(contextsOf("ned")).isEmpty();
    }

    @Test
    void listsOfDifferentContextsAreCachedApartAndOnlyAFewAtATime() {
        for (int i = 0; i <= 16; i++) {
            assertThat(service.get("/recommend/oz?context.request=" + i).header("X-Cache"))
                    .isEqualTo("miss");
        }

        assertThat(service.get("/recommend/oz?context.request=0").header("X-Cache"))
                .isEqualTo("miss");
    }

    @Test
    void aWriteCountsAsChangedData() throws SQLException {
        String version =
                "generate_series(1, (SELECT version + (SELECT count(*) FROM unbuilt_writes) FROM data_version))";
        int before = SERVER.count(version);

        put(service, "pia", "{'age': 1}").expect(200);

        assertThat(SERVER.count(version)).isGreaterThan(before);
    }
}
