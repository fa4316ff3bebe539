package dev.kindred.recommender.gateway.auth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class PresentedCredentialsTest {
    @Property(seed = "1", tries = 300)
    void tokensThatDifferInAnyOneCharacterAreNotTheSame(
            @ForAll @IntRange(max = 40) int before, @ForAll @IntRange(max = 40) int after) {
        Function<String, PresentedCredentials> with =
                middle -> PresentedCredentials.bearer("a".repeat(before) + middle + "z".repeat(after));

        assertThat(with.apply("0"))
                .isEqualTo(with.apply("0"))
                .hasSameHashCodeAs(with.apply("0"))
                .isNotEqualTo(with.apply("1"))
                .isNotEqualTo(with.apply("İ"));
    }
}
