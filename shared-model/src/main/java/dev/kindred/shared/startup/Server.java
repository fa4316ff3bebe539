package dev.kindred.shared.startup;

import static java.util.Objects.requireNonNull;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Vault;
import dev.kindred.shared.bus.Contacts;
import dev.kindred.shared.bus.Messaging;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.database.DatabaseLink;
import dev.kindred.shared.database.Fault;
import dev.kindred.shared.observability.ContactChecks;
import dev.kindred.shared.observability.ProcessMeters;
import dev.kindred.shared.observability.StatusServer;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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
    private final AtomicReference<@Nullable Thread> starter = new AtomicReference<>();
    private final PrometheusMeterRegistry metrics = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Health health = new Health(metrics);
    private @Nullable Node node;
    private OptionalInt statusPort = OptionalInt.empty();
    private volatile boolean serving;
    private volatile boolean closing;

    public Server(NodeSettings settings, List<Service> services) {
        this.settings = settings;
        this.services = List.copyOf(services);
        parts.push(settings.data());
    }

    /** For the one server that a process exists for: a signal stops it in good order, and no log line is lost. */
    public void closeAtExit() {
        settings.logging().apply();
        Runnable stop = () -> {
            close();
            LOG.info("Stopped");
            Logging.stop();
        };
        Runtime.getRuntime().addShutdownHook(new Thread(stop, "kindred-stop"));
    }

    /** Makes something that was started for this server stop with it. */
    public synchronized <T extends AutoCloseable> T own(T part) {
        parts.push(part);
        return part;
    }

    /** May take as long as a first build does; {@link #close} cuts it short. */
    public synchronized void start(DatabaseUrl databaseUrl, Clock clock) {
        start(() -> databaseUrl, clock);
    }

    /** @param database may take its time to start one, as health is answered meanwhile */
    @Internal
    public synchronized void start(Supplier<DatabaseUrl> database, Clock clock) {
        starter.set(Thread.currentThread());
        try {
            if (!closing) {
                startParts(database, clock);
            }
        } catch (Exception e) {
            // Vert.x throws InterruptedException without declaring it.
            if (!closing) {
                throw e;
            }
        } finally {
            starter.set(null);
        }
        if (closing) {
            throw new StartupFailure("stopped before it was ready");
        }
    }

    private void startParts(Supplier<DatabaseUrl> database, Clock clock) {
        List<String> secrets =
                settings.secrets().orElseGet(() -> List.of(settings.data().secret("secret")));
        Set<Role> roles = services.stream().map(Service::role).collect(Collectors.toSet());
        Cluster cluster = own(Cluster.join(settings.cluster(), roles, new Vault(secrets), memberAttributes()));
        Contacts contacts = cluster.newContacts();
        Vertx vertx = cluster.startVertx(
                contacts,
                settings.traces()
                        .map(traces -> own(new Tracing(traces, cluster.self())).tracer()));
        own(() -> vertx.close().await(CLOSE_TIMEOUT_SECONDS, TimeUnit.SECONDS));
        health.requireForLife("cluster", cluster::isRunning);
        StatusServer status = new StatusServer(vertx, settings, health);
        if (!roles.contains(Role.RECOMMENDER) || services.stream().anyMatch(HttpService.class::isInstance)) {
            statusPort = OptionalInt.of(status.listen());
        }
        health.doing("starting the database");
        DatabaseUrl databaseUrl = database.get();
        health.doing("starting");
        Messaging messaging = new Messaging(vertx, contacts);
        own(messaging::leave);
        messaging.start();
        node = new Node(settings, vertx, cluster, messaging, databaseUrl, secrets, metrics, health, clock);
        startServices(node, status);
    }

    private Map<String, String> memberAttributes() {
        Map<String, String> attributes = new HashMap<>();
        for (Service service : services) {
            if (service instanceof Advertiser advertiser) {
                attributes.putAll(advertiser.memberAttributes());
            }
        }
        return attributes;
    }

    private void startServices(Node started, StatusServer status) {
        DatabaseLink database = DatabaseLink.of(started.vertx(), started.databaseUrl());
        health.showFault("database", () -> database.health().fault().map(Fault::detail));
        own(database.watch());
        ContactChecks contacts = own(new ContactChecks(started));
        ProcessMeters.register(started);
        status.offerMetrics(started);
        for (Service service : services) {
            if (service instanceof HttpService http) {
                http.whenListening(status::makeWay);
            }
            health.doing("starting");
            own(service::stop);
            service.start(started);
        }
        own(started.messaging()::withdraw);
        started.messaging().invite();
        contacts.begin();
        if (settings.data().isClaimed()) {
            settings.data().write(DataDirectory.SERVER_URL, url());
        }
        serving = true;
        health.serving();
    }

    public Node node() {
        return requireNonNull(node, "the server has not started");
    }

    /** Where a client on this machine reaches the server. */
    public String url() {
        int port = services.stream()
                .flatMapToInt(service -> service.httpPort().stream())
                .findFirst()
                .orElse(statusPort.orElse(settings.port()));
        return settings.localUrl(port);
    }

    @Override
    public void close() {
        closing = true;
        Thread starting = starter.getAndSet(null);
        if (starting != null) {
            starting.interrupt();
        }
        stopParts();
    }

    private synchronized void stopParts() {
        // The starter may get here first, still interrupted, and every part must be waited for.
        boolean interrupted = Thread.interrupted();
        if (serving) {
            serving = false;
            health.doing("stopping");
            // No load balancer sends requests to a builder.
            if (!services.stream().allMatch(service -> service.role() == Role.BUILDER)) {
                parts.push(() -> Thread.sleep(settings.drainDelay().toMillis()));
            }
        }
        while (!parts.isEmpty()) {
            try {
                parts.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the server did not stop cleanly: {}", e.toString());
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
