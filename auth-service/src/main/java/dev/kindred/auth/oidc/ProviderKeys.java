package dev.kindred.auth.oidc;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.auth.JWTOptions;
import io.vertx.ext.auth.authentication.TokenCredentials;
import io.vertx.ext.auth.jwt.JWTAuth;
import io.vertx.ext.auth.jwt.JWTAuthOptions;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks signatures with a provider's published keys. One that fails has the keys fetched again, in case of rotation. */
final class ProviderKeys {
    private static final Duration MAX_AGE = Duration.ofMinutes(5);
    private static final Set<String> ASYMMETRIC = Set.of("RSA", "EC", "OKP");

    /** The public numbers alone: a certificate beside them adds nothing, and may have expired. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    record Jwk(
            String kty,
            @Nullable String use,
            @Nullable String kid,
            @Nullable String alg,
            @Nullable String n,
            @Nullable String e,
            @Nullable String crv,
            @Nullable String x,
            @Nullable String y) {}

    record Published(List<Jwk> keys) {}

    private final Fetched<JWTAuth> verifier;

    ProviderKeys(Vertx vertx, Supplier<Future<Published>> source, Clock clock) {
        verifier = new Fetched<>(() -> source.get().map(published -> verifier(vertx, published)), clock);
    }

    Future<OutsideClaims> verify(String token) {
        OutsideClaims claims = OutsideClaims.unverified(token);
        return verifier.get(MAX_AGE)
                .compose(keys ->
                        check(keys, token).recover(failure -> verifier.fresh().compose(newer -> check(newer, token))))
                .map(claims);
    }

    private static Future<Void> check(JWTAuth keys, String token) {
        return Future.succeededFuture(token)
                .compose(signed -> keys.authenticate(new TokenCredentials(signed)))
                .transform(checked ->
                        checked.succeeded() ? Future.succeededFuture() : Future.failedFuture(Refusals.invalid()));
    }

    private static JWTAuth verifier(Vertx vertx, Published published) {
        List<JsonObject> keys = published.keys().stream()
                .filter(key -> ASYMMETRIC.contains(key.kty()) && !"enc".equals(key.use()))
                .map(key -> new JsonObject(Json.writeString(key)))
                .toList();
        return JWTAuth.create(
                vertx, new JWTAuthOptions().setJwks(keys).setJWTOptions(new JWTOptions().setIgnoreExpiration(true)));
    }
}
