package dev.kindred.shared.auth;

import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Done;
import java.time.Duration;
import java.util.List;

/** Questions about tokens. */
public final class TokenCalls {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    public static final Call<ForUser, AccessToken> DELEGATE =
            new Call<>("kindred.auth.delegate", ForUser.class, AccessToken.class, TIMEOUT, false);
    public static final Call<Done, KeySet> KEYS =
            new Call<>("kindred.auth.keys", Done.class, KeySet.class, Duration.ofSeconds(2), true);

    public record ForUser(String userId, Caller caller) {}

    public record AccessToken(String accessToken, String tokenType, long expiresIn) {}

    /** RFC 7517. */
    public record KeySet(List<PublicJwk> keys) {}

    public record PublicJwk(String kty, String crv, String alg, String use, String kid, String x) {}

    private TokenCalls() {}
}
