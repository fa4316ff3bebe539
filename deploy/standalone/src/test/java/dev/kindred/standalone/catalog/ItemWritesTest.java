package dev.kindred.standalone.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ItemWritesTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private final Client service = SERVER.service();

    @Test
    void putStoresWhatGetReturnsWithNumbersUnrounded() {
        String item = """
                {"item_id": "whole", "title": "Amélie 🎬", "genres": ["Comedy", "a,\\"b\\""], "tags": ["NULL"],
                 "attributes": {"ean": 12345678901234567890123, "price": 0.1000000000000000000001, "cast": [{}, null]},
                 "hidden": true}""";

        assertThat(service.put("/items/whole", item).json()).isEqualTo(json(item));
        assertThat(service.get("/items/whole").json()).isEqualTo(json(item));
    }

    @Test
    void aRoundNumberComesBackAsItWasWritten() {
        service.put("/items/round", "{\"attributes\": {\"price\": 100.0}}").expect(200);

        assertThat(service.get("/items/round").text()).contains("\"price\":100.0");
    }

    @Test
    void putReplacesTheWholeItemAndDropsRepeatedLabels() {
        service.put("/items/7", "{\"title\": \"Old\", \"tags\": [\"x\"], \"attributes\": {\"a\": 1}}")
                .expect(200);
        service.put("/items/7", "{\"item_id\": 7, \"genres\": [\"B\", \"A\", \"B\"]}")
                .expect(200);

        assertThat(service.get("/items/7").json()).isEqualTo(json("""
                {"item_id": "7", "title": null, "genres": ["B", "A"], "tags": [], "attributes": {}, "hidden": false}"""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"a/b", "007", "100% ü?#+", "'; DROP TABLE items; --", "similar"})
    void anyTextIsAnId(String id) {
        String path = "/items/" + URLEncoder.encode(id, UTF_8).replace("+", "%20");
        service.put(path, "{}").expect(200);

        assertThat(service.get(path).json().get("item_id").asText()).isEqualTo(id);
    }

    @Test
    void patchMergesAttributesAndLeavesOtherFieldsAlone() {
        service.put("/items/patched", """
                {"title": "Kept", "genres": ["Old"], "tags": ["gone"],
                 "attributes": {"stays": 1, "goes": 2, "size": {"w": 3, "h": 4}, "flat": 5}}""").expect(200);

        JsonNode patched = service.patch("/items/patched", """
                {"genres": ["New"], "tags": null, "hidden": true,
                 "attributes": {"goes": null, "size": {"h": null, "d": 6}, "flat": {"x": 7, "y": null}}}""").json();

        assertThat(patched).isEqualTo(json("""
                {"item_id": "patched", "title": "Kept", "genres": ["New"], "tags": [], "hidden": true,
                 "attributes": {"stays": 1, "size": {"w": 3, "d": 6}, "flat": {"x": 7}}}"""));
        assertThat(service.get("/items/patched").json()).isEqualTo(patched);
        assertThat(service.patch("/items/patched", "{\"attributes\": null}")
                        .json()
                        .get("attributes"))
                .isEmpty();
    }

    @Test
    void concurrentPatchesLoseNoChange() {
        service.put("/items/contended", "{}").expect(200);

        IntStream.range(0, 20)
                .mapToObj(i -> CompletableFuture.runAsync(
                        () -> service.patch("/items/contended", Map.of("attributes", Map.of("key" + i, i)))
                                .expect(200),
                        task -> new Thread(task).start()))
                .toList()
                .forEach(CompletableFuture::join);

        assertThat(service.get("/items/contended").json().get("attributes")).hasSize(20);
    }

    @Test
    void patchCannotGrowAnItemPastItsLimits() {
        service.put("/items/full", Map.of("genres", labels(600), "title", "x".repeat(600_000)))
                .expect(200);

        service.patch("/items/full", Map.of("tags", labels(401)))
                .expectProblem(400, "invalid_request", "1,001", "1,000");
        service.patch("/items/full", Map.of("attributes", Map.of("text", "x".repeat(600_000))))
                .expectProblem(400, "invalid_request", "1 MiB");
        service.patch("/items/full", Map.of("tags", labels(400))).expect(200);
    }

    @Test
    void deletedItemIsWipedAndStaysGoneUntilPutAgain() throws SQLException {
        service.put("/items/gone", "{\"title\": \"Secret\", \"tags\": [\"x\"], \"attributes\": {\"a\": 1}}")
                .expect(200);
        String created = select("created_at FROM items WHERE item_id = 'gone'");

        service.delete("/items/gone").expect(204);

        assertThat(select("(deleted, title, tags, attributes) FROM items WHERE item_id = 'gone'"))
                .isEqualTo("(t,,{},{})");
        service.get("/items/gone").expectProblem(404, "unknown_item", "gone");
        service.patch("/items/gone", "{}").expectProblem(404, "unknown_item");
        service.delete("/items/gone").expectProblem(404, "unknown_item");
        service.put("/items/gone", "{}").expect(200);
        service.get("/items/gone").expect(200);
        assertThat(select("created_at FROM items WHERE item_id = 'gone'")).isNotEqualTo(created);
    }

    @Test
    void onlyAWriteThatChangesSomethingTakesARevision() throws SQLException {
        service.put("/items/steady", "{\"title\": \"One\"}").expect(200);
        String stamp = select("(revision, created_at) FROM items WHERE item_id = 'steady'");
        long revision = Long.parseLong(select("revision FROM catalogue_revision"));

        service.put("/items/steady", "{\"title\": \"One\"}").expect(200);
        service.patch("/items/steady", "{\"title\": \"One\"}").expect(200);
        service.post("/items", "[]").expect(200);
        service.patch("/items/steady", "{\"title\": \"Two\"}").expect(200);

        assertThat(select("revision FROM catalogue_revision")).isEqualTo(Long.toString(revision + 1));
        assertThat(select("(revision - 1, created_at) FROM items WHERE item_id = 'steady'"))
                .isEqualTo(stamp);
    }

    @Test
    void bulkUpsertTakesTheLaterOfTwoEntriesWithOneId() {
        JsonNode reply = service.post("/items", """
                [{"item_id": "b1", "title": "First"}, {"item_id": 22}, {"item_id": "b1", "title": "Last"}]""").json();

        assertThat(reply.get("upserted").asInt()).isEqualTo(2);
        assertThat(service.get("/items/b1").json().get("title").asText()).isEqualTo("Last");
        service.get("/items/22").expect(200);
    }

    @Test
    void oneBadEntryStoresNothing() {
        service.post("/items", "[{\"item_id\": \"sound\"}, {\"item_id\": \"bad\", \"tags\": [\"\"]}]")
                .expectProblem(400, "invalid_request", "[1].tags[0]");
        service.post("/items", "[{\"item_id\": \"sound\"}, {}]").expectProblem(400, "invalid_request", "[1].item_id");
        service.post("/items", Collections.nCopies(10_001, Map.of("item_id", "sound")))
                .expectProblem(413, "too_large");

        service.get("/items/sound").expect(404);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"item_id": "other"}                   | item_id is 'other', but the path names 'refused'
            {"titel": null}                        | unknown field 'titel'
            {"title": 5}                           | title must be a string
            {"title": "a\\u0000"}                  | title contains a NUL
            {"genres": "Comedy"}                   | genres must be an array
            {"genres": [null]}                     | genres[0]
            {"tags": ["a", " "]}                   | tags[1] must not be blank
            {"hidden": "yes"}                      | hidden must be true or false
            {"attributes": [1]}                    | attributes must be an object
            {"attributes": {"a": [{"b": "\\u0000"}]}} | attributes.a[0].b contains a NUL
            {"attributes": {"a": "\\ud800"}}       | attributes.a contains half of a surrogate pair
            {"attributes": {"\\u0000": 1}}         | attributes has a name that contains a NUL
            {"attributes": {"a": 1e999999999}}     | attributes.a has more than 400 digits
            {"attributes": {"a": 1e-401}}          | attributes.a has more than 400 digits
            {"attributes": {"a": 1e99999999999}}   | attributes
            [{}]                                   | must be an object
            """)
    void badFieldsAreNamed(String body, String detail) {
        for (Response response : List.of(service.put("/items/refused", body), service.patch("/items/refused", body))) {
            assertThat(response.expect(400).body().get("detail").asText()).contains(detail);
        }
    }

    @Test
    void aPageOfHugeItemsEndsEarlyAndTheNextGoesOn() {
        for (int i = 0; i < 10; i++) {
            service.put("/items/huge" + i, Map.of("title", "ﷺ é".repeat(160_000), "tags", List.of("huge")))
                    .expect(200);
        }
        String path = "/items?order_by=title&filter=" + Queries.encode("{\"tags\": \"huge\"}");

        assertThat(service.get(path).itemIds()).hasSize(9);
        assertThat(Queries.walk(service, path, "item_id")).hasSize(10);
    }

    @Test
    void searchFollowsAnEditAndACursorOutlivesItsItem() {
        service.post("/items", """
                [{"item_id": "p1", "title": "Paged"}, {"item_id": "p2", "title": "Paged"}, {"item_id": "p3"}]""").expect(200);
        String cursor =
                service.get("/items?q=paged&limit=1").json().get("next_cursor").asText();

        service.delete("/items/p1").expect(204);
        service.patch("/items/p3", "{\"title\": \"Paged too\"}").expect(200);

        assertThat(service.get("/items?q=paged&cursor=" + cursor).itemIds()).containsExactly("p2", "p3");
    }

    private static List<String> labels(int count) {
        return IntStream.range(0, count).mapToObj(i -> "label" + i).toList();
    }

    private static JsonNode json(String text) {
        return Json.read(text, JsonNode.class);
    }

    private static String select(String rest) throws SQLException {
        try (Connection connection = SERVER.connect(Role.RECOMMENDER);
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery("SELECT " + rest)) {
            rows.next();
            return rows.getString(1);
        }
    }
}
