package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Vault;
import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Freshness;
import dev.kindred.shared.bus.Messaging;
import dev.kindred.shared.bus.Role;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.time.Clock;
import java.util.List;

/**
 * What a process offers the services that it runs.
 *
 * @param secrets the first signs; all verify
 */
public record Node(
        NodeSettings settings,
        Vertx vertx,
        Cluster cluster,
        Messaging messaging,
        DatabaseUrl databaseUrl,
        List<String> secrets,
        PrometheusMeterRegistry metrics,
        Health health,
        Clock clock) {

    public static final String METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    public Bus bus() {
        return messaging.bus();
    }

    public Broadcast broadcast() {
        return messaging.broadcast();
    }

    public Freshness freshness() {
        return messaging.freshness();
    }

    public Database database(Role owner) {
        return new Database(vertx, databaseUrl, owner, health::doing);
    }

    /** Encrypts with the secrets, for a service that must not hold them itself. */
    @Internal
    public Vault vault() {
        return new Vault(secrets);
    }

    /** The metrics as Prometheus reads them. */
    public Future<Buffer> scrape() {
        return vertx.executeBlocking(() -> Buffer.buffer(metrics.scrape()), false);
    }

    @Override
    public String toString() {
        return "Node " + cluster.self().id();
    }
}
