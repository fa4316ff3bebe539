package dev.kindred.shared.bus;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Whether this instance's caches can be trusted. They cannot after it has missed news, nor after it stood still for so
 * long that a writer may have stopped waiting for it. Requests then wait until the caches have been dropped.
 *
 * <p>Trust is a lease that a timer renews. After a pause it has simply run out, so even the first request, which may
 * well be handled before any timer or message, finds that out from one comparison.
 */
public final class Freshness {
    static final long RENEW_MILLIS = 100;

    private static final Logger LOG = LoggerFactory.getLogger(Freshness.class);
    /** Shorter than any writer's patience. */
    private static final long LEASE_NANOS = Topic.USUAL_PATIENCE.toNanos() * 3 / 4;

    private static final long FOR_EVER_NANOS = Long.MAX_VALUE / 2;
    /** A cache that cannot be brought up to date in this time, because the database is away, serves as it is. */
    private static final long DROP_SECONDS = 5;

    private final Vertx vertx;
    private final LongSupplier nanos;
    private final List<Supplier<Future<?>>> drops = new CopyOnWriteArrayList<>();
    private final LongAdder losses = new LongAdder();
    private volatile long trustedUntil;
    private long renewedAt;
    private @Nullable Supplier<Future<?>> reconnect;
    private CompletableFuture<Void> restoring = CompletableFuture.completedFuture(null);

    Freshness(Vertx vertx, LongSupplier nanos) {
        this.vertx = vertx;
        this.nanos = nanos;
        trustedUntil = nanos.getAsLong();
    }

    /** @param now from {@link System#nanoTime}; if this is false, wait for {@link #restored} */
    public boolean holds(long now) {
        return now - trustedUntil < 0;
    }

    /** Completes, on the caller's event loop, once nothing that was cached before the last loss can be served. */
    public Future<Void> restored() {
        CompletableFuture<Void> awaited = renew();
        return awaited.isDone()
                ? Future.succeededFuture()
                : Future.fromCompletionStage(awaited, vertx.getOrCreateContext());
    }

    /** The drop may be called on any thread, and must not block. Requests wait for its future. */
    public void onLoss(Supplier<Future<?>> drop) {
        drops.add(drop);
    }

    /** How often the caches were dropped. */
    public long losses() {
        return losses.sum();
    }

    /** @param makeKnown makes the other instances wait for this one again */
    synchronized void watchForPauses(Supplier<Future<?>> makeKnown) {
        reconnect = makeKnown;
        renewedAt = nanos.getAsLong();
        trustedUntil = renewedAt;
    }

    void missed() {
        dropAll(suspend());
    }

    CompletableFuture<Void> renew() {
        CompletableFuture<Void> round;
        Supplier<Future<?>> makeKnown;
        synchronized (this) {
            long now = nanos.getAsLong();
            long gap = now - renewedAt;
            renewedAt = now;
            makeKnown = reconnect;
            if (makeKnown == null || gap < LEASE_NANOS) {
                if (restoring.isDone()) {
                    trustedUntil = now + (makeKnown == null ? FOR_EVER_NANOS : LEASE_NANOS);
                }
                return restoring;
            }
            LOG.warn("This process stood still for {} ms, and drops its caches", TimeUnit.NANOSECONDS.toMillis(gap));
            round = suspend();
        }
        // In this order, a write either waits for this instance or was committed before the drop.
        makeKnown.get().onComplete(known -> dropAll(round));
        synchronized (this) {
            return restoring;
        }
    }

    private synchronized CompletableFuture<Void> suspend() {
        CompletableFuture<Void> round = new CompletableFuture<>();
        restoring = CompletableFuture.allOf(restoring, round);
        trustedUntil = nanos.getAsLong() - LEASE_NANOS;
        return round;
    }

    private void dropAll(CompletableFuture<Void> round) {
        losses.increment();
        List<Future<Object>> dropped = drops.stream()
                .map(drop ->
                        Future.succeededFuture().compose(begun -> drop.get().mapEmpty()))
                .toList();
        long timer = vertx.setTimer(TimeUnit.SECONDS.toMillis(DROP_SECONDS), id -> round.complete(null));
        Future.join(dropped).onComplete(done -> {
            vertx.cancelTimer(timer);
            round.complete(null);
        });
    }
}
