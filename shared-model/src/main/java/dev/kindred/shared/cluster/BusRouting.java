package dev.kindred.shared.cluster;

import static java.util.Objects.requireNonNull;

import com.hazelcast.cluster.MembershipEvent;
import com.hazelcast.core.HazelcastInstance;
import com.hazelcast.core.LifecycleEvent;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Addresses;
import dev.kindred.shared.bus.Contacts;
import io.vertx.core.Completable;
import io.vertx.core.spi.cluster.NodeInfo;
import io.vertx.core.spi.cluster.RegistrationInfo;
import io.vertx.core.spi.cluster.RegistrationListener;
import io.vertx.spi.cluster.hazelcast.HazelcastClusterManager;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Routes a message by the instance that its address names. Vert.x would look subscriptions up in a distributed map,
 * which keeps those of a member that crashed, and stalls everyone while the member that holds the entry is frozen.
 */
@Internal
public final class BusRouting extends HazelcastClusterManager {
    /** The member attribute in which Vert.x looks for a node's id. */
    public static final String NODE_ID = "__vertx.nodeId";

    private final Contacts contacts;
    private volatile @Nullable NodeInfo self;
    private volatile @Nullable RegistrationListener routes;

    public BusRouting(HazelcastInstance hazelcast, Contacts contacts) {
        super(hazelcast);
        this.contacts = contacts;
    }

    @Override
    public void getRegistrations(String address, Completable<List<RegistrationInfo>> result) {
        result.succeed(List.of(new RegistrationInfo(Addresses.peerId(address).orElse(getNodeId()), 0, false)));
    }

    @Override
    public void addRegistration(String address, RegistrationInfo registration, Completable<Void> result) {
        result.succeed();
    }

    @Override
    public void removeRegistration(String address, RegistrationInfo registration, Completable<Void> result) {
        result.succeed();
    }

    @Override
    public void getNodeInfo(String nodeId, Completable<NodeInfo> result) {
        contacts.locate(nodeId)
                .ifPresentOrElse(
                        location -> result.succeed(new NodeInfo(location.host(), location.port(), null)),
                        () -> result.fail("not a member of the cluster"));
    }

    @Override
    public void setNodeInfo(NodeInfo info, Completable<Void> result) {
        self = info;
        result.succeed();
    }

    @Override
    public synchronized @Nullable NodeInfo getNodeInfo() {
        return self;
    }

    @Override
    public void registrationListener(RegistrationListener listener) {
        super.registrationListener(listener);
        routes = listener;
    }

    /** Vert.x remembers the route to every address that it has used, until it is told to forget. */
    @Override
    public void memberRemoved(MembershipEvent event) {
        requireNonNull(routes).registrationsLost();
    }

    @Override
    public void stateChanged(LifecycleEvent event) {
        // After a merge there is nothing to publish again.
    }
}
