package dev.kindred.shared.startup;

import dev.kindred.shared.bus.Role;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How this process finds the others. It is alone unless it is given members or runs only one of the services. */
public record ClusterSettings(boolean clustered, String host, int port, List<String> members, Optional<String> dns) {
    public static ClusterSettings read(Settings settings, Set<Role> roles) {
        String host = settings.get(
                "CLUSTER_HOST",
                "127.0.0.1",
                "The address that Hazelcast and the event bus listen on, and that other members reach.",
                ClusterSettings::resolvable);
        int port = settings.integer(
                "CLUSTER_PORT",
                5701,
                1,
                NodeSettings.MAX_PORT,
                "The Hazelcast port. A server outside a cluster takes the next free one.");
        List<String> members = settings.optional(
                        "CLUSTER_MEMBERS", "The members to join, as `host:port,...`.", ClusterSettings::members)
                .orElse(List.of());
        Optional<String> dns = settings.optional(
                "CLUSTER_DNS",
                "A name that resolves to all members, such as that of a headless Service.",
                name -> name);
        if (!members.isEmpty() && dns.isPresent()) {
            settings.reject("CLUSTER_MEMBERS", "and KINDRED_CLUSTER_DNS are both set; keep one");
        }
        boolean clustered = !members.isEmpty() || dns.isPresent() || roles.size() < Role.values().length;
        return new ClusterSettings(clustered, host, port, members, dns);
    }

    static String resolvable(String host) {
        try {
            InetAddress.getAllByName(host);
            return host;
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException("must be an IP address or a name that resolves to one", e);
        }
    }

    private static List<String> members(String value) {
        List<String> members = Values.list(value);
        Values.require(
                members.stream().allMatch(member -> member.matches("([\\w.-]+|\\[[\\p{XDigit}:]+])(:\\d{1,5})?")),
                "must be a list of host:port");
        return members;
    }
}
