package dev.kindred.shared.bus;

import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What two instances tell each other every second, as the question and as the answer.
 *
 * @param from with only the roles that release 1.1 knows, as it cannot read a greeting that names another
 * @param roles the labels of all the sender's roles; null from release 1.1
 * @param sequence grows with each greeting, so that one that was overtaken can be told
 * @param answers the addresses of the calls that the sender takes
 * @param unheard the number of the sender's latest news that may not have reached the receiver
 * @param leaving whether the sender has stopped in good order, with all its news told
 */
record Greeting(
        Location from, @Nullable Set<String> roles, long sequence, Set<String> answers, long unheard, boolean leaving) {
    private static final Set<String> FIRST_ROLES = Set.of(Role.RECOMMENDER.label(), Role.AUTH.label());

    static Greeting of(Location sender, long sequence, Set<String> answers, long unheard, boolean leaving) {
        Set<String> all = sender.peer().roles().stream().map(Role::label).collect(Collectors.toSet());
        Set<String> first = all.stream().filter(FIRST_ROLES::contains).collect(Collectors.toSet());
        return new Greeting(withRoles(sender, first), all, sequence, answers, unheard, leaving);
    }

    Location sender() {
        return roles == null ? from : withRoles(from, roles);
    }

    private static Location withRoles(Location location, Set<String> labels) {
        Peer peer = location.peer();
        return new Location(
                new Peer(peer.id(), peer.address(), Role.labelled(labels)), location.host(), location.port());
    }
}
