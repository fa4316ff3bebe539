package dev.kindred.auth.token;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.Event;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.TokenCalls.AccessToken;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.auth.TokenCalls.TokenPair;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/** Opens grants, issues their tokens, and exchanges a refresh token for the next pair. */
public final class Issuer {
    public static final String BEARER = "Bearer";

    public record Pair(String userId, String accessToken, String refreshToken, long expiresIn) {
        public TokenPair with(Account user) {
            return new TokenPair(accessToken, refreshToken, BEARER, expiresIn, user);
        }
    }

    public record Cookie(String value, Verdict verdict, Duration life) {}

    private final Sql sql;
    private final Grants grants;
    private final OpaqueTokens opaque;
    private final TokenSettings settings;
    private final Jwts jwts;
    private final RevocationList revocations;
    private final Audit audit;
    private final Clock clock;

    public Issuer(Sql sql, TokenSettings settings, Jwts jwts, RevocationList revocations, Audit audit, Clock clock) {
        this.sql = sql;
        this.grants = new Grants(sql);
        this.opaque = new OpaqueTokens(sql);
        this.settings = settings;
        this.jwts = jwts;
        this.revocations = revocations;
        this.audit = audit;
        this.clock = clock;
    }

    /** An access token without roles, for one of a service's own users. */
    public Future<AccessToken> delegate(ForUser request) {
        return open(Holder.delegated(request.userId()), settings.accessTtl(), settings.accessTtl())
                .compose(claims -> access(opaque, claims))
                .map(token ->
                        new AccessToken(token, BEARER, settings.accessTtl().toSeconds()));
    }

    public Future<Pair> pair(Holder holder) {
        return open(holder, settings.accessTtl(), settings.refreshTtl()).compose(claims -> pair(opaque, claims));
    }

    public Future<Cookie> session(Holder holder) {
        return open(holder, settings.sessionTtl(), settings.sessionTtl())
                .compose(claims -> opaque.issue(Opaque.SESSION, claims.grant(), claims.expiresAt())
                        .map(value -> new Cookie(value, claims.verdict(), settings.sessionTtl())));
    }

    /** A second use means that two parties hold the token, and nothing tells which is the thief: both lose the grant. */
    public Future<Pair> refresh(Refresh request) {
        return opaque.find(Opaque.REFRESH, request.refreshToken()).compose(stored -> {
            if (!stored.used() && !clock.instant().isBefore(stored.claims().expiresAt())) {
                throw Refusals.expired();
            }
            return sql.transaction(transaction -> rotate(
                            transaction, request.refreshToken(), stored.claims().grant()))
                    .compose(next -> next.map(Future::succeededFuture)
                            .orElseGet(() -> punishReplay(stored.claims(), request.client())));
        });
    }

    private Future<Optional<Pair>> rotate(Sql transaction, String token, String grant) {
        OpaqueTokens tokens = new OpaqueTokens(transaction);
        return tokens.spend(token)
                .compose(first -> first
                        ? new Grants(transaction)
                                .extend(grant, after(settings.accessTtl()), after(settings.refreshTtl()))
                                .compose(claims -> pair(tokens, claims.orElseThrow(Refusals::revoked)))
                                .map(Optional::of)
                        : Future.succeededFuture(Optional.empty()));
    }

    private Future<Pair> punishReplay(Claims claims, ClientAddress client) {
        audit.record(new Event(AuthEvent.Type.REFRESH_TOKEN_REUSED, client).user(claims.userId()));
        return grants.revoke(claims.grant())
                .compose(revocations::announce)
                .compose(announced -> Future.failedFuture(Refusals.revoked()));
    }

    private Future<Claims> open(Holder holder, Duration accessTtl, Duration ttl) {
        return grants.open(holder, after(accessTtl), after(ttl))
                .map(opened -> opened.orElseThrow(() -> holder.stamp() == null
                        ? new Problem(403, "account_inactive", "user_id names an account that has been deactivated")
                        : new Problem(401, "invalid_credentials", "the account changed during the sign-in")))
                .compose(claims -> grants.revokeOldest(holder.userId(), settings.maxPerUser(), clock.instant())
                        .compose(revocations::announce)
                        .map(claims));
    }

    private Future<Pair> pair(OpaqueTokens tokens, Claims claims) {
        return tokens.issue(Opaque.REFRESH, claims.grant(), after(settings.refreshTtl()))
                .compose(refresh -> access(tokens, claims)
                        .map(access -> new Pair(
                                claims.userId(),
                                access,
                                refresh,
                                settings.accessTtl().toSeconds())));
    }

    private Future<String> access(OpaqueTokens tokens, Claims claims) {
        return settings.backend() == TokenSettings.Backend.JWT
                ? Future.succeededFuture(jwts.sign(claims))
                : tokens.issue(Opaque.ACCESS, claims.grant(), claims.expiresAt());
    }

    /** In whole seconds, which is all that a JWT can say. */
    private Instant after(Duration ttl) {
        return clock.instant().plus(ttl).truncatedTo(ChronoUnit.SECONDS);
    }
}
