package dev.kindred.standalone.cli;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a client command finds its server: by flags, or in the data directory. Used as a mixin. */
public final class ServerOptions {
    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The server's address. Default: the one running on the data directory.")
    private @Nullable String url;

    @Option(
            names = "--token",
            paramLabel = "TOKEN",
            description = "A service or admin token. Default: KINDRED_S2S_TOKENS, or the one in the data directory.")
    private @Nullable String token;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "The server's data directory. Default: KINDRED_DATA_DIR, or ./kindred-data.")
    private @Nullable Path dataDir;

    public ApiClient connect() {
        Settings settings = new Settings(System.getenv());
        DataDirectory data = dataDir == null ? DataDirectory.read(settings) : new DataDirectory(dataDir);
        String address = Optional.ofNullable(url)
                .or(() -> data.find(DataDirectory.SERVER_URL))
                // A server that is given its database, secrets and tokens keeps no data directory.
                .or(() -> Optional.of(settings)
                        .filter(given -> token != null || given.isSet("S2S_TOKENS"))
                        .map(ServerOptions::configuredUrl))
                .orElseThrow(() -> new CommandFailure("no server is running on " + data.root()
                        + "; start one with 'kindred serve', or pass --url and --token"));
        String bearer = Optional.ofNullable(token)
                .or(() -> configuredToken(settings))
                // The local server's token must not be sent to whichever server --url names.
                .or(() -> data.find(DataDirectory.SERVER_URL)
                        .filter(address.replaceAll("/+$", "")::equals)
                        .flatMap(local -> data.find(DataDirectory.SERVICE_TOKEN)))
                .orElseThrow(() -> new CommandFailure(
                        "no token for " + address + " was found; pass --token, or set KINDRED_S2S_TOKENS"));
        return new ApiClient(address, bearer);
    }

    private static String configuredUrl(Settings settings) {
        NodeSettings node = NodeSettings.read(settings, EnumSet.allOf(Role.class));
        return node.localUrl(node.port());
    }

    /** The first of KINDRED_S2S_TOKENS. */
    public static Optional<String> configuredToken(Settings settings) {
        return settings.secret(
                "S2S_TOKENS", "", value -> Values.secrets(value, 1).get(0));
    }
}
