package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Role;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How this process finds the others. It is alone unless it is given members or runs only one of the services.
 *
 * @param host an IP address
 * @param busPort 0 for a free one
 * @param seeds where to look for members; a name stands for all its addresses
 */
public record ClusterSettings(
        boolean clustered,
        String name,
        String host,
        int port,
        int busPort,
        List<InetSocketAddress> seeds,
        Duration timeout,
        Optional<BusTls> tls) {
    private static final Pattern SEED = Pattern.compile("(?:([\\w.-]+)|\\[([\\p{XDigit}:]+)])(?::(\\d{1,5}))?");
    private static final Duration MIN_TIMEOUT = Duration.ofSeconds(3);
    private static final Duration MAX_TIMEOUT = Duration.ofHours(1);

    public static ClusterSettings read(Settings settings, Set<Role> roles) {
        String name =
                settings.get("CLUSTER_NAME", "kindred", "Members join only those with the same name.", value -> value);
        String host = settings.get(
                "CLUSTER_HOST",
                "127.0.0.1",
                "The address that Hazelcast and the event bus listen on, and that other members reach.",
                ClusterSettings::ownAddress);
        int port = settings.integer(
                "CLUSTER_PORT",
                5701,
                1,
                NodeSettings.MAX_PORT,
                "The Hazelcast port. A server outside a cluster takes the next free one.");
        int busPort = settings.integer(
                "CLUSTER_BUS_PORT", 0, 0, NodeSettings.MAX_PORT, "The event bus's port; 0 takes a free one.");
        List<InetSocketAddress> seeds = readSeeds(settings, port);
        Duration timeout = settings.get(
                "CLUSTER_TIMEOUT",
                "15s",
                "How long a member may be silent before it is expelled. If it was building, it loses its turn after twice that.",
                ClusterSettings::timeout);
        boolean clustered = !seeds.isEmpty() || !roles.containsAll(Set.of(Role.RECOMMENDER, Role.AUTH));
        return new ClusterSettings(clustered, name, host, port, busPort, seeds, timeout, BusTls.read(settings));
    }

    private static List<InetSocketAddress> readSeeds(Settings settings, int port) {
        List<InetSocketAddress> members = settings.optional(
                        "CLUSTER_MEMBERS",
                        "The members to join, as `host:port,...`. The port defaults to this member's own.",
                        value -> Values.list(value).stream()
                                .map(member -> seed(member, port))
                                .toList())
                .orElse(List.of());
        Optional<InetSocketAddress> dns = settings.optional(
                "CLUSTER_DNS",
                "A name that resolves to all members, such as that of a headless Service. Add `:port` if theirs differs from this member's.",
                value -> seed(value, port));
        if (!members.isEmpty() && dns.isPresent()) {
            settings.reject("CLUSTER_MEMBERS", "and KINDRED_CLUSTER_DNS are both set; keep one");
        }
        return dns.map(List::of).orElse(members);
    }

    private static InetSocketAddress seed(String text, int usualPort) {
        Matcher parts = SEED.matcher(text);
        Values.require(parts.matches(), "must give each member as host or host:port");
        int port = parts.group(3) == null ? usualPort : Integer.parseInt(parts.group(3));
        Values.require(port >= 1 && port <= NodeSettings.MAX_PORT, "has a port outside 1 to 65535");
        return InetSocketAddress.createUnresolved(parts.group(1) == null ? parts.group(2) : parts.group(1), port);
    }

    private static Duration timeout(String value) {
        Duration timeout = Values.duration(value);
        Values.require(
                timeout.compareTo(MIN_TIMEOUT) >= 0 && timeout.compareTo(MAX_TIMEOUT) <= 0, "must be from 3s to 1h");
        return timeout;
    }

    private static String ownAddress(String host) {
        InetAddress address = resolve(host);
        Values.require(!address.isAnyLocalAddress(), "must be one address that the other members can reach");
        return address.getHostAddress();
    }

    static String resolvable(String host) {
        resolve(host);
        return host;
    }

    private static InetAddress resolve(String host) {
        try {
            return InetAddress.getAllByName(host)[0];
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("must be an IP address or a name that resolves to one", e);
        }
    }
}
