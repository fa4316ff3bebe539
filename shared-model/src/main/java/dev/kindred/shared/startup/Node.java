package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Role;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.vertx.core.Vertx;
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
        Bus bus,
        Broadcast broadcast,
        DatabaseUrl databaseUrl,
        List<String> secrets,
        PrometheusMeterRegistry metrics,
        Health health,
        Clock clock) {

    public Database database(Role owner) {
        return new Database(vertx, databaseUrl, owner);
    }

    @Override
    public String toString() {
        return "Node " + cluster.self().id();
    }
}
