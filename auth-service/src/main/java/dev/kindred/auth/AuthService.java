package dev.kindred.auth;

import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.DataDirectory;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.Service;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.List;
import java.util.Optional;

/** Wires the auth service together. */
public final class AuthService implements Service {
    private final Optional<List<String>> serviceTokens;

    public AuthService(Settings settings, NodeSettings node) {
        serviceTokens =
                settings.secret("S2S_TOKENS", "Comma-separated service tokens.", value -> Values.secrets(value, 16));
    }

    @Override
    public Role role() {
        return Role.AUTH;
    }

    @Override
    public void start(Node node) {
        List<String> tokens =
                serviceTokens.orElseGet(() -> List.of(node.settings().data().secret(DataDirectory.SERVICE_TOKEN)));
        node.vertx().deployVerticle(new AuthVerticle(node.bus(), tokens)).await();
    }

    @Override
    public void stop() {}
}
