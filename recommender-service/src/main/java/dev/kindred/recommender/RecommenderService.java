package dev.kindred.recommender;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.catalog.ItemStore;
import dev.kindred.recommender.catalog.listing.Listings;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.gateway.api.ItemsApi;
import dev.kindred.recommender.gateway.api.ListingsApi;
import dev.kindred.recommender.gateway.api.OperationsApi;
import dev.kindred.recommender.gateway.auth.AuthApis;
import dev.kindred.recommender.gateway.auth.Authenticator;
import dev.kindred.recommender.gateway.auth.ClientAddresses;
import dev.kindred.recommender.gateway.docs.DocsApi;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Gateway;
import dev.kindred.recommender.gateway.http.GatewaySettings;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.DeploymentOptions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Wires the recommender together. */
public final class RecommenderService implements Service {
    private static final int POOL_SIZE = 8;

    private final GatewaySettings gatewaySettings;
    private final RatingRange ratings;
    private final ClientAddresses clientAddresses;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private @Nullable Gateway gateway;

    public RecommenderService(Settings settings, NodeSettings node) {
        gatewaySettings = GatewaySettings.read(settings, node);
        ratings = RatingRange.read(settings);
        clientAddresses = ClientAddresses.read(settings);
    }

    @Override
    public Role role() {
        return Role.RECOMMENDER;
    }

    @Override
    @SuppressWarnings("unused")
    public void start(Node node) {
        Database database = node.database(role());
        database.migrate();
        Sql sql = database.pool(POOL_SIZE);
        Changes changes = new Changes(node.broadcast());
        Authenticator authenticator = new Authenticator(node, clientAddresses);

        List<Api> apis = new ArrayList<>();
        // The router tries routes in order, so the busiest come first.
        apis.add(new ItemsApi(new ItemStore(sql, database.pool(ItemStore.CONNECTIONS), changes)));
        apis.add(new ListingsApi(new Listings(database.pool(Listings.CONNECTIONS), Listings.TIME_LIMIT)));
        apis.addAll(AuthApis.all(node, authenticator));
        apis.add(new OperationsApi(node));
        apis.add(new DocsApi(node.vertx(), apis, gatewaySettings.address()));

        serve(node, new Gateway(gatewaySettings, apis, authenticator::authenticate, node.metrics()));
        requireNonNull(ratings);
        requireNonNull(sql);
        requireNonNull(changes);
    }

    private void serve(Node node, Gateway started) {
        gateway = started;
        DeploymentOptions everyCore =
                new DeploymentOptions().setInstances(Runtime.getRuntime().availableProcessors());
        node.vertx()
                .deployVerticle(() -> new RecommenderVerticle(started), everyCore)
                .await();
        stops.push(() -> started.drain().await());
    }

    /** The table of everything that is served. */
    public List<Route> routes() {
        return gateway == null ? List.of() : gateway.routes();
    }

    @Override
    public OptionalInt httpPort() {
        return gateway == null ? OptionalInt.empty() : gateway.port();
    }

    @Override
    public void stop() {
        while (!stops.isEmpty()) {
            stops.pop().run();
        }
    }
}
