package dev.kindred.recommender.gateway.http;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.PublicAddress;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.Comparator;
import java.util.List;

/** One event loop's {@link Router}: the headers of every answer, then CORS, the routes, and a problem for all else. */
final class Routing implements Handler<HttpServerRequest> {
    /** A router tries its routes one by one, so the busiest come first, and without a regular expression. */
    private static final List<String> FIRST =
            List.of("/recommend", "/scenarios", "/popular", "/trending", "/rows", "/search", "/feedback", "/items");

    /** A tilde sorts after every letter, so that a literal segment is tried before a parameter. */
    private static final Comparator<Route> ORDER = Comparator.comparingInt(Routing::rank)
            .thenComparing(route -> route.path().replaceAll("\\{\\w+}", "~"));

    private static final CharSequence NO_SNIFF_HEADER = HttpHeaders.createOptimized("X-Content-Type-Options");
    private static final CharSequence NO_SNIFF = HttpHeaders.createOptimized("nosniff");

    /** Unless a route says otherwise: nearly every answer is personal, and some CDNs heed only the first word. */
    private static final CharSequence NOT_CACHED = HttpHeaders.createOptimized("private, no-store");

    /** HSTSHandler would send nothing, as TLS ends at a proxy. */
    private static final CharSequence HSTS_HEADER = HttpHeaders.createOptimized("Strict-Transport-Security");

    private static final CharSequence HSTS_HALF_A_YEAR = HttpHeaders.createOptimized("max-age=15768000");

    private final String prefix;
    private final boolean forceHttps;
    private final List<Endpoint> endpoints;
    private final Router router;

    Routing(Vertx vertx, PublicAddress address, Cors cors, List<Endpoint> endpoints) {
        this.prefix = address.prefix();
        this.forceHttps = address.forceHttps();
        this.endpoints = endpoints.stream()
                .sorted(Comparator.comparing(Endpoint::route, ORDER))
                .toList();
        router = Router.router(vertx);
        router.route().handler(cors).handler(Routing::requireWholeEscapes).failureHandler(this::failed);
        // A proxy may pass the prefix on or strip it, so every route is served both ways.
        if (!prefix.isEmpty()) {
            router.route(prefix + "*").useNormalizedPath(false).subRouter(withRoutes(Router.router(vertx)));
        }
        withRoutes(router).route().handler(context -> context.fail(404));
    }

    /** The path is matched as it was sent, so that ids such as ".." reach their route. */
    private Router withRoutes(Router target) {
        for (Endpoint endpoint : endpoints) {
            if (prefix.isEmpty() && rank(endpoint.route()) < FIRST.size()) {
                target.route().handler(endpoint::handleIfAsked);
            } else {
                endpoint.methods()
                        .forEach(target.routeWithRegex(endpoint.paths().regex())
                                .useNormalizedPath(false)
                                .handler(endpoint)::method);
            }
        }
        return target;
    }

    private static int rank(Route route) {
        return (int) FIRST.stream()
                .takeWhile(start -> !route.path().startsWith(start))
                .count();
    }

    /** The headers are set here because the router refuses some requests before its first handler. */
    @Override
    public void handle(HttpServerRequest request) {
        RequestIds.of(request);
        request.response().headers().add(NO_SNIFF_HEADER, NO_SNIFF).add(HttpHeaders.CACHE_CONTROL, NOT_CACHED);
        if (forceHttps) {
            request.response().headers().add(HSTS_HEADER, HSTS_HALF_A_YEAR);
        }
        router.handle(request);
    }

    private static void requireWholeEscapes(RoutingContext context) {
        if (PercentCoding.isBroken(context.request().path())) {
            context.fail(400);
        } else {
            context.next();
        }
    }

    private void failed(RoutingContext context) {
        Throwable failure = switch (context.statusCode()) {
            case 400 ->
                new Problem(
                        400,
                        "invalid_request",
                        "the URL has a broken percent escape, or the Host header is missing or wrong");
            case 404 -> unmatched(context.request());
            default -> context.failure();
        };
        Responses.send(context.request(), Problems.reply(context.request(), failure));
    }

    /** The router tells no handler which methods a path takes, and its own 405 has no body. */
    private Problem unmatched(HttpServerRequest request) {
        String path = requireNonNullElse(request.path(), "");
        String unprefixed = path.startsWith(prefix) ? path.substring(prefix.length()) : path;
        String allowed = endpoints.stream()
                .filter(endpoint ->
                        endpoint.paths().matches(path) || endpoint.paths().matches(unprefixed))
                .flatMap(endpoint -> endpoint.methods().stream())
                .distinct()
                .sorted(Comparator.comparingInt(Cors.METHODS::indexOf))
                .map(HttpMethod::name)
                .collect(joining(", "));
        if (allowed.isEmpty()) {
            return Problem.notFound(
                    "unknown_route", "there is no route " + Text.quote(path) + "; " + prefix + "/docs lists them");
        }
        request.response().putHeader(HttpHeaders.ALLOW, allowed);
        String method = Text.quote(request.method().name());
        return new Problem(405, "method_not_allowed", "this route takes " + allowed + ", not " + method);
    }
}
