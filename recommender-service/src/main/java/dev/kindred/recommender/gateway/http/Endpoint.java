package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.bus.Freshness;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.function.Function;

/** A route as it is served: admits, authenticates, checks the policy and the parameters, runs the action and times it. */
final class Endpoint implements Handler<RoutingContext> {
    private static final Future<Verdict> ANONYMOUS = Future.succeededFuture(Verdict.ANONYMOUS);

    private final Route route;
    private final List<String> segments;
    private final Function<HttpServerRequest, Future<Verdict>> authenticator;
    private final Admission admission;
    private final Admission.Lane lane;
    private final Freshness freshness;
    private final RouteMetrics metrics;

    Endpoint(
            Route route,
            Function<HttpServerRequest, Future<Verdict>> authenticator,
            Admission admission,
            Freshness freshness,
            MeterRegistry registry) {
        this.route = route;
        this.segments = List.of(route.path().substring(1).split("/"));
        this.authenticator = authenticator;
        this.admission = admission;
        this.lane = admission.laneOf(route);
        this.freshness = freshness;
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
        Future<Reply> answer = lane.isFull() ? Future.failedFuture(admission.refusal()) : answer(http, start);
        if (!answer.isComplete()) {
            lane.occupyUntil(answer);
        }
        answer.onComplete((reply, failure) -> {
            Reply sent = failure == null ? reply : Problems.reply(http, failure);
            Responses.send(http, sent);
            metrics.record(sent.status(), System.nanoTime() - start);
        });
    }

    private Future<Reply> answer(HttpServerRequest http, long now) {
        boolean open = route.policy() == Policy.OPEN;
        Future<HttpServerRequest> admitted = open || freshness.holds(now)
                ? Future.succeededFuture(http)
                : freshness.restored().map(http);
        return admitted.compose(open ? ignored -> ANONYMOUS : authenticator)
                .compose(verdict -> act(new Request(http, this, verdict)));
    }

    private Future<Reply> act(Request request) {
        route.policy().check(request);
        request.query().allowOnly(route.parameters());
        if (route.method().equals(HttpMethod.GET)) {
            return route.action().apply(request);
        }
        return Future.succeededFuture(request).compose(route.action()).andThen(done -> request.releaseBody());
    }

    Admission admission() {
        return admission;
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
