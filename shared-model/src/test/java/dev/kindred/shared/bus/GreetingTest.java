package dev.kindred.shared.bus;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.json.Json;
import java.util.Set;
import org.junit.jupiter.api.Test;

class GreetingTest {
    private enum ReleasedRole {
        RECOMMENDER,
        AUTH
    }

    private record ReleasedPeer(String id, String address, Set<ReleasedRole> roles) {}

    private record ReleasedLocation(ReleasedPeer peer, String host, int port) {}

    /** As release 1.1 reads and writes it. */
    private record Released(ReleasedLocation from, long sequence, Set<String> answers, long unheard, boolean leaving) {}

    @Test
    void aBuilderIsKnownAsOneToThisReleaseAndAsAMemberWithoutARoleToTheOneBefore() {
        byte[] json = Json.write(Greeting.of(member(Role.BUILDER), 1, Set.of(), 0, false));

        assertThat(Json.readOwn(json, Greeting.class).sender()).isEqualTo(member(Role.BUILDER));
        assertThat(Json.readOwn(json, Released.class).from().peer().roles()).isEmpty();
    }

    @Test
    void aRecommenderStaysOneBetweenTheReleases() {
        byte[] json = Json.write(Greeting.of(member(Role.RECOMMENDER), 1, Set.of(), 0, false));
        byte[] released = Json.write(Json.readOwn(json, Released.class));

        assertThat(Json.readOwn(released, Greeting.class).sender()).isEqualTo(member(Role.RECOMMENDER));
    }

    private static Location member(Role role) {
        return new Location(new Peer("id", "127.0.0.1:5701", Set.of(role)), "127.0.0.1", 5702);
    }
}
