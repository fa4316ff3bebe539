package dev.kindred.recommender.gateway.http;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.LongStream;

/** One route's latency histograms, one for each status that it has answered with. */
final class RouteMetrics {
    private static final int STATUSES = 600;
    private static final Duration[] BUCKETS = LongStream.of(
                    100, 250, 500, 1_000, 2_500, 5_000, 10_000, 25_000, 50_000, 100_000, 250_000, 1_000_000, 5_000_000)
            .mapToObj(micros -> Duration.of(micros, ChronoUnit.MICROS))
            .toArray(Duration[]::new);

    private final MeterRegistry registry;
    private final Route route;
    private final AtomicReferenceArray<Timer> byStatus = new AtomicReferenceArray<>(STATUSES);

    RouteMetrics(MeterRegistry registry, Route route) {
        this.registry = registry;
        this.route = route;
    }

    void record(int status, long nanos) {
        Timer timer = byStatus.get(status);
        if (timer == null) {
            timer = Timer.builder("kindred.http.requests")
                    .description("Time from a request's arrival to its response")
                    .tags("method", route.method().name(), "route", route.path(), "status", Integer.toString(status))
                    .serviceLevelObjectives(BUCKETS)
                    .register(registry);
            byStatus.set(status, timer);
        }
        timer.record(nanos, TimeUnit.NANOSECONDS);
    }
}
