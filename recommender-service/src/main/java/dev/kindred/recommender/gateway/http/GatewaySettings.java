package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.PublicAddress;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Where the gateway listens, and what browsers may do with it. */
public record GatewaySettings(String host, int port, PublicAddress address, Set<String> corsOrigins) {
    private static final Pattern ORIGIN =
            Pattern.compile("[a-z][a-z0-9+.-]*://([a-z0-9_.-]+|\\[[0-9a-f:]+])(:\\d{1,5})?");

    /** Browsers leave it out of the Origin header. */
    private static final Pattern DEFAULT_PORT = Pattern.compile("^(http://.*):80$|^(https://.*):443$");

    public static GatewaySettings read(Settings settings, NodeSettings node) {
        Set<String> origins = settings.optional(
                        "CORS_ORIGINS",
                        "Comma-separated origins whose pages may call the API, such as `https://shop.example`.",
                        GatewaySettings::origins)
                .orElse(Set.of());
        return new GatewaySettings(node.host(), node.port(), node.address(), origins);
    }

    private static Set<String> origins(String value) {
        Set<String> origins = Values.list(value.toLowerCase(Locale.ROOT)).stream()
                .map(origin -> origin.replaceAll("/$", ""))
                .map(origin -> DEFAULT_PORT.matcher(origin).replaceAll("$1$2"))
                .collect(Collectors.toUnmodifiableSet());
        Values.require(
                origins.stream().allMatch(ORIGIN.asMatchPredicate()),
                "must list origins such as https://shop.example, with no path or wildcard");
        return origins;
    }
}
