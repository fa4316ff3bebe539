package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Role;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What every process needs to know, whichever services it runs. */
public record NodeSettings(
        String host,
        int port,
        DataDirectory data,
        Optional<DatabaseUrl> databaseUrl,
        Optional<List<String>> secrets,
        ClusterSettings cluster,
        PublicAddress address,
        Duration drainDelay,
        boolean demo,
        Logging logging,
        Optional<TraceSettings> traces) {
    static final int MAX_PORT = 65_535;
    private static final String DEFAULT_PORT = "8080";
    private static final int MIN_SECRET_LENGTH = 32;

    public static NodeSettings read(Settings settings, Set<Role> roles) {
        String host =
                settings.get("HOST", "127.0.0.1", "The address that HTTP listens on.", ClusterSettings::resolvable);
        int port = settings.get("PORT", DEFAULT_PORT, "The HTTP port; 0 takes a free one.", NodeSettings::port);
        DataDirectory data = DataDirectory.read(settings);
        Optional<DatabaseUrl> databaseUrl = readDatabaseUrl(settings);
        Optional<List<String>> secrets = settings.secret(
                "SECRETS",
                "Comma-separated, 32 characters or more each; the first signs and all verify. Generated in the data directory if unset; required in a cluster.",
                value -> Values.secrets(value, MIN_SECRET_LENGTH));
        ClusterSettings cluster = ClusterSettings.read(settings, roles);
        if (cluster.clustered()) {
            Stream.concat(
                            Stream.of("DATABASE_URL", "SECRETS"),
                            roles.contains(Role.AUTH) ? Stream.of("S2S_TOKENS") : Stream.empty())
                    .filter(name -> !settings.isSet(name))
                    .forEach(name ->
                            settings.reject(name, "is required in a cluster, with the same value on every member"));
        }
        Duration drainDelay = settings.get(
                "DRAIN_DELAY",
                "0s",
                "How long a stopping instance goes on serving after it reports not ready, so that load balancers can move away.",
                Values::duration);
        boolean demo = settings.flag(
                "DEMO",
                false,
                "The same as `serve --demo`: loads synthetic data into an empty database, and prints mail instead of sending it.");
        if (demo && cluster.clustered()) {
            settings.reject("DEMO", "(--demo) is for one process on its own, not for a cluster member");
        }
        return new NodeSettings(
                host,
                port,
                data,
                databaseUrl,
                secrets,
                cluster,
                PublicAddress.read(settings),
                drainDelay,
                demo,
                Logging.read(settings),
                TraceSettings.read(settings));
    }

    static Optional<DatabaseUrl> readDatabaseUrl(Settings settings) {
        Optional<Path> authorities = settings.optional(
                "DATABASE_CA_FILE",
                "PEM certificates to trust for an external PostgreSQL, in place of the URL's `sslrootcert`. `sslmode` then defaults to `verify-full`.",
                NodeSettings::readableFile);
        Optional<DatabaseUrl> url = settings.secret(
                "DATABASE_URL",
                "An external PostgreSQL, as `postgres://user:password@host:port/db?sslmode=...`. Without it, an embedded one runs.",
                text -> DatabaseUrl.parse(text, authorities));
        Duration wait = settings.get(
                "DATABASE_WAIT",
                "60s",
                "How long a starting instance waits for an external PostgreSQL that does not answer yet.",
                Values::duration);
        return url.map(named -> named.withStartWait(wait));
    }

    private static Path readableFile(String name) {
        Path file = Path.of(name);
        Values.require(Files.isRegularFile(file) && Files.isReadable(file), "must name a file that can be read");
        return file;
    }

    /** Kubernetes gives every pod KINDRED_PORT=tcp://... if the namespace has a Service named kindred. */
    private static int port(String value) {
        return Values.integer(value.startsWith("tcp://") ? DEFAULT_PORT : value, 0, MAX_PORT);
    }

    /** Where a client on this machine reaches a server that has these settings and listens on this port. */
    public String localUrl(int actualPort) {
        String name = Set.of("0.0.0.0", "::").contains(host) ? "127.0.0.1" : host;
        return "http://" + (name.contains(":") ? "[" + name + "]" : name) + ":" + actualPort + address.prefix();
    }
}
