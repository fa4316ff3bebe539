package dev.kindred.standalone.cli;

import dev.kindred.shared.Text;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Server;
import dev.kindred.shared.startup.Settings;
import dev.kindred.standalone.Standalone;
import java.io.PrintWriter;
import java.time.Clock;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description = "Run Kindred until it is stopped.",
        footer = "%nAll other settings are KINDRED_* environment variables: see docs/settings.md.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class ServeCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "0..1",
            paramLabel = "SERVICE",
            description = "Run only 'recommender', 'auth' or 'builder', as a cluster member. Default: the first two.")
    private @Nullable Role only;

    @Option(names = "--host", paramLabel = "ADDRESS", description = "The address to listen on. Default: 127.0.0.1.")
    private @Nullable String host;

    @Option(names = "--port", paramLabel = "PORT", description = "The HTTP port. Default: 8080.")
    private @Nullable String port;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where data and secrets are kept. Default: ./kindred-data.")
    private @Nullable String dataDir;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An external PostgreSQL. Default: an embedded one.")
    private @Nullable String databaseUrl;

    @Option(names = "--demo", description = "Load a synthetic catalogue with users, if the database is empty.")
    private boolean demo;

    @Override
    public Integer call() throws InterruptedException {
        PrintWriter out = spec.commandLine().getOut();
        Settings settings = new Settings(environment());
        Standalone kindred =
                new Standalone(settings, only == null ? EnumSet.of(Role.RECOMMENDER, Role.AUTH) : EnumSet.of(only));
        if (only == null) {
            settings.unread()
                    .forEach(name -> spec.commandLine()
                            .getErr()
                            .println("kindred: " + Text.printable(name) + " is not a setting, and is ignored"));
        }
        kindred.closeAtExit();
        Server server = kindred.start(Clock.systemUTC());
        Banner.print(out, settings, kindred, server);
        new CountDownLatch(1).await();
        return 0;
    }

    private Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>(System.getenv());
        override(environment, "HOST", host);
        override(environment, "PORT", port);
        override(environment, "DATA_DIR", dataDir);
        override(environment, "DATABASE_URL", databaseUrl);
        override(environment, "DEMO", demo ? "true" : null);
        return environment;
    }

    static void override(Map<String, String> environment, String name, @Nullable String flag) {
        if (flag != null) {
            environment.put(Settings.PREFIX + name, flag);
            environment.remove(Settings.PREFIX + name + "_FILE");
        }
    }
}
