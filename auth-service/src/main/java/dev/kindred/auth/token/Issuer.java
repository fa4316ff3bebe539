package dev.kindred.auth.token;

import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.TokenCalls.AccessToken;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Opens grants and issues their tokens. */
public final class Issuer {
    private static final String BEARER = "Bearer";

    private final Sql sql;
    private final TokenSettings settings;
    private final Jwts jwts;
    private final RevocationList revocations;
    private final Clock clock;

    public Issuer(Sql sql, TokenSettings settings, Jwts jwts, RevocationList revocations, Clock clock) {
        this.sql = sql;
        this.settings = settings;
        this.jwts = jwts;
        this.revocations = revocations;
        this.clock = clock;
    }

    /** An access token without roles, for one of a service's own users. */
    public Future<AccessToken> delegate(ForUser request) {
        return open(Holder.delegated(request.userId()), settings.accessTtl(), settings.accessTtl())
                .compose(claims -> access(sql, claims))
                .map(token ->
                        new AccessToken(token, BEARER, settings.accessTtl().toSeconds()));
    }

    private Future<Claims> open(Holder holder, Duration accessTtl, Duration ttl) {
        Grants grants = new Grants(sql);
        return grants.open(holder, after(accessTtl), after(ttl))
                .map(opened -> opened.orElseThrow(() -> holder.stamp() == null
                        ? new Problem(403, "account_inactive", "user_id names an account that has been deactivated")
                        : new Problem(401, "invalid_credentials", "the account changed during the sign-in")))
                .compose(claims -> grants.revokeOldest(holder.userId(), settings.maxPerUser(), clock.instant())
                        .compose(revocations::announce)
                        .map(claims));
    }

    private Future<String> access(Sql within, Claims claims) {
        return settings.backend() == TokenSettings.Backend.JWT
                ? Future.succeededFuture(jwts.sign(claims))
                : new OpaqueTokens(within).issue(Opaque.ACCESS, claims.grant(), claims.expiresAt());
    }

    /** In whole seconds, which is all that a JWT can say. */
    private Instant after(Duration ttl) {
        return clock.instant().plus(ttl).truncatedTo(ChronoUnit.SECONDS);
    }
}
