package dev.kindred.standalone.recommend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.search.Searches;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Sql;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@SuppressWarnings("deprecation") // It uses released methods that the service has no need of.
class CachesTest {
    @RegisterExtension
    static final TestServer SERVER =
            new TestServer().with("USER_CACHE_TTL", "60s").with("GLOBAL_CACHE_TTL", "30d");

    private static Client service;

    @BeforeAll
    static void stock() {
        service = SERVER.service();
        Shop.stock(service);
    }

    @Test
    void aHitTouchesNeitherDatabaseNorModel() throws SQLException {
        Response miss = service.get("/recommend/jazz-fan-0");
        double reads = historyReads();
        double modelUses = modelUses();

        Response hit;
        try (Connection connection = lockEvents()) {
            hit = service.get("/recommend/jazz-fan-0");
        }

        assertThat(miss.header("X-Cache")).isEqualTo("miss");
        assertThat(hit.header("X-Cache")).isEqualTo("hit");
        assertThat(hit.text()).isEqualTo(miss.text());
        assertThat(historyReads()).isEqualTo(reads).isPositive();
        assertThat(modelUses()).isEqualTo(modelUses).isPositive();
    }

    @Test
    void usersWhoseHistoriesAreReadTogetherEachGetTheirOwn() {
        List<List<String>> liked = IntStream.range(0, 40)
                .mapToObj(user -> IntStream.range(0, user % 3)
                        .mapToObj(i -> "rock-" + (user + i) % 30)
                        .toList())
                .toList();
        IntStream.range(0, 40)
                .filter(user -> user % 3 > 0)
                .forEach(user ->
                        Shop.like(service, "together-" + user, liked.get(user).toArray(String[]::new)));
        Database database = SERVER.node().database(Role.RECOMMENDER);
        SimpleMeterRegistry metrics = new SimpleMeterRegistry();
        Rules rules = Rules.top(1, Profile.DEFAULT, Rules.Scope.UNSEEN, Optional.empty());
        Sql pool = database.pool(1);

        try (Models models = new Models(pool)) {
            ItemGuard items = new ItemGuard(pool, id -> true, id -> true);
            Loader loader = new Loader(
                    database, pool, models, RatingScale.DEFAULT, items, () -> false, Searches.plain(models), metrics);
            List<Future<Inputs>> read = Future.<List<Future<Inputs>>>future(asked -> SERVER.node()
                            .vertx()
                            .runOnContext(oneTurn -> asked.complete(IntStream.range(0, 40)
                                    .mapToObj(user -> Query.plain(
                                            Query.TRUSTED, "together-" + user, List.of(), rules, Cursor.START))
                                    .map(loader::load)
                                    .toList())))
                    .await();

            for (int user = 0; user < 40; user++) {
                assertThat(read.get(user).await().degraded()).isFalse();
                assertThat(read.get(user).await().events().orElseThrow())
                        .extracting(EventReader.Stored::itemId)
                        .containsExactlyInAnyOrderElementsOf(liked.get(user));
            }
        }
    }

    @Test
    void feedbackEvictsOnlyThatUser() {
        service.get("/recommend/jazz-fan-1");
        service.get("/recommend/jazz-fan-2");

        Shop.like(service, "jazz-fan-1", "an-item-nobody-has-named");

        assertThat(service.get("/recommend/jazz-fan-1").header("X-Cache")).isEqualTo("miss");
        assertThat(service.get("/recommend/jazz-fan-2").header("X-Cache")).isEqualTo("hit");
    }

    @Test
    void theRatedItemIsGoneOnTheVeryNextRequestWithoutARebuild() {
        Response before = service.get("/recommend/jazz-fan-3");
        String top = before.itemIds().get(0);

        service.post("/feedback", Map.of("user_id", "jazz-fan-3", "item_id", top, "rating", 4.5))
                .expect(200);

        Response after = service.get("/recommend/jazz-fan-3");
        assertThat(after.itemIds()).hasSize(5).doesNotContain(top);
        assertThat(after.json().get("model_version")).isEqualTo(before.json().get("model_version"));
    }

    @Test
    void aColdUserTurnsHybridAfterOneLike() {
        assertThat(service.get("/recommend/newcomer").json().get("strategy").asText())
                .isEqualTo("popular");

        Shop.like(service, "newcomer", "rock-4");

        Response list = service.get("/recommend/newcomer");
        assertThat(list.json().get("strategy").asText()).isEqualTo("hybrid");
        assertThat(list.itemIds()).allMatch(id -> id.startsWith("rock-"));
        assertThat(list.json().at("/items/0/reason/because/0/title").asText()).isEqualTo("Rock album 4");
    }

    @Test
    void oneQueryNeverAnswersAnother() {
        String list = "/recommend/jazz-fan-4?limit=";
        assertThat(service.get(list + 5).itemIds()).hasSize(5);
        assertThat(service.get(list + 20).itemIds()).hasSize(20);
        assertThat(service.get(list + "5&genre=rock").itemIds()).allMatch(id -> id.startsWith("rock-"));
        assertThat(service.get(list + "5&exclude_genre=rock").itemIds()).allMatch(id -> id.startsWith("jazz-"));
        assertThat(service.get(list + "5&genre=ROCK").header("X-Cache")).isEqualTo("hit");
    }

    @Test
    void aListLivesForItsTtl() {
        service.get("/recommend/jazz-fan-5");

        SERVER.clock().advance(Duration.ofSeconds(61));

        assertThat(service.get("/recommend/jazz-fan-5").header("X-Cache")).isEqualTo("miss");
    }

    @Test
    void aNewModelReplacesCachedLists() {
        service.get("/recommend/jazz-fan-6");

        String version = Shop.rebuild(service);

        assertThat(service.get("/recommend/jazz-fan-6")
                        .json()
                        .get("model_version")
                        .asText())
                .isEqualTo(version);
    }

    @Test
    void aListMadeWithoutTheDatabaseIsMarkedAndNotKept() throws SQLException {
        Shop.rebuild(service);
        List<String> healthy =
                service.get("/recommend/rock-fan-7?limit=6&profile=classic").itemIds();
        try (Connection connection = lockEvents()) {
            Response degraded = service.get("/recommend/rock-fan-7?profile=classic");
            assertThat(degraded.json().get("degraded").asBoolean()).isTrue();
            assertThat(degraded.itemIds()).isEqualTo(healthy.subList(0, 5));
        }

        await().until(() -> !service.get("/recommend/rock-fan-7?profile=classic")
                .json()
                .get("degraded")
                .asBoolean());
    }

    /** Until the connection is closed, nobody can read feedback. */
    private static Connection lockEvents() throws SQLException {
        Connection connection = SERVER.connect(Role.RECOMMENDER);
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute("LOCK TABLE events");
        }
        return connection;
    }

    private static double historyReads() {
        return Shop.metric(service, "kindred_history_reads_total");
    }

    private static double modelUses() {
        return Shop.metric(service, "kindred_cache_requests_total", "cache=\"global\"");
    }
}
