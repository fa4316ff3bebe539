package dev.kindred.standalone;

import dev.kindred.auth.AuthService;
import dev.kindred.recommender.RecommenderService;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Server;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.cli.ApiClient;
import dev.kindred.standalone.cli.ServerOptions;
import dev.kindred.standalone.demo.DemoLoader;
import dev.kindred.standalone.postgres.EmbeddedPostgres;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The chosen services in one process, with the embedded database unless the settings name another. */
public final class Standalone implements AutoCloseable {
    private final NodeSettings node;
    private final List<Service> services = new ArrayList<>();
    private final Server server;

    /** Reads and checks the settings; starts nothing. */
    public Standalone(Settings settings, Set<Role> roles) {
        node = NodeSettings.read(settings, roles);
        // Auth starts first and stops last, so that the gateway is never without it.
        if (roles.contains(Role.AUTH)) {
            services.add(new AuthService(settings, node));
        }
        if (roles.contains(Role.RECOMMENDER)) {
            services.add(new RecommenderService(settings, node));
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
            server.start(
                    node.databaseUrl()
                            .orElseGet(() -> server.own(EmbeddedPostgres.start(node.data()))
                                    .url()),
                    clock);
            return server;
        } catch (RuntimeException e) {
            close();
            throw e;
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
