package dev.kindred.shared.observability;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.Scope;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Health;
import dev.kindred.shared.startup.HttpPort;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.tracing.TracingPolicy;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Health and metrics over HTTP, from before a process touches its database. In a process that has a gateway, that takes
 * over the port. Otherwise this stops with Vert.x.
 */
@Internal
public final class StatusServer {
    private static final int IDLE_SECONDS = 75;
    private static final long HAND_OVER_MILLIS = 2_000;
    private static final String BEARER = "Bearer ";

    private record Refusal(String type, String title, int status, String code, String detail, String requestId) {}

    private final NodeSettings settings;
    private final Health health;
    private final Context context;
    private final HttpServer server;
    private final Promise<Void> closed = Promise.promise();
    private volatile @Nullable Node metered;
    // These belong to the context.
    private int connections;
    private boolean leaving;

    public StatusServer(Vertx vertx, NodeSettings settings, Health health) {
        this.settings = settings;
        this.health = health;
        context = vertx.getOrCreateContext();
        server = vertx.createHttpServer(
                HttpPort.options().setIdleTimeout(IDLE_SECONDS).setTracingPolicy(TracingPolicy.IGNORE));
    }

    /** Returns the port. Blocks, and is for the thread that made this. */
    public int listen() {
        server.connectionHandler(this::count).requestHandler(this::handle);
        return HttpPort.listen(server, settings.host(), settings.port()).await().actualPort();
    }

    public void offerMetrics(Node node) {
        metered = node;
    }

    /**
     * Leaves the port to the servers that share it by now. Closing would cut a connection whose request is still on its
     * way, so it waits for a moment without any. Blocks.
     */
    public void makeWay() {
        context.runOnContext(now -> {
            leaving = true;
            context.owner().setTimer(HAND_OVER_MILLIS, late -> close());
            if (connections == 0) {
                close();
            }
        });
        closed.future().await();
    }

    private void count(HttpConnection connection) {
        connections++;
        connection.closeHandler(gone -> {
            if (--connections == 0) {
                close();
            }
        });
    }

    private void close() {
        if (leaving) {
            leaving = false;
            server.shutdown(HAND_OVER_MILLIS, TimeUnit.MILLISECONDS).onComplete(closed);
        }
    }

    private void handle(HttpServerRequest request) {
        Future.succeededFuture(request)
                .compose(this::answer)
                .onFailure(failure -> refuse(request.response(), Problem.of(failure)));
    }

    private Future<Void> answer(HttpServerRequest request) {
        HttpServerResponse response = request.response().putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        Optional<String> activity = health.activity();
        if (activity.isPresent()) {
            // The client's next request may be for the gateway.
            response.putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        String path = requireNonNullElse(request.path(), "");
        String prefix = settings.address().prefix();
        String route = path.startsWith(prefix + "/") ? path.substring(prefix.length()) : path;
        boolean reads =
                request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD);
        Node node = metered;
        if (reads && route.equals("/health/live")) {
            return report(response, health.liveness());
        }
        if (reads && route.equals("/health/ready")) {
            return report(response, health.readiness());
        }
        if (reads
                && route.equals("/metrics")
                && node != null
                && (activity.isEmpty() || node.bus().isAnswered(AuthCalls.VERIFY))) {
            return requireScraper(node, request)
                    .compose(allowed -> node.scrape())
                    .compose(text -> response.putHeader(HttpHeaders.CONTENT_TYPE, Node.METRICS_TYPE)
                            .end(text));
        }
        if (activity.isPresent()) {
            throw Problem.unavailable("not_ready", "this instance is not ready: it is " + activity.get());
        }
        if (!reads) {
            response.putHeader(HttpHeaders.ALLOW, "GET, HEAD");
            throw new Problem(405, "method_not_allowed", "this member takes only GET; a recommender has the API");
        }
        throw Problem.notFound(
                "unknown_route",
                "this member has only /health/live, /health/ready and /metrics; a recommender has the API");
    }

    private static Future<?> requireScraper(Node node, HttpServerRequest request) {
        String header = requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
        if (!header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            throw new Problem(
                    401, "missing_credentials", "send Authorization: Bearer and a key with the scope metrics");
        }
        String ip = request.remoteAddress().hostAddress();
        Credentials credentials = new Credentials(
                Carrier.BEARER, header.substring(BEARER.length()).strip(), null, new ClientAddress(ip, ip));
        return node.bus()
                .ask(AuthCalls.VERIFY, credentials)
                .compose(verdict -> mayScrape(verdict.identity())
                        ? Future.succeededFuture()
                        : Future.failedFuture(Problem.forbidden(
                                "this route is for a key with the scope metrics, a service or an admin")));
    }

    private static boolean mayScrape(Identity caller) {
        return caller.isPrivileged()
                || (caller.kind() == Identity.Kind.KEY && caller.roles().contains(Scope.METRICS.label()));
    }

    private static Future<Void> report(HttpServerResponse response, Health.Report report) {
        return send(response, report.httpStatus(), "application/json", report);
    }

    private static void refuse(HttpServerResponse response, Problem problem) {
        if (response.headWritten()) {
            return;
        }
        if (problem.retryAfterSeconds() > 0) {
            response.putHeader("Retry-After", Long.toString(problem.retryAfterSeconds()));
        }
        HttpResponseStatus status = HttpResponseStatus.valueOf(problem.status());
        if (status.equals(HttpResponseStatus.UNAUTHORIZED)) {
            response.putHeader("WWW-Authenticate", "Bearer");
        }
        String id = UUID.randomUUID().toString();
        response.putHeader("X-Request-Id", id);
        Refusal body =
                new Refusal("about:blank", status.reasonPhrase(), status.code(), problem.code(), problem.detail(), id);
        send(response, status.code(), "application/problem+json", body);
    }

    private static Future<Void> send(HttpServerResponse response, int status, String type, Object body) {
        return response.setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, type)
                .end(Buffer.buffer(Json.write(body)));
    }
}
