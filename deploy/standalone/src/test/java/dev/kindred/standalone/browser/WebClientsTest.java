package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Response;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What browsers and generated clients rely on, as far as it shows without a browser. */
class WebClientsTest {
    private static final String ALLOWED_ORIGIN = "Access-Control-Allow-Origin";

    @RegisterExtension
    static final TestServer SERVER =
            new TestServer().with("CORS_ORIGINS", "https://Shop.example:443/, capacitor://localhost");

    @ParameterizedTest
    @ValueSource(strings = {"https://shop.example", "capacitor://localhost"})
    void aListedOriginPassesThePreflightAndCanReadRefusals(String origin) {
        Response preflight = preflight(origin);
        Response refusal =
                SERVER.anonymous().header("Origin", origin).get("/popular").expect(401);

        assertThat(preflight.expect(204).header(ALLOWED_ORIGIN)).isEqualTo(origin);
        assertThat(preflight.header("Access-Control-Allow-Methods")).contains("PATCH");
        assertThat(preflight.header("Access-Control-Allow-Headers")).containsIgnoringCase("authorization");
        assertThat(refusal.header(ALLOWED_ORIGIN)).isEqualTo(origin);
        assertThat(refusal.header("Access-Control-Allow-Credentials")).isEqualTo("true");
        assertThat(refusal.header("Access-Control-Expose-Headers")).contains("X-Cache");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "http://shop.example",
                "https://shop.example:8443",
                "https://shop.example.other.example",
                "https://shop-example",
                "null"
            })
    void anyOtherOriginGetsNoCorsHeaders(String origin) {
        Response answer =
                SERVER.service().header("Origin", origin).get("/popular").expect(200);

        assertThat(preflight(origin).header(ALLOWED_ORIGIN)).isNull();
        assertThat(answer.header(ALLOWED_ORIGIN)).isNull();
        assertThat(answer.header("Vary")).isEqualToIgnoringCase("Origin");
    }

    @Test
    void theConsoleIsOpenUnderAStrictPolicy() {
        assertThat(SERVER.anonymous().get("/").expect(302).header("Location")).isEqualTo("/console/");
        for (String path : List.of("/console", "/console/")) {
            assertThat(SERVER.anonymous().get(path).expect(200).header("Content-Security-Policy"))
                    .contains("default-src 'none'", "frame-ancestors 'none'", "trusted-types 'none'")
                    .doesNotContain("unsafe");
        }
    }

    @Test
    void anUnchangedFileIsNotSentAgain() {
        String tag = SERVER.anonymous().get("/console/app/main.js").expect(200).header("ETag");
        Client returning = SERVER.anonymous().header("If-None-Match", "W/" + tag);

        returning.get("/console/app/main.js").expect(304);
        returning.get("/console/app/api.js").expect(200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"app/nothing.js", "../logback.xml", "..%2Fswagger/start.js", "app/..%2F..%2Fswagger%2Fstart.js"})
    void nothingButTheConsolesFilesIsServed(String path) {
        SERVER.anonymous().get("/console/" + path).expectProblem(404, "unknown_file");
    }

    @Test
    void aGeneratedTypeScriptClientCompilesAndMakesACall() throws IOException, InterruptedException {
        Path example = Tools.CHECKOUT.resolve("examples/typescript-client");
        ProcessBuilder start =
                new ProcessBuilder(Tools.find("npm").toString(), "start", "--silent", "--", "jazz-fan-0");
        if (!Files.isDirectory(example.resolve("node_modules"))) {
            Tools.missing("npm ci has not been run in " + example);
        }
        start.environment()
                .putAll(Map.of(
                        "KINDRED_URL",
                        SERVER.url(),
                        "KINDRED_TOKEN",
                        TestServer.SERVICE_TOKEN,
                        "NPM_CONFIG_UPDATE_NOTIFIER",
                        "false"));
        Shop.stock(SERVER.service());
        JsonNode best = SERVER.service().get("/recommend/jazz-fan-0").json().at("/items/0");

        assertThat(Tools.run(start.directory(example.toFile())))
                .contains(best.get("title").asText() + ": "
                        + best.at("/reason/text").asText());
    }

    private static Response preflight(String origin) {
        return SERVER.anonymous()
                .header("Origin", origin)
                .header("Access-Control-Request-Method", "PATCH")
                .header("Access-Control-Request-Headers", "authorization,content-type")
                .send("OPTIONS", "/items/1", null);
    }
}
