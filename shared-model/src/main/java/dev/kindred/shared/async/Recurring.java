package dev.kindred.shared.async;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A chore on a timer. A turn is left out while the one before is still under way. */
@Internal
public final class Recurring implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Recurring.class);

    private final Vertx vertx;
    private final Supplier<Future<?>> chore;
    private final AtomicBoolean running = new AtomicBoolean();
    private final long timer;

    private Recurring(Vertx vertx, long firstMillis, Duration interval, Supplier<Future<?>> chore) {
        this.vertx = vertx;
        this.chore = chore;
        this.timer = vertx.setPeriodic(firstMillis, interval.toMillis(), id -> takeTurn());
    }

    /** The chore runs on the caller's event loop, if it has one, and must not block. */
    public static Recurring every(Vertx vertx, Duration interval, Supplier<Future<?>> chore) {
        return new Recurring(vertx, interval.toMillis(), interval, chore);
    }

    public static Recurring nowAndEvery(Vertx vertx, Duration interval, Supplier<Future<?>> chore) {
        return new Recurring(vertx, 1, interval, chore);
    }

    /** A database or a service that is away is reported elsewhere. */
    private void takeTurn() {
        if (running.compareAndSet(false, true)) {
            Future.succeededFuture().compose(begun -> chore.get()).onComplete(done -> {
                running.set(false);
                if (done.failed() && !(done.cause() instanceof Problem || done.cause() instanceof TimeoutException)) {
                    LOG.warn("A recurring task failed", done.cause());
                }
            });
        }
    }

    /** Does not wait for a turn that is under way. */
    @Override
    public void close() {
        vertx.cancelTimer(timer);
    }
}
