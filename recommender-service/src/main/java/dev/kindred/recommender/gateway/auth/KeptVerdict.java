package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.auth.RecentRevocations.Mark;
import dev.kindred.shared.Sha256;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.ClientAddress;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** A verdict with what it takes to renew it. A renewal that changes nothing only moves its mark. */
final class KeptVerdict {
    final PresentedCredentials key;
    final Future<Verdict> verdict;
    final String grant;
    final long expiresAt;
    final ClientAddress client;
    volatile Mark asked;
    private volatile boolean renewing;
    private volatile byte @Nullable [] digest;

    KeptVerdict(PresentedCredentials key, ClientAddress client, Mark asked, Verdict verdict) {
        this.key = key;
        this.client = client;
        this.asked = asked;
        this.verdict = Future.succeededFuture(verdict);
        grant = verdict.grant();
        expiresAt = verdict.expiresAt() == null
                ? Long.MAX_VALUE
                : verdict.expiresAt().toEpochMilli();
    }

    Credentials credentials() {
        return key.from(client);
    }

    byte[] digest() {
        byte[] known = digest;
        if (known == null) {
            known = Sha256.of(credentials().token());
            digest = known;
        }
        return known;
    }

    /** True for the first caller since the last renewal. Two at the same moment would only renew it twice. */
    boolean claimRenewal() {
        if (renewing) {
            return false;
        }
        renewing = true;
        return true;
    }

    void extend(Mark confirmed) {
        asked = confirmed;
        renewing = false;
    }
}
