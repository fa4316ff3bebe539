package dev.kindred.recommender.gateway.auth;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.gateway.auth.RecentRevocations.Mark;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.KeyCalls.VisitorTokens;
import dev.kindred.shared.auth.TokenPrefix;
import dev.kindred.shared.bus.Bus;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The auth service's verdicts, each kept for at most ten seconds from when it was asked for. Refusals are not kept.
 * A verdict that is used near its end is renewed in the background, in a batch, so a busy caller never waits.
 */
final class VerdictCache {
    private static final long LIFE_MILLIS = 10_000;
    private static final long RENEW_AFTER_MILLIS = 7_500;
    private static final int MAX_CHARACTERS = 48 << 20;
    private static final int ENTRY_OVERHEAD = 400;
    private static final int MAX_ASKING = 10_000;
    private static final int ATTEMPTS = 3;

    private final Vertx vertx;
    private final Bus bus;
    private final Clock clock;
    private final RecentRevocations revocations;
    private final Counter hits;
    private final Counter misses;
    private final Cache<PresentedCredentials, KeptVerdict> entries = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CHARACTERS)
            .weigher((PresentedCredentials key, KeptVerdict entry) -> ENTRY_OVERHEAD
                    + key.text().length()
                    + requireNonNullElse(entry.verdict.result().filter(), "").length()
                    + requireNonNullElse(key.serviceName(), "").length())
            .build();
    private final Map<PresentedCredentials, Future<KeptVerdict>> asking = new ConcurrentHashMap<>();
    private final Renewals renewals;

    VerdictCache(Vertx vertx, Bus bus, Clock clock, RecentRevocations revocations, MeterRegistry metrics) {
        this.vertx = vertx;
        this.bus = bus;
        this.clock = clock;
        this.revocations = revocations;
        this.renewals = new Renewals(vertx, bus, revocations, this::renewed);
        this.hits = metrics.counter("kindred.cache.requests", "cache", "verdict", "result", "hit");
        this.misses = metrics.counter("kindred.cache.requests", "cache", "verdict", "result", "miss");
    }

    @Nullable
    Future<Verdict> cached(PresentedCredentials key) {
        // Quietly, since noting each read costs more than the read. Renewals tell the cache which entries are in use.
        KeptVerdict entry = entries.policy().getIfPresentQuietly(key);
        long now = revocations.millis();
        if (entry == null || !holds(entry, now)) {
            misses.increment();
            return null;
        }
        if (now - entry.asked.millis() > RENEW_AFTER_MILLIS && entry.claimRenewal()) {
            renewals.add(entry);
        }
        hits.increment();
        return entry.verdict;
    }

    /** Completes on the caller's own event loop, whichever one sent the question. */
    Future<Verdict> ask(PresentedCredentials key, ClientAddress client) {
        Context caller = vertx.getOrCreateContext();
        Promise<Verdict> verdict = Promise.promise();
        ask(key, client, ATTEMPTS).onComplete(answer -> caller.runOnContext(back -> verdict.handle(answer)));
        return verdict.future();
    }

    /** A visitor's first request follows at once, so the verdict on their token is kept from the answer that makes them. */
    Future<VisitorTokens> newVisitor(Caller browserKey) {
        if (!bus.isAnswered(KeyCalls.NEW_VERIFIED_VISITOR)) {
            return bus.ask(KeyCalls.NEW_VISITOR, browserKey);
        }
        Mark asked = revocations.mark();
        return bus.ask(KeyCalls.NEW_VERIFIED_VISITOR, browserKey).map(visitor -> {
            PresentedCredentials key =
                    PresentedCredentials.bearer(visitor.tokens().accessToken());
            keep(key, browserKey.client(), asked, visitor.verdict());
            return visitor.tokens();
        });
    }

    void forgetOld() {
        long now = revocations.millis();
        entries.asMap().values().removeIf(entry -> !holds(entry, now));
        revocations.forgetBefore(now - 2 * LIFE_MILLIS);
    }

    private Future<Verdict> ask(PresentedCredentials key, ClientAddress client, int attempts) {
        if (attempts == 0 || asking.size() >= MAX_ASKING) {
            return Future.failedFuture(
                    Problem.unavailable("service_unavailable", "the credentials could not be checked in time"));
        }
        return askOnce(key, client)
                .compose(entry ->
                        isCurrent(entry, revocations.millis()) ? entry.verdict : ask(key, client, attempts - 1));
    }

    private Future<KeptVerdict> askOnce(PresentedCredentials key, ClientAddress client) {
        Promise<KeptVerdict> answer = Promise.promise();
        Future<KeptVerdict> earlier = asking.putIfAbsent(key, answer.future());
        if (earlier != null) {
            return earlier;
        }
        Mark asked = revocations.mark();
        Future.succeededFuture(key.from(client))
                .compose(credentials -> isForKeys(credentials)
                        ? KeyCalls.ask(bus, KeyCalls.VERIFY, credentials)
                        : bus.ask(AuthCalls.VERIFY, credentials))
                .map(verdict -> keep(key, client, asked, verdict))
                .onComplete(kept -> {
                    asking.remove(key);
                    answer.handle(kept);
                });
        return answer.future();
    }

    private boolean isForKeys(Credentials credentials) {
        String token = credentials.token();
        return (TokenPrefix.isPublic(token) || TokenPrefix.SECRET_KEY.marks(token)) && bus.isAnswered(KeyCalls.VERIFY);
    }

    private KeptVerdict keep(PresentedCredentials key, ClientAddress client, Mark asked, Verdict verdict) {
        KeptVerdict entry = new KeptVerdict(key, client, asked, verdict);
        // A ticket's verdict carries the end of the stream, not the earlier end of the time for opening it.
        if (key.carrier() != Carrier.TICKET) {
            entries.put(key, entry);
        }
        return entry;
    }

    private boolean holds(KeptVerdict entry, long now) {
        return clock.millis() < entry.expiresAt && isCurrent(entry, now);
    }

    private boolean isCurrent(KeptVerdict entry, long now) {
        Mark asked = entry.asked;
        return Math.abs(now - asked.millis()) < LIFE_MILLIS && !revocations.revokedSince(asked, entry.grant);
    }

    private void renewed(KeptVerdict entry, Mark asked, Verdict verdict) {
        // A confirmation says nothing of roles, so it must not bring back a verdict from before they changed.
        if (revocations.revokedSince(entry.asked, entry.grant)) {
            return;
        }
        if (verdict.equals(entry.verdict.result()) && entry.equals(entries.getIfPresent(entry.key))) {
            entry.extend(asked);
        } else {
            keep(entry.key, entry.client, asked, verdict);
        }
    }
}
