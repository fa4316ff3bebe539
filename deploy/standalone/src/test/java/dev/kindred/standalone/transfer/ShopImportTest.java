package dev.kindred.standalone.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.TestServer;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A shop's files, from the upload to what is stored and exported. */
class ShopImportTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static String notes(String route, String file) {
        return SERVER.service()
                .post("/import/" + route, file)
                .json()
                .at("/file/notes")
                .toString();
    }

    private static List<String> eventsOf(String user) {
        return Stored.rows(
                SERVER,
                "SELECT item_id, type, rating, quantity, value, order_id FROM events WHERE user_id = '" + user
                        + "' ORDER BY 1, 2");
    }

    @Test
    void aTillsExportIsStoredWithItsOrdersAndNamesTheItemsThatItCreates() {
        String till = """
                InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID
                1,T1,TIN CUP,6,2024-02-01 09:10:00,2.10,41.0
                1,T1,TIN CUP,1,2024-02-01 09:10:00,2.10,41.0
                C2,T1,dented,-1,2024-02-02 09:10:00,2.10,41.0
                3,T2,JUG,1,2024-02-03 09:10:00,5,
                4,T3,lost,-8,2024-02-03 09:10:00,0,
                """;

        assertThat(notes("feedback", till)).contains("added up (line 3)", "guests' baskets");
        assertThat(eventsOf("41")).containsExactly("T1 purchase null 7 14.7 1", "T1 return null 1 2.1 C2");
        assertThat(eventsOf("")).contains("T2 purchase null 1 5 3");
        assertThat(SERVER.service().get("/items/T1").json().get("title").asText())
                .isEqualTo("TIN CUP");
        SERVER.service().get("/items/T3").expect(404);
        assertThat(SERVER.service()
                        .post("/import/feedback", till)
                        .json()
                        .get("changed")
                        .asInt())
                .isZero();
    }

    @Test
    void aFileThatOnlyLooksLikeADumpKeepsTheLatestRatingInTheSummary() {
        String runs = Stream.of("d1", "d2")
                .flatMap(user -> IntStream.range(0, 10).mapToObj(item -> user + ",dump" + item + ",2,2024-01-01\n"))
                .collect(Collectors.joining());

        notes("feedback", "user,item,rating,timestamp\n" + runs + "d1,dump0,5,2024-02-01\n");

        assertThat(eventsOf("d1")).hasSize(11);
        assertThat(Stored.rows(SERVER, "SELECT count(*), sum(rating)::int FROM feedback WHERE user_id = 'd1'"))
                .containsExactly("10 23");
    }

    @Test
    void optionsAndDeclaredTypesReachTheReader() {
        SERVER.service().put("/event-types/tasted", Map.of("weight", 0.4)).expect(200);
        String file = "item,event,rating\no1,favori,\no2,,9\no3,,\no4,Tasted,\n";

        SERVER.service()
                .post("/import/feedback", file)
                .expectProblem(422, "unknown_columns", "user_id=me", "'favori' (1 row)", "rating_scale=1,10");
        SERVER.service()
                .post("/import/feedback?user_id=own&type=cart&map_type=favori=like&rating_scale=1,10", file)
                .expect(200);

        assertThat(eventsOf("own"))
                .containsExactly(
                        "o1 like null 1 null null",
                        "o2 rating 4.5 1 null null",
                        "o3 cart null 1 null null",
                        "o4 tasted null 1 null null");
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "jsonl"})
    void theExportOfEventsImportsAgainToTheSameExport(String format) {
        SERVER.service().post("/feedback", """
                [{"user_id": "7.0", "item_id": "1.2E+12", "type": "purchase", "quantity": 1.125, "value": 123456789012.123456, "order_id": "NULL"},
                 {"user_id": "=x", "item_id": "9.0", "type": "return", "quantity": 2, "value": 1.299, "event_id": "%s"},
                 {"user_id": "NaN", "item_id": "a,b", "type": "impression", "value": 0, "recommendation_id": "-r.1"},
                 {"user_id": "NaN", "item_id": "a,b", "rating": 4.5, "quantity": 3, "order_id": "5.0"}]""".formatted(format)).expect(200);
        notes("feedback", "user,item,order,price\n,g1,guest,1\nplain,g1,,\n");
        String exported =
                SERVER.service().get("/export/events?format=" + format).text();
        Stored.rows(
                SERVER,
                "WITH a AS (DELETE FROM events), b AS (DELETE FROM impressions) DELETE FROM impression_lists RETURNING 1");

        notes("feedback", exported);

        assertThat(SERVER.service().get("/export/events?format=" + format).text())
                .contains("123456789012.123456")
                .isEqualTo(exported);
    }

    @Test
    void filesAreHeldAgainstTheStoredCatalogue() {
        assertThat(notes("items", "id,title,shelf\nc1,Cap,a\nc2,Hood,b\n")).contains("no item has genres");
        assertThat(notes("items?existing_only=true", "id,genres\nc1,Hats\nc2,Hats\n"))
                .isEqualTo("[]");
        assertThat(notes("items?existing_only=true", "id,price\nc1,5\nc2,6\n")).isEqualTo("[]");

        assertThat(notes("feedback", "user,item\nu,c1\nu,c2\nu,new\n")).isEqualTo("[]");
        assertThat(notes("feedback?dry_run=true", "user,item\nu,c1\nu,C-2\nu,C-3\n"))
                .contains("items (2 of 3) are not in the catalogue", "'C-2'");
        String many =
                IntStream.range(0, 5_000).mapToObj(i -> "u,far" + i + "\n").collect(Collectors.joining());
        assertThat(notes("feedback?dry_run=true", "user,item\n" + many)).contains("about 100%");
    }

    @Test
    void aConfidentialColumnIsNotedUntilItIsPrivate() {
        String file = "id,genres,margin\nm1,Hats,0.4\n";

        assertThat(notes("items", file)).contains("PUT /attributes/margin");
        SERVER.service()
                .put("/attributes/margin", Map.of("visibility", "private"))
                .expect(200);
        assertThat(notes("items?existing_only=true", file)).isEqualTo("[]");
    }

    @Test
    void explainingAFileStoresNothingEvenWhereNothingIsOpen() {
        JsonNode open = SERVER.service()
                .post("/import/feedback?on_error=explain", "Kunde,item,event\nshown,a,favori\n")
                .json();
        JsonNode clear = SERVER.service()
                .post("/import/feedback?on_error=explain", "user,item\nshown,a\n")
                .json();

        assertThat(open.at("/preview/doubts").findValuesAsText("value"))
                .containsExactly("user_id=Kunde", "favori=like");
        assertThat(clear.get("dry_run").asBoolean()).isTrue();
        assertThat(eventsOf("shown")).isEmpty();
    }

    @Test
    void aFeedThatBreaksAfterSoundEntriesStoresNothing() {
        String entries = IntStream.range(0, 1_500)
                .mapToObj(i -> "<item><id>feed" + i + "</id></item>")
                .collect(Collectors.joining());

        SERVER.service()
                .post("/import/items", "<rss>" + entries + "<item><id>&x;")
                .expectProblem(422, "invalid_file");
        SERVER.service().get("/items/feed0").expect(404);
    }
}
