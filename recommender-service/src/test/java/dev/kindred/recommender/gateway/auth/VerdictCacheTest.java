package dev.kindred.recommender.gateway.auth;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Sha256;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.AuthCalls.Outcome;
import dev.kindred.shared.auth.AuthCalls.Renewed;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.DigestCalls;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Contacts;
import dev.kindred.shared.bus.Location;
import dev.kindred.shared.bus.Messaging;
import dev.kindred.shared.bus.Peer;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The test plays the auth service on a real event bus, so that it decides when each answer arrives. */
class VerdictCacheTest {
    private static final ClientAddress CLIENT = new ClientAddress("192.0.2.1", "192.0.2.1");
    private static final PresentedCredentials ADA = new PresentedCredentials(Carrier.BEARER, "Bearer ada", null);
    private static final PresentedCredentials BOB = new PresentedCredentials(Carrier.BEARER, "Bearer bob", null);
    private static final KeyCalls.VisitorTokens ADAS_TOKENS =
            new KeyCalls.VisitorTokens("ada", "ada", "", "Bearer", 900);

    private final Vertx vertx = Vertx.vertx();
    private final Bus bus =
            new Messaging(vertx, new Contacts(new Location(new Peer("only", "", Set.of()), "", 0), List::of)).bus();
    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2030-01-01T00:00:00Z"));
    private final Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);
    private final RecentRevocations revocations = new RecentRevocations(clock);
    private final VerdictCache cache = new VerdictCache(vertx, bus, clock, revocations, new SimpleMeterRegistry());
    private final BlockingQueue<Promise<Verdict>> questions = new LinkedBlockingQueue<>();

    @AfterEach
    void close() {
        vertx.close().await();
    }

    private void listen() {
        bus.answer(AuthCalls.VERIFY, credentials -> Future.future(questions::add))
                .await();
    }

    private Promise<Verdict> nextQuestion() throws InterruptedException {
        return requireNonNull(questions.poll(1, TimeUnit.MINUTES));
    }

    private Verdict verdict(String grant, int seconds) {
        return new Verdict(Identity.user(grant, Set.of()), now.get().plusSeconds(seconds), grant);
    }

    private void learn(PresentedCredentials credentials, Verdict verdict) throws InterruptedException {
        Future<Verdict> asked = cache.ask(credentials, CLIENT);
        nextQuestion().complete(verdict);
        asked.await();
    }

    private Caller browserKey() {
        return new Caller(verdict("key", 900), CLIENT);
    }

    private KeyCalls.VerifiedVisitor adaAsVisitor() {
        return new KeyCalls.VerifiedVisitor(ADAS_TOKENS, verdict("key", 900));
    }

    private void pass(long millis) {
        now.set(now.get().plusMillis(millis));
    }

    @Test
    void concurrentMissesAskOnce() throws InterruptedException {
        listen();
        List<Future<Verdict>> asked =
                Stream.generate(() -> cache.ask(ADA, CLIENT)).limit(20).toList();
        nextQuestion().complete(verdict("ada", 900));

        assertThat(Future.all(asked).await().<Verdict>list()).containsOnly(verdict("ada", 900));
        assertThat(questions).isEmpty();
    }

    @Test
    void aNewVisitorsVerdictIsKeptLikeOneThatWasAskedFor() {
        bus.answer(KeyCalls.NEW_VERIFIED_VISITOR, key -> Future.succeededFuture(adaAsVisitor()))
                .await();

        assertThat(cache.newVisitor(browserKey()).await()).isEqualTo(ADAS_TOKENS);

        assertThat(requireNonNull(cache.cached(ADA)).result()).isEqualTo(verdict("key", 900));
        pass(10_000);
        assertThat(cache.cached(ADA)).isNull();
    }

    @Test
    void aKeyThatIsRevokedWhileItMakesAVisitorLeavesNoVerdict() {
        bus.answer(KeyCalls.NEW_VERIFIED_VISITOR, key -> {
                    revocations.revoke(Set.of("key"));
                    return Future.succeededFuture(adaAsVisitor());
                })
                .await();

        cache.newVisitor(browserKey()).await();

        assertThat(cache.cached(ADA)).isNull();
    }

    @Test
    void anAuthServiceOfAnEarlierReleaseStillMakesVisitors() {
        bus.answer(KeyCalls.NEW_VISITOR, key -> Future.succeededFuture(ADAS_TOKENS))
                .await();

        assertThat(cache.newVisitor(browserKey()).await()).isEqualTo(ADAS_TOKENS);
        assertThat(cache.cached(ADA)).isNull();
    }

    @Test
    void aVerdictLastsTenSecondsAndNeverPastItsToken() throws InterruptedException {
        listen();
        learn(ADA, verdict("ada", 900));
        learn(BOB, verdict("bob", 3));

        pass(2_999);
        assertThat(cache.cached(BOB)).isNotNull();
        pass(1);
        assertThat(cache.cached(BOB)).isNull();
        pass(6_999);
        assertThat(cache.cached(ADA)).isNotNull();
        pass(1);
        assertThat(cache.cached(ADA)).isNull();
    }

    @Test
    void aRevocationEvictsOnlyItsGrantAndMissedNewsEvictsAll() throws InterruptedException {
        listen();
        learn(ADA, verdict("ada", 900));
        learn(BOB, verdict("bob", 900));

        revocations.revoke(Set.of("ada"));
        assertThat(cache.cached(ADA)).isNull();
        assertThat(cache.cached(BOB)).isNotNull();
        revocations.revokeAll();
        assertThat(cache.cached(BOB)).isNull();
    }

    @Test
    void aVerdictThatARevocationOvertookIsNeitherUsedNorKept() throws InterruptedException {
        listen();
        cache.ask(ADA, CLIENT);
        Promise<Verdict> slow = nextQuestion();
        revocations.revoke(Set.of("ada"));
        Future<Verdict> later = cache.ask(ADA, CLIENT);

        slow.complete(verdict("ada", 900));
        nextQuestion().fail(new Problem(401, "token_revoked", "revoked"));

        await().until(() -> {
            Optional.ofNullable(questions.poll())
                    .ifPresent(again -> again.fail(new Problem(401, "token_revoked", "revoked")));
            return later.isComplete();
        });
        assertThat(later.cause()).hasMessage("revoked");
        assertThat(cache.cached(ADA)).isNull();
    }

    @Test
    void aVerdictInUseIsRenewedBeforeItRunsOutUnlessItIsRefused() throws InterruptedException {
        listen();
        Verdict renewed = verdict("ada", 901);
        bus.answer(
                        AuthCalls.RENEW,
                        renewal -> Future.succeededFuture(new Renewed(renewal.credentials().stream()
                                .map(credentials ->
                                        new Outcome(credentials.token().equals("ada") ? renewed : null))
                                .toList())))
                .await();
        learn(ADA, verdict("ada", 900));
        learn(BOB, verdict("bob", 900));

        pass(8_000);
        assertThat(cache.cached(BOB)).isNotNull();
        await().until(() -> requireNonNull(cache.cached(ADA)).result().equals(renewed));
        pass(4_000);

        assertThat(cache.cached(ADA)).isNotNull();
        assertThat(cache.cached(BOB)).isNull();
        assertThat(questions).isEmpty();
    }

    @Test
    void aUsersVerdictIsConfirmedByItsDigestAndVerifiedAgainOnlyIfThatFails() throws InterruptedException {
        listen();
        List<String> verified = new CopyOnWriteArrayList<>();
        bus.answer(DigestCalls.CONFIRM, question -> {
                    assertThat(question.digests()).startsWith(Sha256.of("ada"));
                    return Future.succeededFuture(new DigestCalls.Answer(new byte[] {1}));
                })
                .await();
        Verdict promoted = new Verdict(Identity.user("bob", Set.of("admin")), null, "bob");
        bus.answer(AuthCalls.RENEW, renewal -> {
                    renewal.credentials().forEach(credentials -> verified.add(credentials.token()));
                    return Future.succeededFuture(new Renewed(List.of(new Outcome(promoted))));
                })
                .await();
        learn(ADA, verdict("ada", 900));
        learn(BOB, verdict("bob", 900));

        pass(8_000);
        // On the event loop, so that the batch's timer cannot fire between the two.
        vertx.runOnContext(turn -> Stream.of(ADA, BOB).forEach(cache::cached));
        await().until(() -> !verified.isEmpty());
        await().until(() -> requireNonNull(cache.cached(BOB)).result().equals(promoted));
        pass(4_000);

        assertThat(cache.cached(ADA)).isNotNull();
        assertThat(verified).containsExactly("bob");
        assertThat(questions).isEmpty();
    }

    @Test
    void aConfirmationDoesNotBringBackAVerdictThatWasRevokedWhileItWaitedForItsBatch() throws InterruptedException {
        listen();
        bus.answer(DigestCalls.CONFIRM, question -> Future.succeededFuture(new DigestCalls.Answer(new byte[] {1})))
                .await();
        Promise<Void> settled = Promise.promise();
        bus.answer(AuthCalls.RENEW, renewal -> {
                    settled.complete();
                    return Future.succeededFuture(new Renewed(List.of(new Outcome(null))));
                })
                .await();
        learn(ADA, verdict("ada", 900));
        learn(BOB, verdict("bob", 900));

        pass(8_000);
        vertx.runOnContext(turn -> {
            Stream.of(ADA, BOB).forEach(cache::cached);
            revocations.revoke(Set.of("ada"));
        });
        settled.future().await();

        assertThat(cache.cached(ADA)).isNull();
    }

    @Test
    void noAnswerIsA503() {
        assertThatThrownBy(() -> cache.ask(ADA, CLIENT).await())
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.status()).isEqualTo(503));
    }
}
