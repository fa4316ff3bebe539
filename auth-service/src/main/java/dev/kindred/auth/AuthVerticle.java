package dev.kindred.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.bus.Bus;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.security.MessageDigest;
import java.util.List;

/** Answers the gateway's questions over the event bus. */
final class AuthVerticle extends VerticleBase {
    private final Bus bus;
    private final List<String> tokens;

    AuthVerticle(Bus bus, List<String> tokens) {
        this.bus = bus;
        this.tokens = tokens;
    }

    @Override
    public Future<?> start() {
        return bus.answer(AuthCalls.VERIFY, this::verify);
    }

    private Future<Verdict> verify(Credentials credentials) {
        byte[] given = credentials.token().getBytes(UTF_8);
        if (tokens.stream().noneMatch(token -> MessageDigest.isEqual(given, token.getBytes(UTF_8)))) {
            throw new Problem(401, "token_invalid", "the token is not valid");
        }
        return Future.succeededFuture(
                new Verdict(Identity.service(requireNonNullElse(credentials.serviceName(), "unnamed")), null));
    }
}
