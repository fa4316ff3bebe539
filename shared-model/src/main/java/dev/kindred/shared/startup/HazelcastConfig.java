package dev.kindred.shared.startup;

import com.hazelcast.config.Config;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.config.NetworkConfig;
import java.util.List;
import java.util.UUID;

/** A member that speaks only when spoken to: no phoning home, no cloud probes, no multicast. */
final class HazelcastConfig {
    private static final int PARTITIONS = 31;

    private HazelcastConfig() {}

    static Config of(ClusterSettings settings) {
        Config config = new Config()
                // Outside a cluster, a name that nobody knows keeps other members and clients out.
                .setClusterName(
                        settings.clustered() ? "kindred" : UUID.randomUUID().toString())
                .setProperty("hazelcast.phone.home.enabled", "false")
                .setProperty("hazelcast.shutdownhook.enabled", "false")
                .setProperty("hazelcast.socket.bind.any", "false")
                .setProperty("hazelcast.logging.type", "slf4j")
                .setProperty("hazelcast.wait.seconds.before.join", "0")
                .setProperty("hazelcast.partition.count", Integer.toString(PARTITIONS));
        config.getMetricsConfig().setEnabled(false);
        NetworkConfig network = config.getNetworkConfig()
                .setPort(settings.port())
                .setPortAutoIncrement(!settings.clustered())
                .setReuseAddress(true);
        config.setProperty("hazelcast.local.localAddress", settings.host());
        JoinConfig join = network.getJoin();
        join.getAutoDetectionConfig().setEnabled(false);
        join.getMulticastConfig().setEnabled(false);
        List<String> members = settings.dns().map(List::of).orElse(settings.members());
        join.getTcpIpConfig().setEnabled(!members.isEmpty()).setMembers(members);
        return config;
    }
}
