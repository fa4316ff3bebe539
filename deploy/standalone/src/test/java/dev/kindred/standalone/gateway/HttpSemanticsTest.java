package dev.kindred.standalone.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Contract;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What caches, proxies and monitors rely on. */
class HttpSemanticsTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @BeforeAll
    static void stock() {
        Shop.stock(SERVER.service());
    }

    static Stream<String> everyGet() {
        return Contract.of(SERVER.url())
                .document()
                .get("paths")
                .propertyStream()
                .filter(path -> path.getValue().has("get") && !path.getKey().endsWith("/stream"))
                .map(path -> path.getKey()
                        .replace("{user_id}", "jazz-fan-0")
                        .replace("{item_id}", "jazz-0")
                        .replaceAll("\\{\\w+}", "none"));
    }

    @ParameterizedTest
    @MethodSource("everyGet")
    void headAnswersAsGetDoesWithoutTheBody(String path) {
        Response get = SERVER.service().get(path);
        Response head = SERVER.service().send("HEAD", path, null);

        assertThat(head.status()).isEqualTo(get.status());
        assertThat(head.header("Content-Type")).isEqualTo(get.header("Content-Type"));
        assertThat(head.text()).isEmpty();
    }

    @Test
    void headGivesTheLengthOpensNoStreamAndNeedsCredentials() {
        Client service = SERVER.service();

        assertThat(service.send("HEAD", "/items/jazz-0", null).header("Content-Length"))
                .isEqualTo(service.get("/items/jazz-0").header("Content-Length"));
        assertThat(service.send("HEAD", "/recommend/ann/stream", null)
                        .expect(200)
                        .header("Content-Type"))
                .isEqualTo("text/event-stream");
        assertThat(Shop.metric(service, "kindred_streams_open")).isZero();
        SERVER.anonymous().send("HEAD", "/recommend/ann", null).expect(401);
    }

    @ParameterizedTest
    @MethodSource("everyGet")
    void noAnswerButAStaticFileOrThePublicKeysMayBeStored(String path) {
        for (Client caller : List.of(SERVER.service(), SERVER.user("jazz-fan-0"))) {
            List<String> directives = caller.get(path).http().headers().allValues("Cache-Control");

            assertThat(directives).hasSize(1);
            assertThat(directives.get(0))
                    .containsPattern(
                            path.matches("/(openapi.*|kindred.*js|console|.*jwks.*|\\.well-known/.*)")
                                    ? "no-cache|max-age|no-store"
                                    : "no-store");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/export/feedback",
                "/export/items?format=jsonl",
                "/console/app/main.js",
                "/openapi.json",
                "/docs/swagger-ui.css",
                "/recommend/jazz-fan-0?limit=60&include_seen=true",
                "/items?limit=1000&q=long"
            })
    void exportsStaticFilesAndLargeListingsAreCompressedForWhoeverAsks(String path) throws IOException {
        SERVER.service()
                .put("/items/long", Map.of("title", "long " + "words ".repeat(5_000)))
                .expect(200);
        Response plain = raw(path, "gzip;q=0, *");
        Response packed = raw(path, "br, GZIP;q=0.5");

        assertThat(plain.header("Content-Encoding")).isNull();
        assertThat(packed.header("Content-Encoding")).isEqualTo("gzip");
        assertThat(new GZIPInputStream(new ByteArrayInputStream(packed.http().body())).readAllBytes())
                .isEqualTo(plain.http().body());
        assertThat(packed.http().body().length).isLessThan(plain.http().body().length);
    }

    @Test
    void anOrdinaryListIsNotCompressed() {
        assertThat(raw("/recommend/jazz-fan-0", "gzip").header("Content-Encoding"))
                .isNull();
    }

    private static Response raw(String path, String accepted) {
        HttpRequest request = SERVER.service()
                .header("Accept-Encoding", accepted)
                .request(path)
                .build();
        return new Response(Client.exchange(request, HttpResponse.BodyHandlers.ofByteArray())).expect(200);
    }
}
