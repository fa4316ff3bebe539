package dev.kindred.standalone.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.recommender.RecommenderService;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.standalone.fixture.Contract;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.TestServer;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.json.schema.OutputUnit;
import io.vertx.json.schema.SchemaRepository;
import io.vertx.openapi.contract.OpenAPIVersion;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ContractTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Test
    void theDocumentIsValidOpenApi() {
        JsonObject document =
                new JsonObject(SERVER.anonymous().get("/openapi.json").text());
        Vertx vertx = Vertx.vertx();
        try {
            SchemaRepository schemas =
                    OpenAPIVersion.V3_1.getRepository(vertx, "app://").await();
            OutputUnit result = OpenAPIVersion.V3_1
                    .validateContract(vertx, schemas, document)
                    .await();
            assertThat(result.getValid()).as("%s", result.getErrors()).isTrue();
        } finally {
            vertx.close().await();
        }
    }

    @Test
    void theDocumentListsExactlyTheServedRoutesAndTheirParameters() {
        Contract contract = Contract.of(SERVER.url());
        List<String> described = new ArrayList<>();
        contract.document()
                .get("paths")
                .forEachEntry((path, item) -> item.forEachEntry((method, operation) -> {
                    if (operation.has("responses")) {
                        Stream<String> parameters = Stream.concat(
                                        item.path("parameters").valueStream(),
                                        operation.path("parameters").valueStream())
                                .map(contract::resolve)
                                .filter(parameter ->
                                        parameter.path("in").asText().equals("query"))
                                .map(parameter -> parameter.get("name").asText());
                        described.add(signature(method, path, parameters));
                    }
                }));

        assertThat(routes())
                .map(route -> signature(
                        route.method().name(),
                        route.path(),
                        route.parameters().stream().filter(name -> !name.equals(Route.ANY_PARAMETER))))
                .containsExactlyInAnyOrderElementsOf(described);
    }

    @Test
    void aResponseThatDiffersFromTheDocumentFailsTheCheck() {
        Response cluster = SERVER.service().get("/cluster");

        assertThatThrownBy(() -> Contract.of(SERVER.url()).check("GET", "/health/live", cluster))
                .hasMessageContaining("differs from its schema");
    }

    @Test
    void swaggerUiNeedsNoOtherHost() {
        String page = SERVER.anonymous().get("/docs").expect(200).text();
        List<String> links = Pattern.compile("(?:src|href|data-document)=\"([^\"]+)\"")
                .matcher(page)
                .results()
                .map(link -> link.group(1))
                .toList();

        assertThat(links)
                .hasSize(5)
                .allSatisfy(link -> SERVER.anonymous().get(link).expect(200));
        assertThat(SERVER.anonymous().get("/openapi.yaml").text()).startsWith("openapi:");
    }

    private static String signature(String method, String path, Stream<String> parameters) {
        return method.toUpperCase(Locale.ROOT) + " " + path + " "
                + parameters.sorted().toList();
    }

    private static List<Route> routes() {
        return SERVER.kindred().service(RecommenderService.class).orElseThrow().routes();
    }
}
