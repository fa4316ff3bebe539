package dev.kindred.shared.auth;

import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Call;
import java.time.Duration;

/**
 * The cheap way to renew users' verdicts: by the SHA-256 of each token, which the auth service has seen before. What it
 * does not confirm may still be good, and takes an {@link AuthCalls#RENEW}. The first release does not answer it.
 */
@Internal
public final class DigestCalls {
    public static final int DIGEST_BYTES = 32;

    public static final Call<Question, Answer> CONFIRM =
            new Call<>("kindred.auth.confirm", Question.class, Answer.class, Duration.ofSeconds(1), false);

    /** @param digests end to end */
    public record Question(byte[] digests) {}

    /** @param confirmed a {@link java.util.BitSet} of the places of the tokens that are as they were issued */
    public record Answer(byte[] confirmed) {}

    private DigestCalls() {}
}
