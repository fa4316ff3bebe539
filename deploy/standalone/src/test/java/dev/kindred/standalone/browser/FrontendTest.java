package dev.kindred.standalone.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Another site's page calls Kindred, with the very code that the manual shows. */
class FrontendTest {
    private static final int SITE_PORT = Tools.freePort();
    private static final String SITE = "http://127.0.0.1:" + SITE_PORT;

    @RegisterExtension
    static final TestServer SERVER = new TestServer().with("CORS_ORIGINS", SITE);

    @RegisterExtension
    static final Browser BROWSER = new Browser();

    @Test
    void theManualsRowIsLiveAndOutlastsItsToken() throws IOException {
        Shop.stock(SERVER.service());
        String script = Tools.manualBlocks("js").get(0).replace("http://localhost:8080", SERVER.url());
        HttpServer site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), SITE_PORT), 0);
        site.createContext(
                "/",
                exchange -> answer(exchange, "<!doctype html><div id=for-you></div><script>" + script + "</script>"));
        site.createContext(
                "/kindred-token",
                exchange -> answer(
                        exchange,
                        SERVER.service()
                                .post("/auth/tokens", Map.of("user_id", "7"))
                                .text()));
        site.start();
        try {
            BROWSER.open(SITE);
            likeTheFirst();

            SERVER.user("7").post("/auth/logout-all", null).expect(204);

            likeTheFirst();
            assertThat(SERVER.service().get("/users/7/feedback").itemIds()).hasSize(2);
        } finally {
            site.stop(0);
        }
    }

    private static void likeTheFirst() {
        BROWSER.expectCount("#for-you button", 6);
        String first = BROWSER.texts("#for-you button").get(0);
        BROWSER.press(first);
        BROWSER.eventually(
                () -> assertThat(BROWSER.texts("#for-you button")).hasSize(6).doesNotContain(first));
    }

    private static void answer(HttpExchange exchange, String text) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(text.getBytes(UTF_8));
        }
    }
}
