package dev.kindred.recommender.gateway.auth;

import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.bus.Bus;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;

/** Asks the auth service who is calling. */
public final class Authenticator {
    private static final String BEARER = "Bearer ";

    private final Bus bus;

    public Authenticator(Bus bus) {
        this.bus = bus;
    }

    public Future<Verdict> authenticate(HttpServerRequest request) {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header == null || !header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            throw new Problem(401, "missing_credentials", "send a token as Authorization: Bearer ...");
        }
        return bus.ask(
                AuthCalls.VERIFY,
                new Credentials(header.substring(BEARER.length()).strip(), request.getHeader("X-Service-Name")));
    }
}
