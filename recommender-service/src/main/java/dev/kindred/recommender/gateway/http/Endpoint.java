package dev.kindred.recommender.gateway.http;

import dev.kindred.recommender.load.Budget;
import dev.kindred.recommender.load.Share;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.bus.Freshness;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** A route as it is served: admits, authenticates, checks the policy and the parameters, runs the action and times it. */
final class Endpoint implements Handler<RoutingContext> {
    private final Route route;
    private final PathPattern paths;
    private final List<HttpMethod> methods;
    private final Function<Request, Future<Reply>> action;
    private final Callers callers;
    private final Cors cors;
    private final ScopeTable scopes;
    private final Admission admission;
    private final Budget lane;
    private final Freshness freshness;
    private final RouteMetrics metrics;

    Endpoint(
            Route route,
            Function<Request, Future<Reply>> action,
            Callers callers,
            Cors cors,
            Admission admission,
            Freshness freshness,
            MeterRegistry registry) {
        this.route = route;
        this.paths = new PathPattern(route.path());
        this.methods = route.method().equals(HttpMethod.GET)
                ? List.of(HttpMethod.GET, HttpMethod.HEAD)
                : List.of(route.method());
        this.action = action;
        this.callers = callers;
        this.cors = cors;
        this.scopes = new ScopeTable(route);
        this.admission = admission;
        this.lane = admission.laneOf(route);
        this.freshness = freshness;
        this.metrics = new RouteMetrics(registry, route);
    }

    Route route() {
        return route;
    }

    PathPattern paths() {
        return paths;
    }

    List<HttpMethod> methods() {
        return methods;
    }

    /** For a router's route that takes every path. */
    void handleIfAsked(RoutingContext context) {
        if (paths.matches(context.request().path())
                && methods.contains(context.request().method())) {
            handle(context);
        } else {
            context.next();
        }
    }

    @Override
    public void handle(RoutingContext context) {
        HttpServerRequest http = context.request();
        long start = System.nanoTime();
        if (!route.method().equals(HttpMethod.GET)) {
            http.pause();
        }
        Future<Reply> answer = Future.succeededFuture(http)
                .compose(given -> identify(http, start))
                .compose(this::admit);
        answer.onComplete((reply, failure) -> {
            Reply sent = failure == null ? reply : Problems.reply(http, failure);
            Responses.send(http, sent);
            metrics.record(sent.status(), System.nanoTime() - start);
        });
    }

    /** Credentials whose verdict is cached never wait, so a flood of made-up ones cannot keep them out. */
    private Future<Request> identify(HttpServerRequest http, long now) {
        boolean takesWriteKey = route.policy() == Policy.WRITE_KEY;
        if (route.policy() == Policy.OPEN || (takesWriteKey && !http.headers().contains(HttpHeaders.AUTHORIZATION))) {
            return Future.succeededFuture(
                    new Request(http, this, Verdict.ANONYMOUS, Identity.ANONYMOUS, callers.anonymous(http)));
        }
        return identify(http, takesWriteKey ? WriteKeys.inHeader(http) : Optional.empty(), now);
    }

    /** The caller of a route that takes a write key, once its body is read. */
    Future<Request> writer(HttpServerRequest http, Optional<String> key) {
        return identify(http, key.map(WriteKeys::checked), System.nanoTime()).map(request -> {
            route.policy().check(request);
            return request;
        });
    }

    private Future<Request> identify(HttpServerRequest http, Optional<String> key, long now) {
        Future<Verdict> asked = freshness.holds(now)
                ? authenticate(http, key)
                : freshness.restored().compose(fresh -> authenticate(http, key));
        Future<Verdict> verdict = asked.isComplete()
                ? asked
                : admission.within(admission.unidentified(), callers.anonymous(http), () -> asked);
        return verdict.map(known -> known.identity().isPublic() ? fromPage(http, known) : fromKnownCaller(http, known));
    }

    private Future<Verdict> authenticate(HttpServerRequest http, Optional<String> key) {
        return key.isPresent()
                ? callers.tokenCheck().apply(http, key.get())
                : callers.authenticator().apply(http);
    }

    private Request fromKnownCaller(HttpServerRequest http, Verdict verdict) {
        Identity caller = scopes.admit(verdict.identity());
        return new Request(http, this, verdict, caller, Share.of(caller));
    }

    /** Everyone has the same browser key, so its holders go by the name of their network. */
    private Request fromPage(HttpServerRequest http, Verdict verdict) {
        Share share = callers.anonymous(http);
        callers.networkRate().admit(share.caller());
        cors.requirePageOf(verdict.grant(), http);
        Identity caller = scopes.admit(verdict.identity());
        Identity named = caller.isVisitor() ? caller : new Identity(caller.kind(), share.caller(), caller.roles());
        return new Request(http, this, verdict, named, share);
    }

    private Future<Reply> admit(Request request) {
        if (request.share().party() == Share.Party.USERS) {
            callers.userRate().admit(request.share().caller());
        }
        route.policy().check(request);
        request.query().allowOnly(route.parameters());
        return admission.within(lane, request.share(), () -> act(request));
    }

    private Future<Reply> act(Request request) {
        if (route.method().equals(HttpMethod.GET)) {
            return action.apply(request).compose(reply -> Compression.offer(request.http(), reply));
        }
        return Future.succeededFuture(request).compose(action).andThen(done -> request.releaseBody());
    }

    /** Counts a user's or a visitor's request as this many more. */
    void charge(Share share, int requests) {
        if (share.party() == Share.Party.USERS) {
            callers.userRate().charge(share.caller(), requests);
        } else if (share.party() == Share.Party.ANONYMOUS) {
            callers.networkRate().charge(share.caller(), requests);
        }
    }

    Admission admission() {
        return admission;
    }
}
