package dev.kindred.standalone.catalog;

import static dev.kindred.standalone.catalog.Queries.encode;
import static dev.kindred.standalone.catalog.Queries.walk;
import static dev.kindred.standalone.catalog.Queries.words;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.listing.ListQuery;
import dev.kindred.recommender.catalog.listing.Listings;
import dev.kindred.shared.Problem;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Sql;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.TestServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On a Turkish database, where PostgreSQL's own letter case and order differ from the usual ones even in ASCII. */
@SuppressWarnings("deprecation") // It uses released methods that the service has no need of.
class ListingTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("DATABASE_URL", TurkishDatabase.create());

    private final Client service = SERVER.service();

    @BeforeAll
    static void stock() {
        SERVER.service().post("/items", """
                [{"item_id": "a", "title": "Matrix, The (1999)", "genres": ["Action", "Sci-Fi"],
                  "attributes": {"year": 1999, "size": {"w": 2}, "range": "wide", "cast": ["Neo", 7]}},
                 {"item_id": "b", "title": "amélie", "genres": ["Comedy", "Drama"], "tags": ["Paris"],
                  "attributes": {"year": 2001.0, "cast": "Neo Tokyo"}},
                 {"item_id": "c", "title": "100% Wolf", "genres": ["Comedy"], "attributes": {"year": "2020", "cast": []}},
                 {"item_id": "d", "title": "1000 a_b \\\\ O'Neil", "genres": ["Docudrama"], "attributes": {"year": 300}},
                 {"item_id": "E", "title": "БРАТ Straße", "genres": ["Drama"], "attributes": {"year": null}, "hidden": true},
                 {"item_id": "f", "title": "IRIS 千と千尋", "genres": ["action"], "attributes": {"year": true}},
                 {"item_id": "7"},
                 {"item_id": "deleted", "title": "Matrix", "genres": ["Gone"]}]""").expect(200);
        SERVER.service().delete("/items/deleted").expect(204);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                | 7 E a b c d f
            {"item_id": 7}                                    | 7
            {"item_id__gt": "Z", "item_id__lte": "b"}         | a b
            {"title": null}                                   | 7
            {"title__not": "amélie"}                          | 7 E a c d f
            {"title__iexact": "AMÉLIE"}                       | b
            {"title__istartswith": "iris"}                    | f
            {"title__startswith": "iris"}                     |
            {"title__icontains": "брат"}                      | E
            {"title__iendswith": "WOLF"}                      | c
            {"title__contains": "%"}                          | c
            {"title__startswith": "100_"}                     |
            {"title__endswith": "_b \\\\ O'Neil"}             | d
            {"genres": "Comedy"}                              | b c
            {"genres__contains": "Drama"}                     | E b
            {"genres__icontains": "drama"}                    | E b
            {"genres__icontains": "ACTION"}                   | a f
            {"genres__contains": ["Drama", "Comedy"]}         | b
            {"genres__in": ["Sci-Fi", "Docudrama"]}           | a d
            {"genres__not_in": ["Comedy", "Drama", "Action"]} | 7 d f
            {"tags__isnull": false}                           | b
            {"hidden": true}                                  | E
            {"attributes__year": 2001}                        | b
            {"attributes__year": 2020}                        |
            {"attributes__year__gte": 1999}                   | a b
            {"attributes__year__gte": "1999"}                 | c
            {"attributes__year__range": [300, 1999]}          | a d
            {"attributes__year__in": [true, "2020", 3e2]}     | c d f
            {"attributes__year__isnull": true}                | 7 E
            {"not": {"attributes__year__lt": 2000}}           | 7 E b c f
            {"attributes__size__w__gt": 1}                    | a
            {"attributes__range": "wide"}                     | a
            {"attributes__cast": "Neo"}                       | a
            {"attributes__cast__contains": "Neo"}             | a b
            {"attributes__cast__contains": 7}                 | a
            {"attributes__cast__isnull": false}               | a b
            {"or": []}                                        |
            {"or": [{"genres": "Comedy"}, {"attributes__year__gte": 1990}], "not": {"title__istartswith": "AM"}} | a c
            """)
    void filtersMeanWhatTheManualSays(String filter, String ids) {
        assertThat(service.get("/items?filter=" + encode(filter)).itemIds()).isEqualTo(words(ids));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            the MATR     | a
            matrix wolf  |
            (1999)       | a
            AMELIE       | b
            Amé          | b
            брат STRASSE | E
            iris         | f
            千尋         | f
            100          | c d
            100%         | c
            %            | c
            _            | d
            \\           | d
            '            | d
            o’neil       | d
            x':* & !     |
            7            | 7
            e            | E
            F            | f
            DELETED      |
            ` `          | 7 E a b c d f
            """)
    void searchFindsTheStartsOfWordsWhateverTheirCaseAndAccents(String search, String ids) {
        assertThat(service.get("/items?q=" + encode(search)).itemIds()).isEqualTo(words(ids));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -item_id                  | f d c b a E 7
            title                     | c d b f a E 7
            -title                    | E a f b d c 7
            attributes__year          | d a b c f 7 E
            -attributes__year         | b a d c f E 7
            -attributes__size__w,title | a c d b f E 7
            created_at,-title         | E a f b d c 7
            -created_at               | f d c b a E 7
            """)
    void pagesFollowTheOrderWithMissingValuesLast(String order, String ids) {
        for (int limit : List.of(1, 3, 7)) {
            assertThat(walk(service, "/items?limit=" + limit + "&order_by=" + order, "item_id"))
                    .isEqualTo(words(ids));
        }
    }

    @Test
    void searchFindsWholeIdsAndAliasesInAnyCaseButNoAliasThatTheCallerMayNotSee() {
        service.post("/items", """
                [{"item_id": "SKU-063i"}, {"item_id": "Sku-063I"}, {"item_id": "SKU-063ii"},
                 {"item_id": "ёлка", "attributes": {"aliases": ["Old-Ü1"]}}]""").expect(200);
        Client user = SERVER.user("reader");
        try {
            assertThat(user.get("/items?q=sku-063i").itemIds()).containsExactly("SKU-063i", "Sku-063I");
            assertThat(user.get("/items?q=" + encode("ЁлКа")).itemIds()).containsExactly("ёлка");
            String byAlias = "/items?q=" + encode("OLD-ü1");
            assertThat(user.get(byAlias).itemIds()).containsExactly("ёлка");

            service.put("/attributes/aliases", "{\"visibility\": \"private\"}").expect(200);
            assertThat(user.get(byAlias).itemIds()).isEmpty();
            assertThat(service.get(byAlias).itemIds()).containsExactly("ёлка");
        } finally {
            service.post("/items/delete", "{\"item_ids\": [\"SKU-063i\", \"Sku-063I\", \"SKU-063ii\", \"ёлка\"]}")
                    .expect(200);
        }
    }

    @Test
    void aFullLastPageHasNoCursor() {
        assertThat(service.get("/items?limit=7").json().get("next_cursor").isNull())
                .isTrue();
    }

    @Test
    void aListedItemIsTheItem() {
        assertThat(service.get("/items?q=matrix").json().at("/items/0"))
                .isEqualTo(service.get("/items/a").json());
    }

    @Test
    void showsOnlyTheChosenFields() {
        JsonNode item = service.get("/items?fields=title,created_at&fields=title&q=wolf")
                .json()
                .at("/items/0");

        assertThat(item.fieldNames()).toIterable().containsExactly("title", "created_at");
        assertThat(Instant.parse(item.get("created_at").asText())).isAfter(Instant.EPOCH);
    }

    @Test
    void countCoversAllPages() {
        String path = "/items?limit=1&filter=" + encode("{\"genres__in\": [\"Comedy\", \"Drama\"]}");
        JsonNode first = service.get(path).json();

        assertThat(first.has("count")).isFalse();
        assertThat(service.get(path + "&count=true&cursor="
                                + first.get("next_cursor").asText())
                        .json()
                        .get("count")
                        .asInt())
                .isEqualTo(3);
    }

    @Test
    void genresAreCountedOverTheItemsThatPass() {
        assertThat(walk(service, "/genres?limit=2", "genre"))
                .containsExactly("Comedy", "Drama", "Action", "action", "Docudrama", "Sci-Fi");
        assertThat(walk(service, "/genres?limit=1&q=DRAMA&order_by=-genre", "genre"))
                .containsExactly("Drama", "Docudrama");
        assertThat(service.get("/genres?count=true&filter=" + encode("{\"genres\": \"Comedy\"}"))
                        .text())
                .isEqualTo("""
                {"items":[{"genre":"Comedy","count":2},{"genre":"Drama","count":1}],"next_cursor":null,"count":2}""");
    }

    @Test
    void aUserReadsAllButHiddenItemsAndWritesNothing() {
        Client user = SERVER.user("reader");

        assertThat(user.get("/items").itemIds()).containsExactly("7", "a", "b", "c", "d", "f");
        assertThat(user.get("/items?q=E&filter=" + encode("{\"or\": [{\"hidden\": true}, {}]}"))
                        .itemIds())
                .isEmpty();
        assertThat(user.get("/genres?q=drama&order_by=-genre")
                        .json()
                        .at("/items/0/count")
                        .asInt())
                .isEqualTo(1);
        user.get("/items/a").expect(200);
        user.get("/items/E").expectProblem(404, "unknown_item");
        user.put("/items/a", "{}").expect(403);
        user.patch("/items/a", "{}").expect(403);
        user.post("/items", "[]").expect(403);
        user.delete("/items/a").expect(403);
        SERVER.anonymous().get("/items").expect(401);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /items?order_by=genres       | invalid_request   | order_by cannot sort by 'genres'
            /items?order_by=attributes__ | invalid_request   | attributes__NAME
            /items?order_by=a,b,c,d      | invalid_request   | at most 3
            /items?fields=revision       | invalid_request   | unknown field 'revision'
            /genres?fields=title         | invalid_request   | genre and count
            /items?limit=1001            | invalid_request   | limit
            /items?filter=x              | invalid_filter    | JSON object
            /items?cursor=nonsense       | invalid_cursor    | next_cursor
            /items?genre=Drama           | unknown_parameter | genre
            """)
    void wrongParametersAreNamed(String path, String code, String detail) {
        service.get(path).expectProblem(400, code, detail);
    }

    @Test
    void aCursorOfAnotherOrderIsRefused() {
        String cursor = service.get("/items?limit=1&order_by=title")
                .json()
                .get("next_cursor")
                .asText();

        service.get("/items?order_by=-title&cursor=" + cursor).expectProblem(400, "invalid_cursor", "order_by");
    }

    @Test
    void aListingThatCannotFinishSaysSo() throws SQLException {
        Sql pool = SERVER.node().database(Role.RECOMMENDER).pool(1);
        ListQuery everything =
                new ListQuery(Filter.ALL, Optional.empty(), List.of(), List.of(), 1, Optional.empty(), false, true);
        try (Connection blocker = SERVER.connect(Role.RECOMMENDER);
                Statement statement = blocker.createStatement()) {
            blocker.setAutoCommit(false);
            statement.execute("LOCK TABLE items");

            assertThatThrownBy(() -> new Listings(pool, Duration.ofMillis(1))
                            .items(everything)
                            .await())
                    .isInstanceOfSatisfying(
                            Problem.class, problem -> assertThat(problem.code()).isEqualTo("listing_too_slow"));
        } finally {
            pool.close().await();
        }
    }
}
