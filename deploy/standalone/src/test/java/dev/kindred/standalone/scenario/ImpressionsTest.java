package dev.kindred.standalone.scenario;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventKeys;
import dev.kindred.recommender.event.EventLog;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import dev.kindred.standalone.scenario.ImpressionModel.Served;
import dev.kindred.standalone.scenario.ImpressionModel.Shown;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Impressions are stored many to a row, and must behave as if each had its own. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ImpressionsTest {

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("GLOBAL_CACHE_TTL", "365d");

    /** Some mean something in the text of an array. */
    private static final List<String> PINNED = List.of("twin", "NULL", "a,\"b\"\\{c}", "d \ne");

    private static final List<String> USERS = List.of("ann", "bob", "cat", "dan");
    private static final List<String> ID_STARTS = List.of("", "list.", "😀", "😁");
    private static final Instant START = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private static final String ALL_DAYS = "/report?from=2020-01-01&to=2100-01-01";
    private static final String WAITING_FOR_PACKING = """
            pg_locks WHERE locktype = 'advisory' AND NOT granted AND (classid::bigint << 32 | objid::bigint) = packing_lock()
                       AND database = (SELECT oid FROM pg_database WHERE datname = current_database())""";

    private static Client service;

    private final Random random = new Random(Long.getLong("seed", 26));
    private final ImpressionModel model = new ImpressionModel();
    private final List<Served> lists = new ArrayList<>();
    private final List<List<Shown>> requests = new ArrayList<>();
    private int ids;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        // Only events name the twin, so that it can become an alias.
        service.post("/feedback", Map.of("user_id", "someone", "item_id", "twin"))
                .expect(200);
        service.post(
                        "/items",
                        List.of("stray", PINNED.get(1), PINNED.get(2), PINNED.get(3)).stream()
                                .map(id -> Map.of("item_id", id))
                                .toList())
                .expect(200);
        Shop.rebuild(service);
    }

    private static void scenario(String name) {
        List<Object> pins = IntStream.range(0, PINNED.size())
                .<Object>mapToObj(i -> Map.of("item_id", PINNED.get(i), "position", i + 1))
                .toList();
        service.put("/scenarios/" + name, Map.of("limit", pins.size(), "pins", pins))
                .expect(200);
    }

    private static Served serve(String scenario, String user) {
        Response list = service.get("/scenarios/" + scenario + "/items?user_id=" + user);
        return new Served(list.json().get("recommendation_id").asText(), user, list.itemIds());
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void theLogAndTheReportFollowTheModelThroughRepeatsImportsMergesErasuresAnAliasAndRetention() {
        scenario("model");
        USERS.forEach(user -> lists.addAll(List.of(serve("model", user), serve("model", user))));
        for (int step = 1; step <= Integer.getInteger("steps", 120); step++) {
            act();
            if (step == 80) {
                SERVER.awaitReports();
                service.put("/items/real", Map.of("attributes", Map.of("aliases", List.of("twin"))))
                        .expect(200);
                await().atMost(Duration.ofMinutes(1)).until(() -> SERVER.count("item_aliases WHERE unsettled") == 0);
                model.alias("twin", "real");
            }
            for (String user : USERS) {
                assertEvents(user, step % 20 == 0 ? 3 : 1_000, "after step " + step);
            }
            if (step % 60 == 0) {
                assertReport("model");
            }
        }
        assertThat(model.report(false)).hasSize(PINNED.size());

        SERVER.clock().advance(Duration.ofDays(32));
        await().atMost(Duration.ofMinutes(1)).until(() -> SERVER.count("impression_lists") == 0);
        assertReport("model");
    }

    private void act() {
        String user = any(USERS);
        int draw = random.nextInt(100);
        if (draw < 45 || requests.isEmpty()) {
            requests.add(newRequest(user));
            send(requests.get(requests.size() - 1));
        } else if (draw < 75) {
            String device = any(List.of("phone", "desk"));
            boolean bare = random.nextBoolean();
            send(any(requests).stream()
                    .filter(shown -> random.nextInt(4) > 0)
                    .map(shown -> shown.on(bare ? null : device))
                    .toList());
        } else if (draw < 82) {
            SERVER.clock().advance(Duration.ofMinutes(2));
            List<Shown> untimed = List.of(new Shown(user, null, any(PINNED), any(lists), null, null, "desk"));
            post(untimed);
            post(untimed);
            model.add(untimed.get(0));
        } else if (draw < 91) {
            String into =
                    any(USERS.stream().filter(other -> !other.equals(user)).toList());
            service.post("/users/" + into + "/merge", Map.of("from_user_id", user))
                    .expect(200);
            model.merge(user, into);
        } else if (draw < 97) {
            String item = any(List.of("twin", "NULL"));
            service.delete("/users/" + user + "/feedback/" + item).expect(204);
            model.forget(user, item);
        } else {
            service.delete("/users/" + user).expect(204);
            model.erase(user);
        }
    }

    /** Times are few and lie in the past, so that events meet each other and come out of order. */
    private List<Shown> newRequest(String user) {
        String sender = random.nextBoolean() ? user : null;
        boolean withIds = random.nextInt(3) > 0;
        Instant time = withIds && random.nextBoolean() ? null : START.minusSeconds(random.nextInt(3));
        List<Shown> request = new ArrayList<>();
        for (int row = 0; row < 2; row++) {
            Served own = lists.get(2 * USERS.indexOf(user) + row);
            Served list = random.nextInt(8) == 0 ? null : random.nextInt(4) == 0 ? any(lists) : own;
            String start = any(ID_STARTS);
            for (String item : List.of(any(PINNED), any(PINNED), any(List.of("stray", "twin", "NULL")))) {
                String id = withIds ? (random.nextInt(5) == 0 ? any(ID_STARTS) : start) + ids++ : null;
                request.add(new Shown(user, sender, item, list, id, time, "phone"));
            }
        }
        return request;
    }

    private void send(List<Shown> request) {
        if (request.isEmpty()) {
            return;
        }
        Shown first = request.get(0);
        if (first.sender() == null && first.time() != null && random.nextInt(3) == 0) {
            String lines = request.stream()
                    .map(shown -> Json.writeString(fields(shown)))
                    .collect(joining("\n"));
            service.post("/import/feedback", lines).expect(200);
        } else {
            post(request);
        }
        request.forEach(model::add);
    }

    private static void post(List<Shown> request) {
        String sender = request.get(0).sender();
        (sender == null ? service : SERVER.user(sender))
                .post("/feedback", request.stream().map(ImpressionsTest::fields).toList())
                .expect(200);
    }

    private static Map<String, Object> fields(Shown shown) {
        Map<String, Object> fields = new HashMap<>();
        fields.put("type", "impression");
        fields.put("user_id", shown.userId());
        fields.put("item_id", shown.itemId());
        fields.put("event_id", shown.eventId());
        fields.put("timestamp", Objects.toString(shown.time(), null));
        fields.put(
                "recommendation_id", shown.list() == null ? null : shown.list().id());
        fields.put("context", shown.device() == null ? null : Map.of("device", shown.device()));
        fields.values().removeIf(Objects::isNull);
        return fields;
    }

    private void assertEvents(String user, int pageSize, String when) {
        List<String> listed = new ArrayList<>();
        for (String cursor = ""; cursor != null; ) {
            JsonNode page = service.get("/users/" + user + "/events?limit=" + pageSize + cursor)
                    .json();
            for (JsonNode event : page.get("items")) {
                Instant time = Instant.parse(event.get("timestamp").asText());
                listed.add(line(
                        event.get("item_id").textValue(),
                        event.get("recommendation_id").textValue(),
                        event.get("event_id").textValue(),
                        time.isAfter(START) ? null : time,
                        event.at("/context/device").textValue()));
            }
            cursor = page.hasNonNull("next_cursor")
                    ? "&cursor=" + page.get("next_cursor").asText()
                    : null;
        }
        assertThat(listed)
                .as("the events of %s %s", user, when)
                .containsExactlyInAnyOrderElementsOf(model.of(user).stream()
                        .map(shown -> line(
                                shown.itemId(),
                                shown.list() == null ? null : shown.list().id(),
                                shown.eventId(),
                                shown.time(),
                                shown.device()))
                        .toList());
    }

    private static String line(String item, String list, String eventId, Instant time, String device) {
        return String.join(" | ", item, list, eventId, String.valueOf(time), device);
    }

    private void assertReport(String scenario) {
        SERVER.awaitReports();
        JsonNode report = service.get("/scenarios/" + scenario + ALL_DAYS).json();
        assertThat(impressions(report.get("items"), "item_id")).isEqualTo(model.report(true));
        assertThat(impressions(report.get("positions"), "position")).isEqualTo(model.report(false));
    }

    private static Map<String, Integer> impressions(JsonNode lines, String key) {
        return lines.valueStream()
                .collect(toMap(
                        line -> line.get(key).asText(),
                        line -> line.get("impressions").asInt()));
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @Test
    void aPageViewTakesOneRowForEachListAndItsRepeatNone() throws SQLException {
        scenario("page");
        List<Shown> page = new ArrayList<>();
        for (Served list : List.of(serve("page", "eve"), serve("page", "eve"))) {
            String start = list.id().substring(list.id().length() - 12) + ".";
            list.items().forEach(item -> page.add(new Shown("eve", "eve", item, list, start + ids++, null, "desk")));
        }

        send(page);
        send(page);

        assertThat(SERVER.count("impression_lists WHERE user_id = 'eve'")).isEqualTo(2);
        assertThat(SERVER.count("impression_lists WHERE user_id = 'eve' AND length(id_ends) = 9 AND NOT keyed"))
                .isEqualTo(2);
        assertEvents("eve", 5, "");
        assertReport("page");
    }

    @Test
    void aListThatIsReportedOverAndOverStillKnowsEveryId() {
        scenario("again");
        Served list = serve("again", "fay");
        List<Shown> often = IntStream.range(0, 60)
                .mapToObj(i -> new Shown("fay", "fay", "NULL", list, "id-" + i, START.minusSeconds(i), null))
                .toList();

        send(often);
        send(often.stream()
                .map(shown -> new Shown("fay", "fay", "NULL", list, shown.eventId(), null, null))
                .toList());

        assertEvents("fay", 1_000, "");
        assertReport("again");
    }

    @Test
    void aServicesIdIsFoundUnderTheKeyThatJavaMakesOfIt() {
        post(List.of(new Shown("ida", null, "stray", null, "größe 😀", null, null)));
        Event shown = new Event("ida", "stray", "impression", null, null, Event.Details.NONE);
        UUID stored = EventKeys.trustedId(shown, "größe 😀");
        Sql sql = SERVER.node().database(Role.RECOMMENDER).pool(1);

        assertThat(EventLog.storedKeys(sql, Stream.of(stored, EventKeys.trustedId(shown, "other")))
                        .await())
                .containsExactly(stored);
    }

    /** The test holds the credits' lock, without which nothing is packed in the background. */
    @Test
    void whatWasStoredOneToARowCountsOnceBeforeAndAfterItIsPacked() throws SQLException {
        scenario("old");
        List<String> users = List.of("gus", "hal");
        List<List<Shown>> pages = users.stream()
                .map(user -> serve("old", user))
                .map(list -> list.items().stream()
                        .map(item -> new Shown(list.userId(), null, item, list, "old-" + ids++, START, "desk"))
                        .toList())
                .toList();
        pages.forEach(this::send);
        SERVER.awaitReports();

        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            statement.execute("SELECT pg_advisory_lock(credits_lock())");
            unpack(statement);
            post(pages.get(0));
            Served list = pages.get(0).get(0).list();
            Shown again = new Shown("gus", null, "NULL", list, "new", null, null);
            post(List.of(again));
            model.add(again);
            users.forEach(user -> assertEvents(user, 3, "while some are not packed"));
            assertThat(SERVER.count("impressions WHERE user_id = 'hal'")).isEqualTo(PINNED.size());
        }

        assertReport("old");
        assertThat(SERVER.count("credits")).isZero();
        users.forEach(user -> assertEvents(user, 3, "when all are packed"));
        service.delete("/users/hal").expect(204);
        model.erase("hal");
        assertReport("old");
    }

    @Test
    void anImportAndPackingTakeTurns() throws SQLException {
        String file = "user_id,item_id,type\nivy,stray,impression\n";
        CompletableFuture<Response> imported;
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    SELECT pg_advisory_lock(packing_lock());
                    INSERT INTO impressions (user_id, item_id, type, occurred_at) VALUES ('jo', 'stray', 'impression', now());
                    INSERT INTO unsettled_users (user_id) VALUES ('jo')
                    """);
            imported = CompletableFuture.supplyAsync(
                    () -> service.post("/import/feedback", file), task -> new Thread(task).start());
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> SERVER.count("unsettled_users") == 0 && SERVER.count(WAITING_FOR_PACKING) == 1);

            assertThat(SERVER.count("impressions WHERE user_id = 'jo'")).isOne();
        }

        imported.join().expect(200);
        SERVER.awaitReports();
        assertThat(SERVER.count("impression_lists WHERE user_id IN ('ivy', 'jo')"))
                .isEqualTo(2);
        service.delete("/users/ivy").expect(204);
    }

    /** Leaves the rows and credits that release 1.1 would have stored, and the same sums. */
    private static void unpack(Statement statement) throws SQLException {
        statement.execute("""
                BEGIN;
                CREATE TEMPORARY TABLE shown AS SELECT * FROM all_events WHERE user_id IN ('gus', 'hal');
                CREATE TEMPORARY TABLE earned AS
                SELECT list_serial(recommendation_id), occurred_at, scenario_id, place, user_id, 'impression' AS kind, item_id
                FROM impression_lists list, impressions_in(list) WHERE user_id IN ('gus', 'hal');
                DELETE FROM impression_lists WHERE user_id IN ('gus', 'hal');
                SELECT sum_impressions();
                UPDATE shown SET retry_key = impression_key(NULL, event_id);
                INSERT INTO impressions TABLE shown;
                ALTER TABLE credits DISABLE TRIGGER skip_impressions;
                INSERT INTO credits TABLE earned;
                ALTER TABLE credits ENABLE TRIGGER skip_impressions;
                COMMIT
                """);
    }
}
