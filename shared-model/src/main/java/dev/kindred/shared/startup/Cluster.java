package dev.kindred.shared.startup;

import com.hazelcast.cluster.Member;
import com.hazelcast.config.Config;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import dev.kindred.shared.bus.Peer;
import dev.kindred.shared.bus.Role;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/** This process's Hazelcast member, and the Vert.x instance whose event bus runs over it. */
public final class Cluster implements AutoCloseable {
    private static final String ID = "kindred.id";
    private static final String ROLES = "kindred.roles";

    private final ClusterSettings settings;
    private final HazelcastInstance hazelcast;

    private Cluster(ClusterSettings settings, HazelcastInstance hazelcast) {
        this.settings = settings;
        this.hazelcast = hazelcast;
    }

    static Cluster join(ClusterSettings settings, Set<Role> roles) {
        Config config = HazelcastConfig.of(settings);
        config.getMemberAttributeConfig()
                .setAttribute(ID, UUID.randomUUID().toString())
                .setAttribute(ROLES, roles.stream().map(Role::label).collect(Collectors.joining(",")));
        try {
            return new Cluster(settings, Hazelcast.newHazelcastInstance(config));
        } catch (HazelcastException | IllegalStateException e) {
            throw new StartupFailure(
                    "cannot start the cluster member on " + settings.host() + ":" + settings.port()
                            + " (KINDRED_CLUSTER_HOST, KINDRED_CLUSTER_PORT): " + e.getMessage(),
                    e);
        }
    }

    Vertx startVertx() {
        VertxOptions options = new VertxOptions()
                .setEventLoopPoolSize(Runtime.getRuntime().availableProcessors())
                .setPreferNativeTransport(true);
        options.getFileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false);
        if (!settings.clustered()) {
            return Vertx.vertx(options);
        }
        options.getEventBusOptions().setHost(settings.host());
        return Vertx.builder()
                .with(options)
                .withClusterManager(new HazelcastClusterManager(hazelcast))
                .buildClustered()
                .await();
    }

    /** Most of its calls block, and so must stay off the event loops. */
    public HazelcastInstance hazelcast() {
        return hazelcast;
    }

    public Peer self() {
        return peer(hazelcast.getCluster().getLocalMember());
    }

    /** All members, this one included. Does not block. */
    public List<Peer> peers() {
        return hazelcast.getCluster().getMembers().stream().map(Cluster::peer).toList();
    }

    private static Peer peer(Member member) {
        List<String> labels = Values.list(member.getAttribute(ROLES));
        Set<Role> roles = Arrays.stream(Role.values())
                .filter(role -> labels.contains(role.label()))
                .collect(Collectors.toUnmodifiableSet());
        return new Peer(
                member.getAttribute(ID),
                member.getAddress().getHost() + ":" + member.getAddress().getPort(),
                roles);
    }

    @Override
    public void close() {
        hazelcast.shutdown();
    }
}
