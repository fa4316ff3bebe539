package dev.kindred.shared.startup;

import static java.util.Objects.requireNonNull;

import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.bus.Bus;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running process: its parts are started in order, and stopped in the opposite one. */
public final class Server implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Server.class);
    private static final long CLOSE_TIMEOUT_SECONDS = 10;

    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final NodeSettings settings;
    private final List<Service> services;
    private @Nullable Node node;
    private volatile boolean serving;

    public Server(NodeSettings settings, List<Service> services) {
        this.settings = settings;
        this.services = List.copyOf(services);
        parts.push(settings.data());
    }

    /** Makes something that was started for this server stop with it. */
    public synchronized <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    public synchronized void start(DatabaseUrl databaseUrl, Clock clock) {
        List<String> secrets =
                settings.secrets().orElseGet(() -> List.of(settings.data().secret("secret")));
        Cluster cluster = own(Cluster.join(
                settings.cluster(), services.stream().map(Service::role).collect(Collectors.toSet())));
        Vertx vertx = cluster.startVertx();
        own(() -> vertx.close().await(CLOSE_TIMEOUT_SECONDS, TimeUnit.SECONDS));
        Bus bus = new Bus(vertx.eventBus());
        Broadcast broadcast = new Broadcast(vertx, bus, cluster.self(), cluster::peers);
        broadcast.start().await();
        Health health = new Health();
        health.require("serving", () -> serving);
        node = new Node(settings, vertx, cluster, bus, broadcast, databaseUrl, secrets, metrics(), health, clock);
        for (Service service : services) {
            own(service::stop);
            service.start(node);
        }
        if (settings.data().isClaimed()) {
            settings.data().write(DataDirectory.SERVER_URL, url());
        }
        serving = true;
    }

    public Node node() {
        return requireNonNull(node, "the server has not started");
    }

    /** Where a client on this machine reaches the server. */
    public String url() {
        int port = services.stream()
                .flatMapToInt(service -> service.httpPort().stream())
                .findFirst()
                .orElse(settings.port());
        String host = Set.of("0.0.0.0", "::").contains(settings.host()) ? "127.0.0.1" : settings.host();
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + port
                + settings.address().prefix();
    }

    private static PrometheusMeterRegistry metrics() {
        PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Stream.of(new JvmMemoryMetrics(), new JvmThreadMetrics(), new ProcessorMetrics(), new UptimeMetrics())
                .forEach(binder -> binder.bindTo(metrics));
        return metrics;
    }

    @Override
    public synchronized void close() {
        if (serving) {
            serving = false;
            parts.push(() -> Thread.sleep(settings.drainDelay().toMillis()));
        }
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the server did not stop cleanly: {}", e.toString());
            }
        }
    }
}
