package dev.kindred.auth.token;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.DigestCalls;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.util.BitSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Judges the access tokens and sessions that this service issued. Each signature or digest is looked at once. */
public final class UserTokens {
    private static final int REMEMBERED = 100_000;

    private final Jwts jwts;
    private final Grants grants;
    private final OpaqueTokens opaque;
    private final RevocationList revocations;
    private final Clock clock;
    private final Cache<ByteBuffer, Claims> seen = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(REMEMBERED)
            .build();

    public UserTokens(Sql sql, Jwts jwts, RevocationList revocations, Clock clock) {
        this.jwts = jwts;
        this.grants = new Grants(sql);
        this.opaque = new OpaqueTokens(sql);
        this.revocations = revocations;
        this.clock = clock;
    }

    public static boolean isOpaque(String token) {
        return Stream.of(Opaque.values()).anyMatch(kind -> kind.marks(token));
    }

    /** The verdict on an access token that was verified before. Costs one digest. */
    @Internal
    public Optional<Future<Verdict>> verifyRemembered(String token) {
        return Opaque.SESSION.marks(token)
                ? Optional.empty()
                : Optional.ofNullable(seen.getIfPresent(ByteBuffer.wrap(Digests.sha256(token))))
                        .map(this::judge);
    }

    /** Confirms the tokens that were verified here before, have not expired, and whose grant is sure to be unchanged. */
    @Internal
    public DigestCalls.Answer confirm(DigestCalls.Question question) {
        BitSet confirmed = new BitSet();
        for (int place = 0; place < question.digests().length / DigestCalls.DIGEST_BYTES; place++) {
            Claims claims = seen.getIfPresent(
                    ByteBuffer.wrap(question.digests(), place * DigestCalls.DIGEST_BYTES, DigestCalls.DIGEST_BYTES));
            confirmed.set(place, claims != null && standsAsIssued(claims));
        }
        return new DigestCalls.Answer(confirmed.toByteArray());
    }

    public Future<Verdict> verifyAccess(String token) {
        if (Opaque.SESSION.marks(token)) {
            return Future.failedFuture(Refusals.invalid());
        }
        return verify(token, () -> isOpaque(token) ? stored(Opaque.ACCESS, token) : jwts.verify(token));
    }

    public Future<Verdict> verifySession(String token) {
        if (!Opaque.SESSION.marks(token)) {
            return Future.failedFuture(Refusals.invalid());
        }
        return verify(token, () -> stored(Opaque.SESSION, token));
    }

    /** Fails if the grant has been revoked, or has lost one of these roles. */
    public Future<Void> requireStanding(String grant, Set<String> roles) {
        if (revocations.vouchesFor(grant)) {
            return Future.succeededFuture();
        }
        return grants.roles(grant)
                .map(current -> current.filter(held -> held.containsAll(roles)).orElseThrow(Refusals::revoked))
                .mapEmpty();
    }

    private Future<Verdict> verify(String token, Supplier<Future<Claims>> firstLook) {
        ByteBuffer digest = ByteBuffer.wrap(Digests.sha256(token));
        Claims known = seen.getIfPresent(digest);
        return known != null
                ? judge(known)
                : firstLook.get().onSuccess(claims -> seen.put(digest, claims)).compose(this::judge);
    }

    private Future<Claims> stored(Opaque kind, String token) {
        return opaque.find(kind, token).map(OpaqueTokens.Stored::claims);
    }

    private boolean standsAsIssued(Claims claims) {
        return !hasExpired(claims) && revocations.vouchesFor(claims.grant());
    }

    private boolean hasExpired(Claims claims) {
        return !clock.instant().isBefore(claims.expiresAt());
    }

    private Future<Verdict> judge(Claims claims) {
        if (standsAsIssued(claims)) {
            return Future.succeededFuture(claims.verdict());
        }
        if (hasExpired(claims)) {
            return Future.failedFuture(Refusals.expired());
        }
        return grants.roles(claims.grant())
                .map(roles ->
                        claims.withRoles(roles.orElseThrow(Refusals::revoked)).verdict());
    }
}
