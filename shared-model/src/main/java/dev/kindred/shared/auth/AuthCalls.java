package dev.kindred.shared.auth;

import dev.kindred.shared.Identity;
import dev.kindred.shared.bus.Call;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What the gateway asks the auth service. */
public final class AuthCalls {
    public static final Call<Credentials, Verdict> VERIFY =
            new Call<>("kindred.auth.verify", Credentials.class, Verdict.class, Duration.ofSeconds(2), true);

    public record Credentials(String token, @Nullable String serviceName) {}

    public record Verdict(Identity identity, @Nullable Instant expiresAt) {
        public static final Verdict ANONYMOUS = new Verdict(Identity.ANONYMOUS, null);
    }

    private AuthCalls() {}
}
