package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Problem;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds what unanswered requests hold: their number, and the bytes of their bodies. A request that is answered from a
 * cache never waits, and so is never counted. Reads and writes have a limit each, so that neither can starve the other.
 */
final class Admission {
    /** The waiting requests of one kind. */
    static final class Lane {
        private final int capacity;
        private final AtomicInteger waiting = new AtomicInteger();

        private Lane(int capacity) {
            this.capacity = capacity;
        }

        boolean isFull() {
            return waiting.get() >= capacity;
        }

        void occupyUntil(Future<?> answered) {
            waiting.incrementAndGet();
            answered.onComplete(done -> waiting.decrementAndGet());
        }
    }

    private final Lane reads;
    private final Lane writes;
    private final Lane operations;
    private final long maxBodyBytes;
    private final AtomicLong bodyBytes = new AtomicLong();
    private final Counter refusals;

    Admission(GatewaySettings settings, MeterRegistry metrics) {
        reads = lane("read", settings, metrics);
        writes = lane("write", settings, metrics);
        operations = lane("operations", settings, metrics);
        maxBodyBytes = settings.maxBodyBytes();
        refusals = Counter.builder("kindred.http.shed")
                .description("Requests refused because too many requests or body bytes were waiting")
                .register(metrics);
        Gauge.builder("kindred.http.body.bytes", bodyBytes::get)
                .description("Bytes of JSON bodies whose requests are not answered yet")
                .register(metrics);
    }

    private static Lane lane(String name, GatewaySettings settings, MeterRegistry metrics) {
        Lane lane = new Lane(settings.maxRequests());
        Gauge.builder("kindred.http.waiting", lane.waiting::get)
                .description("Requests that are not answered yet")
                .tag("kind", name)
                .register(metrics);
        return lane;
    }

    /** An overloaded instance must still be able to say so, and must not be taken for dead. */
    Lane laneOf(Route route) {
        if (route.path().startsWith("/health/") || route.path().equals("/metrics")) {
            return operations;
        }
        return route.method().equals(HttpMethod.GET) ? reads : writes;
    }

    /** Whether there was room. If so, the bytes must be released. */
    boolean reserve(int bytes) {
        if (bodyBytes.addAndGet(bytes) <= maxBodyBytes) {
            return true;
        }
        release(bytes);
        return false;
    }

    void release(long bytes) {
        bodyBytes.addAndGet(-bytes);
    }

    Problem refusal() {
        refusals.increment();
        return Problem.unavailable("overloaded", "too many requests are waiting; try again shortly");
    }
}
