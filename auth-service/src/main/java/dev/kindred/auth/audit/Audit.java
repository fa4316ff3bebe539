package dev.kindred.auth.audit;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Node;
import io.micrometer.core.instrument.Counter;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.EventBus;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;

/** Counts events, publishes them, and hands them to the log. No request waits for any of that, or fails with it. */
public final class Audit {
    private static final Duration QUIET_PERIOD = Duration.ofMinutes(5);
    private static final int REMEMBERED = 10_000;

    private final EventBus bus;
    private final AuditLog log;
    private final Clock clock;
    private final Map<AuthEvent.Type, Counter> counters = new EnumMap<>(AuthEvent.Type.class);
    private final Cache<AuthEvent, Instant> lastKept =
            Caffeine.newBuilder().maximumSize(REMEMBERED).build();

    public Audit(Node node, AuditLog log) {
        this.bus = node.vertx().eventBus();
        this.log = log;
        this.clock = node.clock();
        for (AuthEvent.Type type : AuthEvent.Type.values()) {
            counters.put(type, node.metrics().counter("kindred.auth.events", "type", type.label()));
        }
    }

    public void record(Event event) {
        keep(count(event), event.isByService());
    }

    /** For what can happen on every request: each is counted, but repeats are published and kept only now and then. */
    public void recordSparingly(Event event) {
        AuthEvent dated = count(event);
        AuthEvent undated = event.at(Instant.EPOCH);
        Instant last = lastKept.getIfPresent(undated);
        if (last == null || dated.time().isAfter(last.plus(QUIET_PERIOD))) {
            lastKept.put(undated, dated.time());
            keep(dated, event.isByService());
        }
    }

    private AuthEvent count(Event event) {
        AuthEvent dated = event.at(clock.instant());
        requireNonNull(counters.get(dated.type())).increment();
        return dated;
    }

    private void keep(AuthEvent event, boolean byService) {
        log.append(event, byService);
        bus.publish(AuthEvent.ADDRESS, Buffer.buffer(Json.write(event)));
    }
}
