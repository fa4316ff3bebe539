package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Role;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one service as its own artifact does: configured by the environment, on an external PostgreSQL. */
public final class ServiceMain {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceMain.class);
    private static final int FAILED = 1;
    private static final int MISUSED = 2;

    private ServiceMain() {}

    public static void run(Role role, BiFunction<Settings, NodeSettings, Service> service, String[] arguments)
            throws InterruptedException {
        if (arguments.length > 0) {
            System.err.println("Kindred's " + role.label() + " service takes no arguments. Its settings are KINDRED_*"
                    + " environment variables: see docs/settings.md.");
            System.exit(arguments[0].equals("--help") ? 0 : MISUSED);
        }
        try {
            Settings settings = new Settings(System.getenv());
            NodeSettings node = NodeSettings.read(settings, Set.of(role));
            List<Service> services = List.of(service.apply(settings, node));
            settings.check();
            Server server = new Server(node, services);
            server.closeAtExit();
            server.start(node.databaseUrl().orElseThrow(), Clock.systemUTC());
            if (!settings.unread().isEmpty()) {
                LOG.info("Ignored, as they are not settings of the {} service: {}", role.label(), settings.unread());
            }
            LOG.info("Kindred's {} service is ready at {}", role.label(), server.url());
        } catch (StartupFailure e) {
            System.err.println("kindred: " + e.getMessage());
            System.exit(FAILED);
        }
        new CountDownLatch(1).await();
    }
}
