package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Role;
import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one service as its own artifact does: configured by the environment, on an external PostgreSQL. */
public final class ServiceMain {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceMain.class);
    private static final int FAILED = 1;
    private static final int MISUSED = 2;

    /** What one jar can do: run its service, or what its one argument names. */
    @Internal
    public static final class Artifact {
        private interface Task {
            void run(Settings settings) throws InterruptedException;
        }

        private final Role role;
        private final Task usual;
        private final Map<String, Task> others = new LinkedHashMap<>();

        /** @param migration all that the service does to its schema before it serves */
        public Artifact(Role role, BiFunction<Settings, NodeSettings, Service> service, Consumer<Database> migration) {
            this.role = role;
            usual = settings -> serve(settings, role, service);
            others.put("migrate", settings -> migrate(settings, role, migration));
        }

        /** Another kind of member, which the label of its role chooses. */
        public Artifact or(Role other, BiFunction<Settings, NodeSettings, Service> service) {
            others.put(other.label(), settings -> serve(settings, other, service));
            return this;
        }

        public void run(String[] arguments) throws InterruptedException {
            Task task = arguments.length == 0 ? usual : others.get(String.join(" ", arguments));
            if (task == null) {
                System.err.println(
                        "Kindred's " + role.label() + " service takes no arguments, or one of " + others.keySet()
                                + ". Its settings are KINDRED_* environment variables: see docs/settings.md.");
                System.exit(arguments[0].equals("--help") ? 0 : MISUSED);
                return;
            }
            try {
                task.run(new Settings(System.getenv()));
            } catch (StartupFailure e) {
                System.err.println("kindred: " + e.getMessage());
                System.exit(FAILED);
            }
        }
    }

    private ServiceMain() {}

    public static void run(Role role, BiFunction<Settings, NodeSettings, Service> service, String[] arguments)
            throws InterruptedException {
        new Artifact(role, service, Database::migrate).run(arguments);
    }

    private static void serve(Settings settings, Role role, BiFunction<Settings, NodeSettings, Service> service)
            throws InterruptedException {
        NodeSettings node = NodeSettings.read(settings, Set.of(role));
        List<Service> services = List.of(service.apply(settings, node));
        settings.check();
        Server server = new Server(node, services);
        server.closeAtExit();
        server.start(node.databaseUrl().orElseThrow(), Clock.systemUTC());
        if (!settings.unread().isEmpty()) {
            LOG.info("Ignored, as they are not settings of the {} service: {}", role.label(), settings.unread());
        }
        LOG.info(
                "{}Kindred's {} service is ready at {}",
                server.node().health().obstacle().isPresent() ? "Once it has reached the other members, " : "",
                role.label(),
                server.url());
        new CountDownLatch(1).await();
    }

    private static void migrate(Settings settings, Role role, Consumer<Database> steps) {
        try (Migration migration = new Migration(settings)) {
            LOG.info("{}", migration.run(role, steps));
        }
        System.exit(0);
    }
}
