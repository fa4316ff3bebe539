package dev.kindred.shared.observability;

import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Freshness;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import java.util.stream.Stream;

/** The meters that every process has, whichever services it runs. */
@Internal
public final class ProcessMeters {
    private ProcessMeters() {}

    public static void register(Node node) {
        MeterRegistry metrics = node.metrics();
        Stream.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics(), new UptimeMetrics())
                .forEach(binder -> binder.bindTo(metrics));
        for (Role role : Role.values()) {
            Gauge.builder(
                            "kindred.cluster.members",
                            () -> node.cluster().peers().stream()
                                    .filter(peer -> peer.roles().contains(role))
                                    .count())
                    .description("Members that run a service, as this one sees them")
                    .tag("role", role.label())
                    .register(metrics);
        }
        Gauge.builder("kindred.cluster.silent", node.messaging()::silentPeers)
                .description("Members that do not answer this one on the event bus")
                .register(metrics);
        FunctionCounter.builder("kindred.cache.drops", node.freshness(), Freshness::losses)
                .description("Times that all caches were dropped because news may have been missed")
                .register(metrics);
    }
}
