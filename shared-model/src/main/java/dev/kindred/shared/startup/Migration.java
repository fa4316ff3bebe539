package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Role;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings schemas up to date as a starting service would, in a process that opens no port and joins no cluster. */
@Internal
public final class Migration implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Migration.class);

    private final DatabaseUrl url;
    private final Vertx vertx;

    /** Reads only the settings of the database and of the log. */
    public Migration(Settings settings) {
        Optional<DatabaseUrl> named = NodeSettings.readDatabaseUrl(settings);
        Logging logging = Logging.read(settings);
        if (!settings.isSet("DATABASE_URL")) {
            settings.reject("DATABASE_URL", "is required. The embedded database is migrated when its server starts");
        }
        settings.check();
        url = named.orElseThrow();
        logging.apply();
        Runtime.getRuntime().addShutdownHook(new Thread(Logging::stop, "kindred-stop"));
        VertxOptions options = new VertxOptions().setEventLoopPoolSize(1);
        options.getFileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false);
        vertx = Vertx.vertx(options);
    }

    /** Blocks, and returns a sentence that says what is done. */
    public String run(Role owner, Consumer<Database> steps) {
        Database database = new Database(vertx, url, owner, activity -> LOG.info("Now {}", activity));
        steps.accept(database);
        return "The schema " + database.schema() + " at " + url + " is up to date";
    }

    @Override
    public void close() {
        vertx.close().await();
    }
}
