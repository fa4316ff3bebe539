package dev.kindred.standalone.browser;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Someone's static site on an origin of its own, with a browser key for it. Its pages reach the real Kindred through a
 * relay on a third origin, which lists what passes, preflights too, and can hold or cut it. As an extension in a field of
 * the test, it lasts for that one test.
 */
final class Site implements AfterEachCallback, AutoCloseable {
    private static final Set<String> OWN_HEADERS = Set.of("host", "connection", "content-length", "transfer-encoding");

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, Supplier<String>> files = new ConcurrentHashMap<>();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private final TestServer kindred;
    private final HttpServer pages;
    private final HttpServer relay;
    private final String key;
    private volatile CompletableFuture<?> gate = CompletableFuture.completedFuture(null);
    private volatile Predicate<String> gated = request -> false;
    private volatile Predicate<String> cut = request -> false;
    private volatile Predicate<String> lacking = request -> false;

    Site(TestServer kindred, int port) {
        this.kindred = kindred;
        this.pages = listen(port, this::serve);
        this.relay = listen(0, this::forward);
        this.key = kindred.service()
                .post(
                        "/keys",
                        Map.of(
                                "name",
                                "site-" + UUID.randomUUID(),
                                "scopes",
                                List.of("browser"),
                                "origins",
                                List.of(url())))
                .expect(201)
                .json()
                .get("key")
                .asText();
    }

    /** Items lamp-0 to lamp-29 and desk-0 to desk-29. Each shopper likes only one of the two kinds. */
    static void stock(Client service) {
        List<Object> items = new ArrayList<>();
        List<Object> likes = new ArrayList<>();
        for (String kind : List.of("lamp", "desk")) {
            for (int i = 0; i < 30; i++) {
                String id = kind + "-" + i;
                Map<String, Object> attributes = Map.of(
                        "price",
                        1200.5,
                        "image_url",
                        "/picture.svg?" + id,
                        "url",
                        "/" + id,
                        "brand",
                        "Glim",
                        "kind",
                        kind);
                items.add(Map.of(
                        "item_id", id, "title", kind + " " + i, "genres", List.of(kind), "attributes", attributes));
                for (int liked = 0; liked < (kind.equals("desk") ? 8 : 4); liked++) {
                    likes.add(Map.of("user_id", "fan-of-" + id, "item_id", kind + "-" + (i + liked * liked) % 30));
                }
            }
        }
        service.post("/items", items).expect(200);
        service.put("/attributes/brand", Map.of("visibility", "public")).expect(200);
        service.put("/attributes/kind", Map.of("visibility", "public")).expect(200);
        service.post("/feedback", likes).expect(200);
        Shop.rebuild(service);
        service.put("/scenarios/home", Map.of("source", "for_you", "limit", 4)).expect(200);
        service.put("/scenarios/product-page", Map.of("source", "similar", "limit", 4))
                .expect(200);
    }

    String url() {
        return origin(pages);
    }

    /** The text with this site's key and Kindred's address in place of the manual's. */
    String filled(String text) {
        return text.replace("https://kindred.example", origin(relay)).replace("BROWSER_KEY", key);
    }

    /** Serves a page with this body, and returns its address. */
    String page(String path, String body) {
        file(path, () -> filled("<!doctype html><html lang=en><title>A site</title><main><h1>A site</h1>" + body));
        return url() + path;
    }

    void file(String path, Supplier<String> content) {
        files.put(path, content);
    }

    /** Method and path of each request since {@link #forgetRequests}, without those for the script. */
    List<String> requests() {
        return List.copyOf(requests);
    }

    void forgetRequests() {
        requests.clear();
    }

    /** Requests wait until the result is run. */
    Runnable hold() {
        return hold(request -> true);
    }

    /** The same, for those whose method and path pass this test. */
    Runnable hold(Predicate<String> which) {
        CompletableFuture<?> held = new CompletableFuture<>();
        gate = held;
        gated = which;
        return () -> held.complete(null);
    }

    /** Requests whose method and path pass this test lose their connection, and never reach Kindred. */
    void cut(Predicate<String> which) {
        cut = which;
    }

    /** Requests whose method and path pass this test are answered as by a release that has no such route. */
    void lack(Predicate<String> which) {
        lacking = which;
    }

    private HttpServer listen(int port, HttpHandler handler) {
        try {
            HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
            server.createContext("/", handler);
            server.setExecutor(threads);
            server.start();
            return server;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String origin(HttpServer server) {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private void serve(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            boolean picture = path.equals("/picture.svg");
            String text = picture
                    ? "<svg xmlns='http://www.w3.org/2000/svg' width='40' height='60'/>"
                    : files.getOrDefault(path, () -> "<!doctype html><h1>Elsewhere</h1>")
                            .get();
            String type = picture ? "image/svg+xml" : path.endsWith(".js") ? "text/javascript" : "text/html";
            exchange.getResponseHeaders().set("Content-Type", type + "; charset=utf-8");
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write(text.getBytes(UTF_8));
        }
    }

    private void forward(HttpExchange exchange) throws IOException {
        try (exchange) {
            String line =
                    exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
            byte[] body = exchange.getRequestBody().readAllBytes();
            // Decided before the request is listed, so that a test which has seen it there may change the rules.
            boolean lost = cut.test(line);
            CompletableFuture<?> held = gated.test(line) ? gate : CompletableFuture.completedFuture(null);
            if (!line.equals("GET /kindred.js")) {
                requests.add(line);
                held.join();
            }
            if (!lost) {
                HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(
                                kindred.url() + (lacking.test(line) ? "/lacking" : "") + exchange.getRequestURI()))
                        .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofByteArray(body));
                copy(exchange.getRequestHeaders(), request::header);
                answer(exchange, Client.exchange(request.build(), HttpResponse.BodyHandlers.ofInputStream()));
            }
        }
    }

    private static void answer(HttpExchange exchange, HttpResponse<InputStream> response) throws IOException {
        copy(response.headers().map(), exchange.getResponseHeaders()::add);
        exchange.sendResponseHeaders(response.statusCode(), Set.of(204, 304).contains(response.statusCode()) ? -1 : 0);
        try (InputStream body = response.body()) {
            byte[] buffer = new byte[8192];
            for (int read = body.read(buffer); read >= 0; read = body.read(buffer)) {
                exchange.getResponseBody().write(buffer, 0, read);
                exchange.getResponseBody().flush();
            }
        }
    }

    private static void copy(Map<String, List<String>> headers, BiConsumer<String, String> target) {
        headers.forEach((name, values) -> {
            if (!OWN_HEADERS.contains(name.toLowerCase(Locale.ROOT))) {
                values.forEach(value -> target.accept(name, value));
            }
        });
    }

    @Override
    public void afterEach(ExtensionContext context) {
        close();
    }

    @Override
    public void close() {
        gate.complete(null);
        pages.stop(0);
        relay.stop(0);
        threads.shutdownNow();
    }
}
