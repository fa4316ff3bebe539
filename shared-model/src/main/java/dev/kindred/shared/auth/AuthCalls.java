package dev.kindred.shared.auth;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kindred.shared.Identity;
import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.bus.Topic;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the gateway asks the auth service in order to know who is calling. */
public final class AuthCalls {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    public static final Call<Credentials, Verdict> VERIFY =
            new Call<>("kindred.auth.verify", Credentials.class, Verdict.class, TIMEOUT, true);
    public static final Call<Renewal, Renewed> RENEW =
            new Call<>("kindred.auth.renew", Renewal.class, Renewed.class, TIMEOUT, false);
    public static final Topic<Revocation> REVOKED =
            new Topic<>("kindred.auth.revoked", Revocation.class, Role.RECOMMENDER);

    /** Where in a request a token came from. A token is good in one place only. */
    public enum Carrier {
        BEARER,
        COOKIE,
        TICKET,
        /** The ticket of a stream that is open already, and so outlasts the time in which it could be opened. */
        ADMITTED_TICKET
    }

    public record Credentials(
            Carrier carrier, String token, @Nullable String serviceName, ClientAddress client) {
        @Override
        public String toString() {
            return carrier + " from " + client.ip();
        }
    }

    /**
     * @param grant names what the credentials rest on, for a {@link Revocation} to refer to; it is no secret
     * @param filter the JSON of the filter that confines a key and its visitors to some items
     */
    public record Verdict(
            Identity identity,
            @Nullable Instant expiresAt,
            String grant,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String filter) {
        public static final Verdict ANONYMOUS = new Verdict(Identity.ANONYMOUS, null, "");

        public Verdict(Identity identity, @Nullable Instant expiresAt, String grant) {
            this(identity, expiresAt, grant, null);
        }
    }

    /** Credentials in constant use, verified together before their verdicts run out. */
    public record Renewal(List<Credentials> credentials) {}

    /** One outcome for each of a renewal's credentials, in their order. */
    public record Renewed(List<Outcome> outcomes) {}

    public record Outcome(@Nullable Verdict verdict) {}

    /** Verdicts that rest on these grants no longer hold. */
    public record Revocation(Set<String> grants) {}

    private AuthCalls() {}
}
