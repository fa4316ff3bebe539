package dev.kindred.shared.startup;

import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.bus.Freshness;
import dev.kindred.shared.bus.Role;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The health checks and meters that every process has, whichever services it runs. */
final class Vitals {
    private static final Logger LOG = LoggerFactory.getLogger(Vitals.class);
    private static final long PROBE_MILLIS = 1_000;
    private static final long PROBE_TIMEOUT_MILLIS = 5_000;

    private final Sql probe;
    private volatile boolean databaseAnswers = true;
    private Future<?> probing = Future.succeededFuture();

    private Vitals(Sql probe) {
        this.probe = probe;
    }

    /** Returns what stops the watch. */
    static AutoCloseable watch(Node node) {
        Role anyRole = node.cluster().self().roles().iterator().next();
        Vitals vitals = new Vitals(node.database(anyRole).pipeline(1));
        node.health().show("database", () -> vitals.databaseAnswers);
        node.health().show("auth", () -> node.bus().isAnswered(AuthCalls.VERIFY));
        node.health().requireForLife("cluster", node.cluster()::isRunning);
        measure(node);
        long timer = node.vertx().setPeriodic(PROBE_MILLIS, id -> vitals.probeDatabase());
        return () -> node.vertx().cancelTimer(timer);
    }

    private static void measure(Node node) {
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

    private void probeDatabase() {
        if (probing.isComplete()) {
            probing = probe.run("SELECT 1", Tuple.tuple(), PROBE_TIMEOUT_MILLIS)
                    .onComplete(probed -> note(probed.succeeded()));
        }
    }

    private void note(boolean answers) {
        if (answers && !databaseAnswers) {
            LOG.info("PostgreSQL answers again");
        } else if (!answers && databaseAnswers) {
            LOG.warn("PostgreSQL does not answer");
        }
        databaseAnswers = answers;
    }
}
