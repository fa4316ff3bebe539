package dev.kindred.recommender.gateway.auth;

import dev.kindred.shared.async.SteadyClock;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.ClientAddress;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The credentials of open streams. One sweep serves them all, so a stream costs a set entry and no timer. They are
 * also verified again now and then, for the revocation that is never announced because its author died.
 */
final class Watches {
    private static final long RECHECK_MILLIS = 30_000;
    private static final int RECHECKS_PER_SWEEP = 1_000;

    private final VerdictCache verdicts;
    private final Clock clock;
    private final SteadyClock steady;
    private final Set<Watch> open = ConcurrentHashMap.newKeySet();

    Watches(VerdictCache verdicts, Clock clock) {
        this.verdicts = verdicts;
        this.clock = clock;
        this.steady = SteadyClock.of(clock);
    }

    Watch add(
            PresentedCredentials credentials, ClientAddress client, Verdict verdict, Context context, Runnable onEnd) {
        Watch watch = new Watch(open, credentials.admitted(), client, verdict, context, onEnd);
        open.add(watch);
        // A revocation may have come between the verdict and now.
        recheck(watch);
        return watch;
    }

    void revoke(Set<String> grants) {
        open.stream().filter(watch -> grants.contains(watch.verdict.grant())).forEach(Watch::end);
    }

    void revokeAll() {
        open.forEach(Watch::end);
    }

    void sweep() {
        Instant now = clock.instant();
        long dueBefore = steady.millis() - RECHECK_MILLIS;
        int rechecks = 0;
        for (Watch watch : open) {
            Instant expiry = watch.verdict.expiresAt();
            if (expiry != null && !now.isBefore(expiry)) {
                watch.end();
            } else if (watch.checkedAt < dueBefore && rechecks < RECHECKS_PER_SWEEP) {
                rechecks++;
                recheck(watch);
            }
        }
    }

    private void recheck(Watch watch) {
        watch.checkedAt = steady.millis();
        Future<Verdict> cached = verdicts.cached(watch.credentials);
        Future<Verdict> current = cached != null ? cached : verdicts.ask(watch.credentials, watch.client);
        current.onComplete(checked -> {
            if (checked.failed()
                    || !checked.result().identity().equals(watch.verdict.identity())
                    || !Objects.equals(checked.result().filter(), watch.verdict.filter())) {
                watch.end();
            }
        });
    }
}
