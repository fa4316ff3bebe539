package dev.kindred.auth.account;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RolesTest {

    @Test
    void ofTooManyClaimedRolesKindredsOwnAreKept() {
        List<String> claimed = Stream.concat(
                        IntStream.range(0, 100).mapToObj(group -> "group-" + group),
                        Stream.of("not a name", "viewer", "editor", "admin"))
                .toList();

        assertThat(Roles.among(claimed))
                .hasSize(Roles.MAX_COUNT)
                .contains("admin", "editor", "viewer")
                .doesNotContain("not a name");
    }
}
