package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.auth.AuthCalls.Verdict;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Function;

/** A route as it is served: authenticates, checks the policy and the parameters, runs the action and times it. */
final class Endpoint implements Handler<RoutingContext> {
    private static final Future<Verdict> ANONYMOUS = Future.succeededFuture(Verdict.ANONYMOUS);

    private final Route route;
    private final List<String> segments;
    private final Function<HttpServerRequest, Future<Verdict>> authenticator;
    private final RouteMetrics metrics;

    Endpoint(Route route, Function<HttpServerRequest, Future<Verdict>> authenticator, MeterRegistry registry) {
        this.route = route;
        this.segments = List.of(route.path().substring(1).split("/"));
        this.authenticator = authenticator;
        this.metrics = new RouteMetrics(registry, route);
    }

    Route route() {
        return route;
    }

    @Override
    public void handle(RoutingContext context) {
        long start = System.nanoTime();
        HttpServerRequest http = context.request();
        if (!route.method().equals(HttpMethod.GET)) {
            http.pause();
        }
        Future.succeededFuture(http)
                .compose(route.policy() == Policy.OPEN ? ignored -> ANONYMOUS : authenticator)
                .compose(verdict -> act(new Request(http, this, verdict)))
                .onComplete((reply, failure) -> {
                    Reply sent = failure == null ? reply : Problems.reply(http, failure);
                    Responses.send(http, sent);
                    metrics.record(sent.status(), System.nanoTime() - start);
                });
    }

    private Future<Reply> act(Request request) {
        route.policy().check(request);
        request.query().allowOnly(route.parameters());
        return route.action().apply(request);
    }

    /** The raw text of a path parameter. Counts from the end, because a prefix may or may not stand in front. */
    String segment(String path, String name) {
        int end = path.endsWith("/") ? path.length() - 1 : path.length();
        for (int i = segments.size() - 1; i >= 0; i--) {
            int start = path.lastIndexOf('/', end - 1) + 1;
            String segment = segments.get(i);
            if (segment.length() == name.length() + 2 && segment.startsWith("{") && segment.startsWith(name, 1)) {
                return path.substring(start, end);
            }
            end = start - 1;
        }
        throw new IllegalArgumentException(route.path() + " has no parameter " + name);
    }
}
