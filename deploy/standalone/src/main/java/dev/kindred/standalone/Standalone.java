package dev.kindred.standalone;

import dev.kindred.auth.AuthService;
import dev.kindred.recommender.BuilderService;
import dev.kindred.recommender.RecommenderService;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.DatabaseUrl;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Server;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.cli.ApiClient;
import dev.kindred.standalone.cli.ServerOptions;
import dev.kindred.standalone.demo.DemoLoader;
import dev.kindred.standalone.postgres.EmbeddedPostgres;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The chosen services in one process, with the embedded database unless the settings name another. */
public final class Standalone implements AutoCloseable {
    private final NodeSettings node;
    private final List<Service> services = new ArrayList<>();
    private final Server server;
    private @Nullable EmbeddedPostgres embedded;

    /** Reads and checks the settings; starts nothing. */
    public Standalone(Settings settings, Set<Role> roles) {
        node = NodeSettings.read(settings, roles);
        // Auth starts first and stops last, so that the gateway is never without it.
        if (roles.contains(Role.AUTH)) {
            services.add(new AuthService(settings, node));
        }
        if (roles.contains(Role.RECOMMENDER)) {
            services.add(new RecommenderService(settings, node));
        } else if (roles.contains(Role.BUILDER)) {
            services.add(new BuilderService(settings));
        }
        if (node.demo()) {
            services.add(new DemoLoader(settings, () -> ownClient(settings)));
        }
        settings.check();
        server = new Server(node, services);
    }

    private ApiClient ownClient(Settings settings) {
        return new ApiClient(
                server.url(),
                ServerOptions.configuredToken(settings)
                        .orElseGet(() -> node.data().secret(DataDirectory.SERVICE_TOKEN)));
    }

    public void closeAtExit() {
        server.closeAtExit();
    }

    /** If this fails, what had started is stopped again. */
    public Server start(Clock clock) {
        try {
            // The database is started once health is answered, but must outlast all that uses it.
            server.own(this::stopEmbedded);
            server.start(() -> node.databaseUrl().orElseGet(this::startEmbedded), clock);
            return server;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private DatabaseUrl startEmbedded() {
        embedded = EmbeddedPostgres.start(node.data());
        return embedded.url();
    }

    private void stopEmbedded() throws IOException {
        if (embedded != null) {
            embedded.close();
        }
    }

    public <S extends Service> Optional<S> service(Class<S> type) {
        return services.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    @Override
    public void close() {
        server.close();
    }
}
