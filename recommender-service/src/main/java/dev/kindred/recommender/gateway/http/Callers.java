package dev.kindred.recommender.gateway.http;

import dev.kindred.recommender.load.RateLimit;
import dev.kindred.recommender.load.Share;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.startup.Settings;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import java.time.Clock;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * How the gateway tells callers apart, and how often and from which pages they may call.
 *
 * @param tokenCheck for a token that is not where the authenticator looks
 * @param networkOf where a request comes from, behind any trusted proxies
 * @param networkRate for browser keys and visitors
 */
@Internal
public record Callers(
        Function<HttpServerRequest, Future<Verdict>> authenticator,
        BiFunction<HttpServerRequest, String, Future<Verdict>> tokenCheck,
        Function<HttpServerRequest, String> networkOf,
        RateLimit userRate,
        RateLimit networkRate,
        KeyOrigins origins) {
    private static final int MOST_REQUESTS = 1_000_000;

    public static int readUserRate(Settings settings) {
        return settings.integer(
                "USER_REQUESTS_PER_MINUTE",
                6_000,
                0,
                MOST_REQUESTS,
                "Requests of one user to one instance; more get 429. Every ten entries of a batch count as one more. 0 is no limit.");
    }

    static Callers unlimited(Function<HttpServerRequest, Future<Verdict>> authenticator) {
        RateLimit none = new RateLimit(0, Clock.systemUTC());
        return new Callers(
                authenticator,
                (request, token) -> authenticator.apply(request),
                request -> request.remoteAddress().hostAddress(),
                none,
                none,
                KeyOrigins.none());
    }

    Share anonymous(HttpServerRequest request) {
        return Share.anonymous(networkOf.apply(request));
    }
}
