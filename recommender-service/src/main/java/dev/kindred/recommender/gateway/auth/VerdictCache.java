package dev.kindred.recommender.gateway.auth;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.gateway.auth.RecentRevocations.Mark;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Renewal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.TokenPrefix;
import dev.kindred.shared.bus.Bus;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The auth service's verdicts, each kept for at most ten seconds from when it was asked for. Refusals are not kept.
 * A verdict that is used near its end is renewed in the background, in a batch, so a busy caller never waits.
 */
final class VerdictCache {
    private static final long LIFE_MILLIS = 10_000;
    private static final long RENEW_AFTER_MILLIS = 7_500;
    private static final long RENEWAL_DELAY_MILLIS = 10;
    private static final int RENEWAL_BATCH = 256;
    private static final int MAX_CHARACTERS = 48 << 20;
    private static final int ENTRY_OVERHEAD = 400;
    private static final int MAX_ASKING = 10_000;
    private static final int ATTEMPTS = 3;

    private record Entry(
            PresentedCredentials key,
            ClientAddress client,
            Mark asked,
            Future<Verdict> verdict,
            String grant,
            long until,
            AtomicBoolean renewing) {}

    private final Vertx vertx;
    private final Bus bus;
    private final Clock clock;
    private final RecentRevocations revocations;
    private final Counter hits;
    private final Counter misses;
    private final Cache<PresentedCredentials, Entry> entries = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_CHARACTERS)
            .weigher((PresentedCredentials key, Entry entry) -> ENTRY_OVERHEAD
                    + key.text().length()
                    + requireNonNullElse(key.serviceName(), "").length())
            .build();
    private final Map<PresentedCredentials, Future<Entry>> asking = new ConcurrentHashMap<>();
    private List<Entry> due = new ArrayList<>();

    VerdictCache(Vertx vertx, Bus bus, Clock clock, RecentRevocations revocations, MeterRegistry metrics) {
        this.vertx = vertx;
        this.bus = bus;
        this.clock = clock;
        this.revocations = revocations;
        this.hits = metrics.counter("kindred.cache.requests", "cache", "verdict", "result", "hit");
        this.misses = metrics.counter("kindred.cache.requests", "cache", "verdict", "result", "miss");
    }

    @Nullable
    Future<Verdict> cached(PresentedCredentials key) {
        // Quietly, since noting each read costs more than the read. Renewals tell the cache which entries are in use.
        Entry entry = entries.policy().getIfPresentQuietly(key);
        long now = clock.millis();
        if (entry == null || !holds(entry, now)) {
            misses.increment();
            return null;
        }
        if (now - entry.asked().millis() > RENEW_AFTER_MILLIS
                && entry.renewing().compareAndSet(false, true)) {
            renewSoon(entry);
        }
        hits.increment();
        return entry.verdict();
    }

    /** Completes on the caller's own event loop, whichever one sent the question. */
    Future<Verdict> ask(PresentedCredentials key, ClientAddress client) {
        Context caller = vertx.getOrCreateContext();
        Promise<Verdict> verdict = Promise.promise();
        ask(key, client, ATTEMPTS).onComplete(answer -> caller.runOnContext(back -> verdict.handle(answer)));
        return verdict.future();
    }

    void forgetOld() {
        long now = clock.millis();
        entries.asMap().values().removeIf(entry -> !holds(entry, now));
        revocations.forgetBefore(now - 2 * LIFE_MILLIS);
    }

    private Future<Verdict> ask(PresentedCredentials key, ClientAddress client, int attempts) {
        if (attempts == 0 || asking.size() >= MAX_ASKING) {
            return Future.failedFuture(
                    Problem.unavailable("service_unavailable", "the credentials could not be checked in time"));
        }
        return askOnce(key, client)
                .compose(entry -> isCurrent(entry, clock.millis()) ? entry.verdict() : ask(key, client, attempts - 1));
    }

    private Future<Entry> askOnce(PresentedCredentials key, ClientAddress client) {
        Promise<Entry> answer = Promise.promise();
        Future<Entry> earlier = asking.putIfAbsent(key, answer.future());
        if (earlier != null) {
            return earlier;
        }
        Mark asked = revocations.mark();
        Future.succeededFuture(key.from(client))
                .compose(credentials ->
                        bus.ask(isForKeys(credentials) ? KeyCalls.VERIFY : AuthCalls.VERIFY, credentials))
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

    private Entry keep(PresentedCredentials key, ClientAddress client, Mark asked, Verdict verdict) {
        long until = verdict.expiresAt() == null
                ? Long.MAX_VALUE
                : verdict.expiresAt().toEpochMilli();
        Entry entry = new Entry(
                key, client, asked, Future.succeededFuture(verdict), verdict.grant(), until, new AtomicBoolean());
        // A ticket's verdict carries the end of the stream, not the earlier end of the time for opening it.
        if (key.carrier() != Carrier.TICKET) {
            entries.put(key, entry);
        }
        return entry;
    }

    private boolean holds(Entry entry, long now) {
        return now < entry.until() && isCurrent(entry, now);
    }

    private boolean isCurrent(Entry entry, long now) {
        return Math.abs(now - entry.asked().millis()) < LIFE_MILLIS
                && !revocations.revokedSince(entry.asked(), entry.grant());
    }

    private synchronized void renewSoon(Entry entry) {
        due.add(entry);
        if (due.size() == 1) {
            vertx.setTimer(RENEWAL_DELAY_MILLIS, timer -> renew(takeDue()));
        } else if (due.size() == RENEWAL_BATCH) {
            renew(takeDue());
        }
    }

    private synchronized List<Entry> takeDue() {
        List<Entry> batch = due;
        due = new ArrayList<>();
        return batch;
    }

    /** What is not renewed runs out, and is then asked for alone. */
    private void renew(List<Entry> batch) {
        if (batch.isEmpty()) {
            return;
        }
        Mark asked = revocations.mark();
        List<Credentials> credentials =
                batch.stream().map(entry -> entry.key().from(entry.client())).toList();
        bus.ask(AuthCalls.RENEW, new Renewal(credentials)).onSuccess(renewed -> {
            for (int i = 0; i < batch.size(); i++) {
                Verdict verdict = renewed.outcomes().get(i).verdict();
                if (verdict != null) {
                    keep(batch.get(i).key(), batch.get(i).client(), asked, verdict);
                }
            }
        });
    }
}
