package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.auth.Origins;
import dev.kindred.shared.startup.NodeSettings;
import dev.kindred.shared.startup.PublicAddress;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.time.Duration;
import java.util.Set;
import java.util.stream.Collectors;

/** Where the gateway listens, what browsers may do with it, and how much it takes on. */
public record GatewaySettings(
        String host,
        int port,
        PublicAddress address,
        Set<String> corsOrigins,
        int maxRequests,
        long maxBodyBytes,
        Duration idleTimeout,
        boolean traced) {
    private static final int MOST_REQUESTS = 1_000_000;

    public static GatewaySettings read(Settings settings, NodeSettings node) {
        Set<String> origins = settings.optional(
                        "CORS_ORIGINS",
                        "Comma-separated origins whose pages may call the API, such as `https://shop.example`.",
                        GatewaySettings::origins)
                .orElse(Set.of());
        int maxRequests = settings.integer(
                "MAX_REQUESTS",
                8_192,
                1,
                MOST_REQUESTS,
                "Services' reads in progress on one instance, and as many writes. Users and anonymous callers have [smaller bounds](operations.md#overload) of their own.");
        long maxBodyBytes = settings.get(
                "MAX_BODY_MEMORY",
                "64MiB",
                "The most that the JSON bodies of services' waiting requests add up to on one instance; users and anonymous callers have smaller bounds of their own. At most a sixteenth of the heap.",
                GatewaySettings::bodyMemory);
        Duration idleTimeout = settings.duration(
                "IDLE_TIMEOUT",
                "75s",
                "How long a connection may go without bringing a request's headers. Keep it above the load balancer's.");
        return new GatewaySettings(
                node.host(),
                node.port(),
                node.address(),
                origins,
                maxRequests,
                maxBodyBytes,
                idleTimeout,
                node.traces().isPresent());
    }

    private static long bodyMemory(String value) {
        long bytes = Values.size(value);
        Values.require(
                bytes >= Limits.JSON_BYTES, "must leave room for one body of " + (Limits.JSON_BYTES >> 20) + "MiB");
        return bytes;
    }

    private static Set<String> origins(String value) {
        return Values.list(value).stream()
                .map(origin -> Origins.parse(origin)
                        .orElseThrow(() -> new IllegalArgumentException(
                                "must list origins such as https://shop.example, with no path or wildcard")))
                .collect(Collectors.toUnmodifiableSet());
    }
}
