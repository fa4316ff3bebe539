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
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.StartupFailure;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.tracing.TracingPolicy;

/** Health and metrics over HTTP, for a process that has no gateway. */
@Internal
public final class StatusServer {
    private static final int IDLE_SECONDS = 75;
    private static final String BEARER = "Bearer ";

    private record Refusal(String type, String title, int status, String code, String detail) {}

    private final Node node;

    private StatusServer(Node node) {
        this.node = node;
    }

    /** Returns the port. It stops with Vert.x. */
    public static int start(Node node) {
        NodeSettings settings = node.settings();
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setIdleTimeout(IDLE_SECONDS)
                .setTracingPolicy(TracingPolicy.IGNORE);
        return node.vertx()
                .createHttpServer(options)
                .requestHandler(new StatusServer(node)::handle)
                .exceptionHandler(connectionLost -> {})
                .listen(settings.port(), settings.host())
                .recover(failure ->
                        Future.failedFuture(StartupFailure.cannotListen(settings.host(), settings.port(), failure)))
                .await()
                .actualPort();
    }

    private void handle(HttpServerRequest request) {
        Future.succeededFuture(request)
                .compose(this::answer)
                .onFailure(failure -> refuse(request.response(), Problem.of(failure)));
    }

    private Future<Void> answer(HttpServerRequest request) {
        HttpServerResponse response = request.response();
        if (!request.method().equals(HttpMethod.GET) && !request.method().equals(HttpMethod.HEAD)) {
            response.putHeader(HttpHeaders.ALLOW, "GET, HEAD");
            throw new Problem(405, "method_not_allowed", "the auth service takes only GET; a recommender has the API");
        }
        String path = requireNonNullElse(request.path(), "");
        String prefix = node.settings().address().prefix();
        return switch (path.startsWith(prefix + "/") ? path.substring(prefix.length()) : path) {
            case "/health/live" -> report(response, node.health().liveness());
            case "/health/ready" -> report(response, node.health().readiness());
            case "/metrics" ->
                requireScraper(request)
                        .compose(allowed -> node.scrape())
                        .compose(text -> response.putHeader(HttpHeaders.CONTENT_TYPE, Node.METRICS_TYPE)
                                .end(text));
            default ->
                throw Problem.notFound(
                        "unknown_route",
                        "the auth service has only /health/live, /health/ready and /metrics; a recommender has the API");
        };
    }

    private Future<?> requireScraper(HttpServerRequest request) {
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
        Refusal body =
                new Refusal("about:blank", status.reasonPhrase(), status.code(), problem.code(), problem.detail());
        send(response, status.code(), "application/problem+json", body);
    }

    private static Future<Void> send(HttpServerResponse response, int status, String type, Object body) {
        return response.setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, type)
                .end(Buffer.buffer(Json.write(body)));
    }
}
