package dev.kindred.shared.startup;

import com.hazelcast.cluster.Member;
import com.hazelcast.config.Config;
import com.hazelcast.core.Hazelcast;
import com.hazelcast.core.HazelcastException;
import com.hazelcast.core.HazelcastInstance;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Vault;
import dev.kindred.shared.bus.Contacts;
import dev.kindred.shared.bus.Location;
import dev.kindred.shared.bus.Peer;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.cluster.BusRouting;
import dev.kindred.shared.cluster.HazelcastConfig;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxBuilder;
import io.vertx.core.VertxOptions;
import io.vertx.core.eventbus.EventBusOptions;
import io.vertx.core.spi.VertxTracerFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** This process's Hazelcast member, and the Vert.x instance whose event bus runs over it. */
public final class Cluster implements AutoCloseable {
    private static final String ROLES = "kindred.roles";
    private static final String BUS_PORT = "kindred.bus.port";
    /** An empty value, encrypted under each of the member's secrets. Release 1.1 has none. */
    private static final String SECRETS_PROOF = "kindred.secrets.proof";

    private static final int BUS_CONNECT_MILLIS = 2_000;
    private static final long BUS_PING_MILLIS = 5_000;

    private final ClusterSettings settings;
    private final HazelcastInstance hazelcast;
    private final Location self;
    private final Vault vault;

    private Cluster(ClusterSettings settings, HazelcastInstance hazelcast, Vault vault) {
        this.vault = vault;
        this.settings = settings;
        this.hazelcast = hazelcast;
        this.self = locate(hazelcast.getCluster().getLocalMember());
    }

    static Cluster join(ClusterSettings settings, Set<Role> roles, Vault vault, Map<String, String> attributes) {
        Config config = HazelcastConfig.of(settings, roles);
        attributes.forEach(config.getMemberAttributeConfig()::setAttribute);
        // The others learn the bus's port as this member joins, so it is kept from being taken meanwhile.
        try (Socket reservation = new Socket()) {
            if (settings.clustered()) {
                reservation.setReuseAddress(settings.busPort() != 0);
                reservation.bind(new InetSocketAddress(settings.host(), settings.busPort()));
            }
            config.getMemberAttributeConfig()
                    .setAttribute(BusRouting.NODE_ID, UUID.randomUUID().toString())
                    .setAttribute(SECRETS_PROOF, vault.encrypt(SECRETS_PROOF, new byte[0]))
                    .setAttribute(BUS_PORT, Integer.toString(reservation.getLocalPort()))
                    .setAttribute(ROLES, roles.stream().map(Role::label).collect(Collectors.joining(",")));
            return new Cluster(settings, Hazelcast.newHazelcastInstance(config), vault);
        } catch (IOException e) {
            throw busFailure(settings, e);
        } catch (HazelcastException | IllegalStateException e) {
            throw new StartupFailure(
                    "cannot start the cluster member on " + settings.host() + ":" + settings.port()
                            + " (KINDRED_CLUSTER_HOST, KINDRED_CLUSTER_PORT, KINDRED_CLUSTER_NAME): " + e.getMessage(),
                    e);
        }
    }

    Contacts newContacts() {
        return new Contacts(self, () -> members().map(Cluster::locate).toList());
    }

    Vertx startVertx(Contacts contacts, Optional<VertxTracerFactory> tracer) {
        VertxOptions options = new VertxOptions()
                .setEventLoopPoolSize(Runtime.getRuntime().availableProcessors())
                .setPreferNativeTransport(true);
        options.getFileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false);
        VertxBuilder builder = Vertx.builder().with(options);
        tracer.ifPresent(builder::withTracer);
        if (!settings.clustered()) {
            return builder.build();
        }
        // A connection whose pings go unanswered is closed, which bounds what can pile up for a frozen member.
        EventBusOptions bus = options.getEventBusOptions()
                .setHost(settings.host())
                .setPort(self.port())
                .setConnectTimeout(BUS_CONNECT_MILLIS)
                .setClusterPingInterval(BUS_PING_MILLIS)
                .setClusterPingReplyInterval(settings.timeout().toMillis());
        settings.tls().ifPresent(tls -> tls.applyTo(bus));
        return builder.withClusterManager(new BusRouting(hazelcast, contacts))
                .buildClustered()
                .recover(failure -> Future.failedFuture(busFailure(settings, failure)))
                .await();
    }

    private static StartupFailure busFailure(ClusterSettings settings, Throwable cause) {
        return new StartupFailure(
                "cannot start the event bus on " + settings.host() + ":" + settings.busPort()
                        + " (KINDRED_CLUSTER_HOST, KINDRED_CLUSTER_BUS_PORT"
                        + (settings.tls().isPresent() ? ", KINDRED_CLUSTER_TLS_*" : "") + "): " + cause.getMessage(),
                cause);
    }

    /** Most of its calls block, and so must stay off the event loops. */
    public HazelcastInstance hazelcast() {
        return hazelcast;
    }

    public Peer self() {
        return self.peer();
    }

    /** All members, this one included. Does not block. */
    public List<Peer> peers() {
        return members().map(member -> locate(member).peer()).toList();
    }

    /** The other members that run a service, the oldest first. Does not block. */
    public List<Member> others(Role role) {
        return members()
                .filter(member ->
                        !member.localMember() && locate(member).peer().roles().contains(role))
                .toList();
    }

    /** Whether each member has one of this one's secrets, as far as it tells. Does not block. */
    @Internal
    public boolean allShareASecret() {
        return members()
                .flatMap(member -> Stream.ofNullable(member.getAttribute(SECRETS_PROOF)))
                .allMatch(proof -> vault.decrypt(SECRETS_PROOF, proof).isPresent());
    }

    /** Hazelcast stops by itself if it cannot merge back, and only a restart helps then. */
    boolean isRunning() {
        return hazelcast.getLifecycleService().isRunning();
    }

    private Stream<Member> members() {
        return isRunning() ? hazelcast.getCluster().getMembers().stream() : Stream.empty();
    }

    private static Location locate(Member member) {
        Peer peer = new Peer(
                member.getAttribute(BusRouting.NODE_ID),
                addressOf(member),
                Role.labelled(Values.list(member.getAttribute(ROLES))));
        return new Location(peer, member.getAddress().getHost(), Integer.parseInt(member.getAttribute(BUS_PORT)));
    }

    /** As in {@link Peer#address}. */
    @Internal
    public static String addressOf(Member member) {
        return member.getAddress().getHost() + ":" + member.getAddress().getPort();
    }

    @Override
    public void close() {
        hazelcast.shutdown();
    }
}
