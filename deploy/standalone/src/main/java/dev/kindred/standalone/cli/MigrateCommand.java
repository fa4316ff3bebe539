package dev.kindred.standalone.cli;

import dev.kindred.recommender.RecommenderService;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Migration;
import dev.kindred.shared.startup.Settings;
import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "migrate",
        description = "Bring an external database up to date for this release, and exit.",
        footer = "%nA starting server does the same by itself. Servers of the release before may go on running.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class MigrateCommand implements Runnable {
    @Spec
    private CommandSpec spec;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "The PostgreSQL. Default: KINDRED_DATABASE_URL.")
    private @Nullable String databaseUrl;

    @Override
    public void run() {
        Map<String, String> environment = new HashMap<>(System.getenv());
        ServeCommand.override(environment, "DATABASE_URL", databaseUrl);
        PrintWriter out = spec.commandLine().getOut();
        try (Migration migration = new Migration(new Settings(environment))) {
            out.println(migration.run(Role.AUTH, Database::migrate));
            out.println(migration.run(Role.RECOMMENDER, RecommenderService::migrate));
        }
    }
}
