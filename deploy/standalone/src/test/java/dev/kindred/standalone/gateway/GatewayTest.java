package dev.kindred.standalone.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Scanner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GatewayTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Test
    void aRequestIdIsKeptIfItIsPlainAndMadeOtherwise() {
        assertThat(SERVER.anonymous()
                        .header("X-Request-Id", "trace-42")
                        .get("/nowhere")
                        .body()
                        .get("request_id")
                        .asText())
                .isEqualTo("trace-42");
        assertThat(SERVER.anonymous()
                        .header("X-Request-Id", "<script> x")
                        .get("/health/live")
                        .header("X-Request-Id"))
                .matches("\\p{XDigit}{16}");
    }

    @Test
    void unknownRoutesAndMethodsAreProblems() {
        SERVER.service().get("/recomend/7").expectProblem(404, "unknown_route", "/recomend/7");
        assertThat(SERVER.service()
                        .get("/feedback")
                        .expectProblem(405, "method_not_allowed")
                        .header("Allow"))
                .isEqualTo("POST");
    }

    @Test
    void metricsNameRoutesRatherThanPaths() {
        Client service = SERVER.service();
        service.get("/recommend/a-private-name").expect(200);
        service.get("/recommend/a-private-name").expect(200);

        assertThat(service.get("/metrics").text())
                .contains("kindred_model_age_seconds", "kindred_model_build_seconds_sum")
                .doesNotContain("a-private-name");
        // A request is counted after its answer has been sent.
        await().atMost(Duration.ofMinutes(1))
                .untilAsserted(() -> assertThat(Shop.metric(
                                service,
                                "kindred_http_requests_seconds_bucket",
                                "route=\"/recommend/{user_id}\"",
                                "status=\"200\"",
                                "le=\"+Inf\""))
                        .isEqualTo(2));
        for (String cache : List.of("user", "global", "verdict")) {
            for (String result : List.of("hit", "miss")) {
                assertThat(Shop.metric(
                                service,
                                "kindred_cache_requests_total",
                                "cache=\"" + cache + "\"",
                                "result=\"" + result + "\""))
                        .as("%s %s", cache, result)
                        .isPositive();
            }
        }
    }

    @Test
    void readinessShowsItsParts() {
        assertThat(SERVER.anonymous().get("/health/ready").json().findValuesAsText("name"))
                .containsExactlyInAnyOrder("serving", "model", "cluster", "database", "auth", "secrets");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /recommend/a b HTTP/1.1   | 400
            GET /recommend/%zz HTTP/1.1   | 400
            GET /recommend/a?x=% HTTP/1.1 | 400
            GET /recommend/%00 HTTP/1.1   | 400
            GET /recommend/LONG HTTP/1.1  | 414
            OPTIONS * HTTP/1.1            | 404
            """)
    void aBrokenRequestLineGetsAProblem(String line, int status) throws IOException {
        String response = raw(line.replace("LONG", "x".repeat(66_000)), "");

        assertThat(response).matches("(?s)HTTP/1\\.[01] " + status + " .*application/problem\\+json.*\"detail\".*");
    }

    @Test
    void anOversizedBodyIsRefusedBeforeItIsSent() throws IOException {
        assertThat(raw("POST /feedback HTTP/1.1", "Content-Length: 999999999\r\nExpect: 100-continue\r\n"))
                .startsWith("HTTP/1.1 413");
    }

    @Test
    void aChunkedBodyIsRefusedOnceItPassesTheLimit() {
        HttpRequest request = SERVER.service()
                .request("/feedback")
                .POST(HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(new byte[11 << 20])))
                .build();

        new Response(Client.exchange(request, HttpResponse.BodyHandlers.ofByteArray())).expectProblem(413, "too_large");
    }

    @Test
    void aRouteCannotBeWrittenWithoutAPolicy() {
        assertThatThrownBy(() -> Route.get("/secret", null, request -> null))
                .hasMessageContaining("/secret names no policy");
    }

    /** Reads up to the end of the problem's JSON. */
    private static String raw(String line, String headers) throws IOException {
        URI server = URI.create(SERVER.url());
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.getOutputStream()
                    .write((line + "\r\nHost: kindred\r\nAuthorization: Bearer " + TestServer.SERVICE_TOKEN + "\r\n"
                                    + headers + "\r\n")
                            .getBytes(UTF_8));
            return new Scanner(socket.getInputStream(), UTF_8).useDelimiter("}").next();
        }
    }
}
