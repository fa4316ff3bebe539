package dev.kindred.standalone.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Contract;
import dev.kindred.standalone.fixture.TestServer;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AttributesTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @BeforeAll
    static void stock() {
        SERVER.service().post("/items", """
                [{"item_id": "lamp", "genres": ["Light"],
                  "attributes": {"price": 20, "cost": {"net": 8}, "description": "Brass", "sale_price": 15, "size": "L"}},
                 {"item_id": "rug", "attributes": {"price": 90, "cost": {"net": 70}, "size": 3}},
                 {"item_id": "vase", "attributes": {"size": "S", "price": null}}]
                """).expect(200);
        SERVER.service()
                .put("/attributes/cost", Map.of("visibility", "private"))
                .expect(200);
    }

    @Test
    void attributesAreListedWithTypeRoleVisibilityAndCount() {
        assertThat(described())
                .contains("cost object null private 2", "description string text users 1", "size string null users 3");
        assertThat(SERVER.service()
                        .get("/attributes?limit=1")
                        .json()
                        .get("next_cursor")
                        .isNull())
                .isFalse();
    }

    @Test
    void aRoleMovesAndNeverOpensWhatIsPrivate() {
        Client service = SERVER.service();
        assertThat(described()).contains("price number price public 2");

        service.put("/attributes/sale_price", Map.of("role", "price")).expect(200);
        assertThat(described()).contains("price number null users 2", "sale_price number price public 1");

        service.put("/attributes/supplier", Map.of("visibility", "private")).expect(200);
        service.put("/attributes/supplier", Map.of("role", "price")).expect(200);
        assertThat(described()).contains("supplier null price private 0", "sale_price number null users 1");

        service.put("/attributes/supplier", "{\"role\": null}").expect(200);
        assertThat(described()).contains("supplier null null private 0", "price number price public 2");
        service.put("/attributes/supplier", Map.of("role", "colour"))
                .expectProblem(400, "invalid_request", "role", "published");
        service.put("/attributes/supplier", Map.of()).expectProblem(400, "invalid_request", "visibility");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"/items/lamp", "/items", "/items?fields=attributes&order_by=attributes__price", "/items?q=lamp"})
    void aPrivateAttributeIsLeftOutForUsersAlone(String path) {
        assertThat(SERVER.user("ann").get(path).expect(200).text())
                .contains("Brass")
                .doesNotContain("cost", "net");
        assertThat(SERVER.service().get(path).expect(200).text()).contains("cost");
    }

    @ParameterizedTest
    @CsvSource({"published_at, /latest", "group_id, /popular?one_per_group=true"})
    void aUserCannotHaveAListOrderedOrGroupedByAPrivateAttribute(String attribute, String path) {
        SERVER.service()
                .put("/attributes/" + attribute, Map.of("visibility", "private"))
                .expect(200);
        SERVER.user("ann").get(path).expectProblem(403, "forbidden", attribute);
        SERVER.service().get(path).expect(200);

        SERVER.service()
                .put("/attributes/" + attribute, Map.of("visibility", "users"))
                .expect(200);
        SERVER.user("ann").get(path).expect(200);
    }

    @Test
    void noRouteLetsAUserFilterOrSortOnAPrivateAttribute() {
        Client user = SERVER.user("ann");
        List<String> paths = Contract.of(SERVER.url())
                .document()
                .get("paths")
                .propertyStream()
                .filter(path -> path.getValue()
                        .path("get")
                        .path("parameters")
                        .toString()
                        .contains("/Filter"))
                .map(path -> path.getKey()
                        .replace("{user_id}", "ann")
                        .replace("{item_id}", "lamp")
                        .replace("{name}", "genres"))
                .toList();
        assertThat(paths)
                .contains(
                        "/items",
                        "/genres",
                        "/recommend/ann",
                        "/recommend/ann/stream",
                        "/items/lamp/similar",
                        "/latest");

        for (String filter : List.of(
                "{\"attributes__cost__net__gt\": 10}",
                "{\"or\": [{\"title\": \"x\"}, {\"not\": {\"attributes__cost__isnull\": true}}]}")) {
            String query = "?filter=" + URLEncoder.encode(filter, UTF_8);
            SERVER.service().get("/recommend/ann" + query).expect(200);
            paths.forEach(path -> user.get(path + query).expectProblem(403, "forbidden"));
            user.post("/recommend", "{\"history\": [], \"filter\": " + filter + "}")
                    .expectProblem(403, "forbidden", "'cost'");
        }
        user.get("/items?order_by=title,-attributes__cost__net").expectProblem(403, "forbidden", "order_by", "'cost'");
    }

    @Test
    void aListThatWasCachedWhileTheAttributeWasOpenIsRefusedOnceItIsPrivate() {
        String path = "/recommend/bob?filter=" + URLEncoder.encode("{\"attributes__margin__gt\": 1}", UTF_8);
        Client user = SERVER.user("bob");
        user.get(path).expect(200);

        SERVER.service()
                .put("/attributes/margin", Map.of("visibility", "private"))
                .expect(200);

        user.get(path).expectProblem(403, "forbidden", "'margin'");
    }

    private static List<String> described() {
        return SERVER.service()
                .get("/attributes")
                .json()
                .get("items")
                .valueStream()
                .map(attribute -> Stream.of("name", "type", "role", "visibility", "count")
                        .map(attribute::get)
                        .map(JsonNode::asText)
                        .collect(Collectors.joining(" ")))
                .toList();
    }
}
