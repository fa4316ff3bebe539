package dev.kindred.auth.secret;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.shared.Problem;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SealsTest {
    private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private record Note(String text) {}

    private static Seals seals(Instant now, String... secrets) {
        return new Seals(new Secrets(List.of(secrets)), Clock.fixed(now, ZoneOffset.UTC));
    }

    private static void assertRefused(Seals seals, String purpose, String token, String code) {
        assertThatThrownBy(() -> seals.open(purpose, token, Note.class))
                .isInstanceOfSatisfying(
                        Problem.class, problem -> assertThat(problem.code()).isEqualTo(code));
    }

    @Test
    void aSealHoldsForItsPurposeItsTimeAndWhileItsSecretIsListed() {
        String token = seals(NOON, "old").seal("reset", new Note("hello"), MINUTE);

        assertThat(seals(NOON.plusSeconds(59), "new", "old")
                        .open("reset", token, Note.class)
                        .text())
                .isEqualTo("hello");
        assertRefused(seals(NOON.plus(MINUTE), "old"), "reset", token, "token_expired");
        assertRefused(seals(NOON, "old"), "verify", token, "token_invalid");
        assertRefused(seals(NOON, "new"), "reset", token, "token_invalid");
    }

    @Property(seed = "4", tries = 300)
    void anyChangedCharacterBreaksIt(
            @ForAll @IntRange(max = 1_000) int position, @ForAll @IntRange(min = 1, max = 127) int flip) {
        char[] token =
                seals(NOON, "secret").seal("reset", new Note("hello"), MINUTE).toCharArray();
        token[position % token.length] ^= (char) flip;

        assertRefused(seals(NOON, "secret"), "reset", new String(token), "token_invalid");
    }
}
