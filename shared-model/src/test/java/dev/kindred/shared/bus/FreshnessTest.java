package dev.kindred.shared.bus;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FreshnessTest {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final Vertx vertx = Vertx.vertx();
    private final AtomicLong now = new AtomicLong(Long.MAX_VALUE - SECOND);
    private final Freshness freshness = new Freshness(vertx, now::get);
    private final Promise<Void> madeKnown = Promise.promise();

    @AfterEach
    void close() {
        vertx.close().await();
    }

    @Test
    void aProcessOnItsOwnTrustsItsCachesHoweverLongItStoodStill() {
        freshness.renew();
        assertThat(freshness.holds(now.addAndGet(3_600 * SECOND))).isTrue();
    }

    @Test
    void aMemberThatKeepsRunningNeverDropsItsCaches() {
        freshness.watchForPauses(madeKnown::future);
        for (int i = 0; i < 10; i++) {
            freshness.renew();
            assertThat(freshness.holds(now.addAndGet(SECOND))).isTrue();
        }
        assertThat(freshness.losses()).isZero();
    }

    @Test
    void afterAPauseAsLongAsAWritersPatienceItMakesItselfKnownAndOnlyThenDropsItsCaches() {
        freshness.watchForPauses(madeKnown::future);
        freshness.renew();
        assertThat(freshness.holds(now.addAndGet(Topic.USUAL_PATIENCE.toNanos())))
                .isFalse();

        CompletableFuture<Void> restored = freshness.renew();
        assertThat(freshness.renew()).isNotDone();
        assertThat(freshness.holds(now.get())).isFalse();
        assertThat(freshness.losses()).isZero();

        madeKnown.complete();
        assertThat(freshness.losses()).isOne();
        restored.join();
        freshness.renew();
        assertThat(freshness.holds(now.get())).isTrue();
    }

    @Test
    void aLaterLossThatIsMadeGoodFirstDoesNotEndTheWait() {
        freshness.watchForPauses(madeKnown::future);
        now.addAndGet(10 * SECOND);
        freshness.renew();
        freshness.missed();
        assertThat(freshness.renew()).isNotDone();
    }
}
