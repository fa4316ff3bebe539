package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.Model;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.standalone.fixture.TestServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A snapshot that is caught up must hold what reading everything gives, whoever wrote what. It needs a real PostgreSQL. */
class CatchUpTest {
    private static final int ROUNDS = 60;
    private static final Instant NOW = Instant.parse("2030-01-01T00:00:00Z");
    private static final HeapBudget ROOMY = new HeapBudget(1L << 30, 2, 0);

    /** By guests, customers, and visitors of three cohorts. Some have no time, and some a time to come. */
    private static final String ADD = """
            INSERT INTO events (user_id, item_id, type, rating, occurred_at)
            SELECT CASE WHEN n = 0 THEN '' WHEN mod(n, 5) = 0 THEN 'kv_0000000' || mod(n, 3) || left(md5(n::text), 24)
                        ELSE 'ü' || n END,
                   'i' || (random() * 39)::int, (ARRAY['view', 'purchase', 'rating', 'return'])[1 + mod(g, 4)], 4,
                   CASE WHEN mod(g, 9) = 0 THEN '-infinity' ELSE timestamptz '2030-01-03' - random() * interval '200 days' END
            FROM (SELECT g, (random() * 300)::int AS n FROM generate_series(1, %d) g) drawn ON CONFLICT DO NOTHING
            """;

    private static final String CONTEXTS =
            "UPDATE events SET context = jsonb_build_object('country', (random() * 2)::int) WHERE random() < %s";

    private static final List<String> EVENT_WRITES = List.of(
            ADD.formatted(12),
            "DELETE FROM events WHERE user_id = (SELECT user_id FROM events ORDER BY random() LIMIT 1)",
            "DELETE FROM events WHERE ctid IN (SELECT ctid FROM events ORDER BY random() LIMIT 3)",
            "DELETE FROM events WHERE ctid = (SELECT ctid FROM events WHERE user_id = '' LIMIT 1)",
            "UPDATE events SET quantity = quantity + 1, rating = 1 WHERE random() < 0.002",
            CONTEXTS.formatted(0.003),
            "SELECT move_events((SELECT user_id FROM events ORDER BY random() LIMIT 1), 'ü7')");

    private static final List<String> ITEM_WRITES = List.of(
            "INSERT INTO items (item_id) VALUES ('i1' || random())",
            "UPDATE items SET title = random()::text, revision = next_revision() WHERE item_id = 'i3'",
            "UPDATE items SET deleted = true, revision = next_revision() WHERE item_id = (SELECT 'i' || (random() * 39)::int)");

    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private final Database database = SERVER.node().database(Role.RECOMMENDER);
    private final Random random = new Random(1);
    private Connection connection;
    private Instant now = NOW;

    @BeforeEach
    void fill() throws SQLException {
        connection = SERVER.connect(Role.RECOMMENDER);
        run("SELECT setseed(0.5); DELETE FROM events; DELETE FROM items; DELETE FROM user_attributes");
        run("INSERT INTO items (item_id) SELECT 'i' || n FROM generate_series(0, 39) n");
        run(ADD.formatted(4_000));
    }

    @AfterEach
    void close() throws SQLException {
        connection.close();
    }

    private void run(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private Snapshot.Terms terms() {
        return new Snapshot.Terms(
                EventReader.at(now, EventTypes.BUILT_IN, RatingScale.DEFAULT), AttributeSettings.DEFAULTS, ROOMY);
    }

    private void writeSome(List<String> writes) throws SQLException {
        for (int left = random.nextInt(3); left > 0; left--) {
            run(writes.get(random.nextInt(writes.size())));
        }
    }

    /** Each user's events and number of visits. Events are sorted, as those of one instant follow the items' numbers. */
    private static List<String> lines(EventSnapshot events, IdTable items) {
        return IntStream.range(0, events.timelines().rowCount())
                .mapToObj(row -> {
                    Timeline timeline = events.timelines().row(row);
                    return (row < events.users().size() ? events.users().id(row) : "guests")
                            + IntStream.range(timeline.from(), timeline.to())
                                    .mapToObj(entry -> List.of(
                                                    items.id(timeline.items()[entry]),
                                                    timeline.minutes()[entry],
                                                    timeline.opinions()[entry],
                                                    timeline.quantity(entry))
                                            .toString())
                                    .sorted()
                                    .toList()
                            + IntStream.range(timeline.from(), timeline.to())
                                    .filter(timeline::opensVisit)
                                    .count();
                })
                .toList();
    }

    private static List<String> lines(Snapshot snapshot) {
        return lines(snapshot.events(), snapshot.catalog().ids());
    }

    /** What the engine is given, in its order. */
    private List<String> facts(Snapshot snapshot) throws SQLException {
        IdTable items = snapshot.catalog().ids();
        List<String> facts = new ArrayList<>();
        try (ConsistentRead read = new ConsistentRead(database)) {
            read.begin();
            new SnapshotFacts(
                            snapshot.events(),
                            items,
                            (user, name, value, taken) ->
                                    facts.add(snapshot.events().users().id(user) + " " + name + "=" + value + " "
                                            + IntStream.of(taken)
                                                    .mapToObj(items::id)
                                                    .sorted()
                                                    .toList()))
                    .read(read);
        }
        return facts;
    }

    @Test
    void anEventsContextWinsOverTheAttributeAndAVisitorsFactsGoWithTheirItems()
            throws SQLException, InterruptedException {
        run("""
                DELETE FROM events;
                INSERT INTO events (user_id, item_id, context, type, occurred_at)
                SELECT user_id, item_id, context::jsonb, 'like', '2029-01-01' FROM (VALUES
                    ('ann', 'i1', '{"country": "FR", "screen": 7.0}'), ('ann', 'i2', '{"screen": "7"}'),
                    ('bo', 'i1', '{"country": "IT"}'), ('', 'i1', '{"country": "US"}'),
                    ('kv_' || repeat('0', 32), 'i3', NULL), ('kv_' || repeat('0', 31) || '1', 'i4', '{"country": "PL"}'))
                    given (user_id, item_id, context);
                INSERT INTO user_attributes VALUES
                    ('ann', '{"country": "DE", "age": 30, "interests": ["Jazz"]}'), ('no-events', '{"age": 1}'),
                    ('kv_' || repeat('0', 32), '{"age": 40}')
                """);

        assertThat(facts(Snapshot.read(database, terms())))
                .containsExactly(
                        "ann age=30 []",
                        "ann country=DE [i2]",
                        "ann country=FR [i1]",
                        "ann screen=7 []",
                        "kv_00000000 age=40 [i3]",
                        "kv_00000000 country=PL [i4]",
                        "bo country=IT []");
    }

    @Test
    void itHoldsWhatAWholeReadDoesAfterAnyWrites() throws SQLException, InterruptedException {
        run(CONTEXTS.formatted(0.3));
        run(
                "INSERT INTO user_attributes SELECT DISTINCT user_id, '{\"country\": 9}'::jsonb FROM events WHERE random() < 0.02");
        Snapshot snapshot = Snapshot.read(database, terms());
        for (int round = 0; round < ROUNDS; round++) {
            writeSome(EVENT_WRITES);
            if (round % 4 == 0) {
                writeSome(ITEM_WRITES);
            }
            now = now.plus(Duration.ofHours(1));

            snapshot = snapshot.caughtUp(database, terms()).orElseThrow();

            Snapshot whole = Snapshot.read(database, terms());
            assertThat(lines(snapshot)).as("round %d", round).isEqualTo(lines(whole));
            if (round % 10 == 9) {
                assertThat(facts(snapshot)).as("round %d", round).isNotEmpty().isEqualTo(facts(whole));
            }
            assertThat(snapshot.catalog().extent()).isEqualTo(whole.catalog().extent());
            assertThat(snapshot.events().rowCounts()).isEqualTo(whole.events().rowCounts());
        }
    }

    @Test
    void aPartKeepsItsCutAndItsItemsAndTakesNewItemsIn() throws SQLException, InterruptedException {
        Snapshot all = Snapshot.read(database, terms());
        Snapshot snapshot;
        try (ConsistentRead read = new ConsistentRead(database)) {
            ConsistentRead.Position position = read.begin();
            EventChoice part = EventChoice.of(read, all.load(), all.load().with(2_000, 30), 0);
            EventSnapshot events =
                    EventSnapshot.read(read, part, all.reader(), all.catalog().ids());
            snapshot = new Snapshot(position, all.reader(), all.load(), all.catalog(), part, events, all.training());
        }
        assertThat(snapshot.events().rowCount()).isBetween(1_990L, 2_000L);
        run("INSERT INTO items (item_id) VALUES ('a-new-one')");
        run(
                "INSERT INTO events (user_id, item_id, type, occurred_at) VALUES ('ann', 'a-new-one', 'view', '2029-12-31')");

        snapshot = snapshot.caughtUp(database, terms()).orElseThrow();
        assertThat(snapshot.training().userItems().usedColumnCount()).isEqualTo(31);
        for (int round = 0; round < ROUNDS / 3; round++) {
            writeSome(EVENT_WRITES);
            snapshot = snapshot.caughtUp(database, terms()).orElseThrow();

            try (ConsistentRead read = new ConsistentRead(database)) {
                read.begin();
                IdTable items = snapshot.catalog().ids();
                assertThat(lines(snapshot))
                        .isEqualTo(lines(EventSnapshot.read(read, snapshot.choice(), all.reader(), items), items));
            }
        }
        assertThat(snapshot.choice().part().orElseThrow().ofEvents()).isEqualTo(SERVER.count("events"));
    }

    @Test
    void editsThatChangeNoScoreKeepTheTextIndexAndGiveTheSameItems()
            throws SQLException, InterruptedException, IOException {
        Snapshot before = Snapshot.read(database, terms());
        SERVER.service()
                .patch("/items/i3", Map.of("attributes", Map.of("price", 12.5)))
                .expect(200);
        SERVER.service().patch("/items/i4", Map.of("hidden", true)).expect(200);

        Snapshot repriced = before.caughtUp(database, terms()).orElseThrow();

        assertThat(repriced.catalog().described()).isSameAs(before.catalog().described());
        assertThat(stored(repriced)).isNotEqualTo(stored(before)).isEqualTo(stored(Snapshot.read(database, terms())));

        SERVER.service().patch("/items/i3", Map.of("title", "A lamp")).expect(200);

        assertThat(stored(repriced.caughtUp(database, terms()).orElseThrow()))
                .isEqualTo(stored(Snapshot.read(database, terms())));
    }

    private static byte[] stored(Snapshot snapshot) throws IOException, InterruptedException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Recommender fitted = Recommender.draft(snapshot.training(), FitOptions.defaults(), Optional.empty());
        new Model(
                        new Model.Origin(1, NOW, "", 0, 0),
                        "",
                        Optional.empty(),
                        snapshot.events().users(),
                        snapshot.catalog().items(),
                        fitted)
                .writeTo(bytes);
        return bytes.toByteArray();
    }

    @Test
    void aWriteThatWasOpenDuringTheLastReadIsFound() throws SQLException, InterruptedException {
        connection.setAutoCommit(false);
        run("SAVEPOINT inner_one; UPDATE events SET quantity = 8 WHERE user_id = 'ü7'; RELEASE inner_one");
        SERVER.service().put("/scenarios/later-transaction", Map.of("limit", 1)).expect(200);
        Snapshot before = Snapshot.read(database, terms());
        connection.commit();

        assertThat(lines(before.caughtUp(database, terms()).orElseThrow()))
                .isNotEqualTo(lines(before))
                .isEqualTo(lines(Snapshot.read(database, terms())));
    }

    @Test
    void aTwinSeesTheSameInstant() throws SQLException {
        try (ConsistentRead read = new ConsistentRead(database)) {
            read.begin();
            long then = SERVER.count("events");
            run("DELETE FROM events");

            try (ConsistentRead twin = read.twin().open();
                    ResultSet row = twin.whole("SELECT count(*) FROM events")) {
                row.next();
                assertThat(row.getLong(1)).isPositive().isEqualTo(then);
            }
        }
    }

    @Test
    void itGivesUpIfOldRowsMeanSomethingElseOrMuchIsNew() throws SQLException, InterruptedException {
        run("UPDATE items SET deleted = true, revision = next_revision() WHERE item_id = 'i5'");
        Snapshot before = Snapshot.read(database, terms());
        EventReader otherTypes = EventReader.at(
                now, new EventTypes(List.of(new EventType("share", 0.5, false, false))), RatingScale.DEFAULT);
        assertThat(before.caughtUp(database, new Snapshot.Terms(otherTypes, AttributeSettings.DEFAULTS, ROOMY)))
                .isEmpty();
        assertThat(before.caughtUp(database, terms())).isPresent();

        run("UPDATE items SET deleted = false, revision = next_revision() WHERE item_id = 'i5'");
        assertThat(before.caughtUp(database, terms())).isEmpty();

        Snapshot revived = Snapshot.read(database, terms());
        run(ADD.formatted(1_000));
        assertThat(revived.caughtUp(database, terms())).isEmpty();
    }
}
