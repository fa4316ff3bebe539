package dev.kindred.auth.key;

import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.secret.Seals;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.KeyCalls.VerifiedVisitor;
import dev.kindred.shared.auth.KeyCalls.VisitorName;
import dev.kindred.shared.auth.KeyCalls.VisitorToken;
import dev.kindred.shared.auth.KeyCalls.VisitorTokens;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.auth.TokenPrefix;
import dev.kindred.shared.auth.VisitorIds;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.HexFormat;

/** Anonymous visitors. Nothing is stored: a visitor is a pair of sealed tokens, which hold as long as their key does. */
@Internal
public final class Visitors {
    private static final String COHORT_PURPOSE = "visitor-cohort";
    private static final int ACCESS_LIVES_PER_REFRESH_LIFE = 3;

    private record Content(String id, String grant, long end) {}

    private final KeyRing keys;
    private final Secrets secrets;
    private final Seals seals;
    private final Duration lifetime;
    private final Clock clock;

    public Visitors(KeyRing keys, Secrets secrets, Duration lifetime, Clock clock) {
        this.keys = keys;
        this.secrets = secrets;
        this.seals = new Seals(secrets, clock);
        this.lifetime = lifetime;
        this.clock = clock;
    }

    public Future<VisitorTokens> create(Caller browserKey) {
        StoredKey key = keys.require(browserKey.verdict().grant());
        byte[] cohort = Digests.hmac(
                secrets.keys(COHORT_PURPOSE).get(0),
                browserKey.client().network() + " " + LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC));
        String id = VisitorIds.PREFIX
                + HexFormat.of().formatHex(cohort, 0, VisitorIds.COHORT_BYTES)
                + HexFormat.of().formatHex(Digests.randomBytes(VisitorIds.RANDOM_BYTES));
        return Future.succeededFuture(tokens(id, key));
    }

    public Future<VerifiedVisitor> createVerified(Caller browserKey) {
        return create(browserKey).map(tokens -> new VerifiedVisitor(tokens, verify(tokens.accessToken())));
    }

    public Future<VisitorTokens> refresh(Refresh request) {
        Content visitor = open(TokenPrefix.VISITOR_REFRESH, request.refreshToken());
        return Future.succeededFuture(tokens(visitor.id(), keys.require(visitor.grant())));
    }

    public Verdict verify(String accessToken) {
        Content visitor = open(TokenPrefix.VISITOR_ACCESS, accessToken);
        return keys.require(visitor.grant()).visitor(visitor.id(), Instant.ofEpochSecond(visitor.end()));
    }

    public Future<VisitorName> name(VisitorToken given) {
        boolean access = TokenPrefix.VISITOR_ACCESS.marks(given.token());
        Content visitor = open(access ? TokenPrefix.VISITOR_ACCESS : TokenPrefix.VISITOR_REFRESH, given.token());
        keys.require(visitor.grant());
        return Future.succeededFuture(new VisitorName(visitor.id()));
    }

    private VisitorTokens tokens(String id, StoredKey key) {
        Duration access = lifetime.dividedBy(ACCESS_LIVES_PER_REFRESH_LIFE);
        return new VisitorTokens(
                id,
                seal(TokenPrefix.VISITOR_ACCESS, id, key, access),
                seal(TokenPrefix.VISITOR_REFRESH, id, key, lifetime),
                "Bearer",
                access.toSeconds());
    }

    private String seal(TokenPrefix kind, String id, StoredKey key, Duration life) {
        Content content =
                new Content(id, key.grant(), clock.instant().plus(life).getEpochSecond());
        return kind.before(seals.seal(purpose(kind), content, life));
    }

    private Content open(TokenPrefix kind, String token) {
        if (!kind.marks(token)) {
            throw Refusals.invalid();
        }
        return seals.open(purpose(kind), kind.strip(token), Content.class);
    }

    private static String purpose(TokenPrefix kind) {
        return kind.before("visitor");
    }
}
