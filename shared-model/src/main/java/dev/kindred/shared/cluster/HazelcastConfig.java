package dev.kindred.shared.cluster;

import com.hazelcast.config.Config;
import com.hazelcast.config.DiscoveryStrategyConfig;
import com.hazelcast.config.ExecutorConfig;
import com.hazelcast.config.JavaSerializationFilterConfig;
import com.hazelcast.config.JoinConfig;
import com.hazelcast.spi.merge.DiscardMergePolicy;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.ClusterSettings;
import java.util.Set;
import java.util.UUID;

/** A member that speaks only when spoken to: no phoning home, no cloud probes, no multicast. */
@Internal
public final class HazelcastConfig {
    private static final int PARTITIONS = 31;
    private static final int MAX_WAITING_TASKS = 16;
    private static final int CREW_THREADS = 32;
    private static final int JOIN_SECONDS = 2;
    private static final int MERGE_SECONDS = 2;
    private static final int SHUTDOWN_SECONDS = 10;

    /**
     * Kindred sends only strings and bytes. Hazelcast's own protocol cannot do without Java serialization for its enums
     * and for the exceptions of failed operations, so its classes and the parts of an exception are all that is read.
     */
    private static final String[] EXCEPTION_PARTS = {
        "[Ljava.lang.StackTraceElement;",
        "java.util.Collections$EmptyList",
        "java.util.concurrent.RejectedExecutionException",
        "java.util.concurrent.TimeoutException"
    };

    private HazelcastConfig() {}

    public static Config of(ClusterSettings settings, Set<Role> roles) {
        Config config = new Config()
                // Outside a cluster, a name that nobody knows keeps other members and clients out.
                .setClusterName(
                        settings.clustered()
                                ? settings.name()
                                : UUID.randomUUID().toString())
                // Only recommenders hold pieces of the model, so that no other heap grows with it.
                .setLiteMember(!roles.contains(Role.RECOMMENDER))
                .setProperty("hazelcast.phone.home.enabled", "false")
                .setProperty("hazelcast.shutdownhook.enabled", "false")
                .setProperty("hazelcast.socket.bind.any", "false")
                .setProperty("hazelcast.local.localAddress", settings.host())
                .setProperty("hazelcast.logging.type", "slf4j")
                .setProperty("hazelcast.wait.seconds.before.join", "0")
                .setProperty("hazelcast.graceful.shutdown.max.wait", Integer.toString(SHUTDOWN_SECONDS))
                .setProperty("hazelcast.partition.count", Integer.toString(PARTITIONS));
        config.getMetricsConfig().setEnabled(false);
        // The maps hold copies of what PostgreSQL has, and those of a member that was cut off are the older ones.
        config.getMapConfig("default").getMergePolicyConfig().setPolicy(DiscardMergePolicy.class.getName());
        config.getExecutorConfig("default").setPoolSize(1).setQueueCapacity(MAX_WAITING_TASKS);
        // Builders' work for each other, and the recommenders' requests, of which each has at most one open.
        config.addExecutorConfig(new ExecutorConfig("kindred.crew", CREW_THREADS).setStatisticsEnabled(false));
        config.addExecutorConfig(new ExecutorConfig("kindred.handover", 1).setStatisticsEnabled(false));
        config.getSerializationConfig().setJavaSerializationFilterConfig(ownProtocolOnly());
        JoinConfig join = config.getNetworkConfig()
                .setPort(settings.port())
                .setPortAutoIncrement(!settings.clustered())
                .setReuseAddress(true)
                .getJoin();
        join.getAutoDetectionConfig().setEnabled(false);
        join.getMulticastConfig().setEnabled(false);
        if (settings.clustered()) {
            discover(config, settings);
        }
        return config;
    }

    private static void discover(Config config, ClusterSettings settings) {
        config.setProperty("hazelcast.discovery.enabled", "true")
                .setProperty("hazelcast.heartbeat.interval.seconds", "1")
                .setProperty(
                        "hazelcast.max.no.heartbeat.seconds",
                        Long.toString(settings.timeout().toSeconds()))
                .setProperty("hazelcast.socket.connect.timeout.seconds", Integer.toString(JOIN_SECONDS))
                .setProperty("hazelcast.merge.first.run.delay.seconds", Integer.toString(MERGE_SECONDS))
                .setProperty("hazelcast.merge.next.run.delay.seconds", Integer.toString(MERGE_SECONDS));
        JoinConfig join = config.getNetworkConfig().getJoin();
        join.getTcpIpConfig().setConnectionTimeoutSeconds(JOIN_SECONDS);
        join.getDiscoveryConfig()
                .addDiscoveryStrategyConfig(new DiscoveryStrategyConfig(new SeedDiscovery(settings.seeds())));
    }

    private static JavaSerializationFilterConfig ownProtocolOnly() {
        JavaSerializationFilterConfig filter = new JavaSerializationFilterConfig().setDefaultsDisabled(true);
        filter.getWhitelist()
                .addPrefixes("com.hazelcast.")
                .addPackages("java.lang")
                .addClasses(EXCEPTION_PARTS);
        return filter;
    }
}
