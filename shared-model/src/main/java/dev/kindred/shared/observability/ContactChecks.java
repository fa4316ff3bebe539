package dev.kindred.shared.observability;

import dev.kindred.shared.Internal;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.bus.Peer;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Gauge;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a member from being ready until it has reached the members that it works with, so that a rollout with wrong
 * cluster settings stops while the old members still run. A later outage hits all members alike, and is only shown.
 */
@Internal
public final class ContactChecks implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ContactChecks.class);
    private static final Duration LOOK = Duration.ofSeconds(1);
    private static final Duration ROLL_CALL = Duration.ofSeconds(5);
    private static final String FINDING = "KINDRED_CLUSTER_NAME, and KINDRED_CLUSTER_MEMBERS or KINDRED_CLUSTER_DNS";
    private static final String BUS = "KINDRED_CLUSTER_HOST, KINDRED_CLUSTER_BUS_PORT and KINDRED_CLUSTER_TLS_*";

    private final Node node;
    private final List<Recurring> chores = new ArrayList<>();
    /** The recommenders that have lately signed the database's roll call, wherever they are. */
    private volatile List<String> atWork = List.of();

    private Optional<String> seen = Optional.empty();
    private Optional<String> logged = Optional.empty();

    public ContactChecks(Node node) {
        this.node = node;
        if (runs(Role.RECOMMENDER) && !runs(Role.AUTH)) {
            node.health().requireOnce("auth", this::authFault);
        } else {
            node.health().show("auth", () -> node.bus().isAnswered(AuthCalls.VERIFY));
        }
        // Not required: after a leak, the new members are meant to share no secret with the old ones.
        node.health().showFault("secrets", this::secretsFault);
    }

    /** For when the services have started, and so the database answers. Blocks. */
    public void begin() {
        if (!runs(Role.RECOMMENDER)) {
            Sql sql = node.database(Role.RECOMMENDER).pool(1);
            readRollCall(sql).await();
            chores.add(Recurring.every(node.vertx(), ROLL_CALL, () -> readRollCall(sql)));
            node.health().requireOnce("recommenders", this::recommendersFault);
            Gauge.builder("kindred.cluster.unreachable", this::unreachable)
                    .description("Recommenders that use the database, but are out of this one's reach")
                    .register(node.metrics());
        }
        secretsFault().ifPresent(fault -> LOG.warn("Unless you are replacing a leaked secret, mend this: {}", fault));
        if (node.vertx().isClustered()) {
            seen = node.health().obstacle();
            logObstacle();
            chores.add(Recurring.every(node.vertx(), LOOK, this::logObstacle));
        }
    }

    private Optional<String> authFault() {
        if (!answering(Role.AUTH).isEmpty()) {
            return node.bus().isAnswered(AuthCalls.VERIFY)
                    ? Optional.empty()
                    : Optional.of("the auth instances are starting or stopping");
        }
        return Optional.of(
                node.cluster().others(Role.AUTH).isEmpty()
                        ? "no auth instance is in the cluster; start one, or check " + FINDING
                        : "no auth instance answers on the event bus; check " + BUS);
    }

    /** Where no recommender runs there is nobody to reach, so this member may be the first to start. */
    private Optional<String> recommendersFault() {
        if (!answering(Role.RECOMMENDER).isEmpty()) {
            return Optional.empty();
        }
        if (!node.cluster().others(Role.RECOMMENDER).isEmpty()) {
            return Optional.of("no recommender answers on the event bus; check " + BUS);
        }
        return atWork.isEmpty()
                ? Optional.empty()
                : Optional.of("recommenders use the database, but none is in this cluster; check " + FINDING);
    }

    private Optional<String> secretsFault() {
        return node.cluster().allShareASecret()
                ? Optional.empty()
                : Optional.of("another member has none of this one's KINDRED_SECRETS");
    }

    private long unreachable() {
        List<String> reached = answering(Role.RECOMMENDER);
        return atWork.stream().filter(id -> !reached.contains(id)).count();
    }

    /** The table may not exist yet, or be closed to this member's role. The members of the cluster then decide. */
    private Future<?> readRollCall(Sql sql) {
        return sql.list(
                        "SELECT member FROM roll_call WHERE abs(extract(epoch FROM now() - seen_at)) < 12",
                        Tuple.tuple(),
                        row -> row.getString(0))
                .otherwise(List.of())
                .andThen(read -> atWork = read.result());
    }

    /** Looking is also what notes the first contact, if no probe does. */
    private Future<?> logObstacle() {
        Optional<String> obstacle = node.health().obstacle();
        // A member that has just joined is silent for a moment, which is no reason to blame the settings.
        boolean settled = obstacle.isEmpty() || obstacle.equals(seen);
        seen = obstacle;
        if (settled && !obstacle.equals(logged)) {
            logged = obstacle;
            obstacle.ifPresentOrElse(
                    fault -> LOG.warn("Not ready yet: {}", fault),
                    () -> LOG.info("Ready: the other members have been reached"));
        }
        return Future.succeededFuture();
    }

    private List<String> answering(Role role) {
        return node.messaging().answeringPeers().stream()
                .filter(peer -> peer.roles().contains(role))
                .map(Peer::id)
                .toList();
    }

    private boolean runs(Role role) {
        return node.cluster().self().roles().contains(role);
    }

    @Override
    public void close() {
        chores.forEach(Recurring::close);
    }
}
