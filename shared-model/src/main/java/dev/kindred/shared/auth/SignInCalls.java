package dev.kindred.shared.auth;

import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.TokenCalls.TokenPair;
import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Done;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ways of signing in: for a pair of tokens, for a browser's session, by mail, and through a provider. */
public final class SignInCalls {
    private static final Duration TIMEOUT = AccountCalls.HASHING_TIMEOUT;

    public static final Call<SignIn, TokenPair> LOG_IN =
            new Call<>("kindred.auth.log-in", SignIn.class, TokenPair.class, TIMEOUT, false);
    public static final Call<SignIn, NewSession> OPEN_SESSION =
            new Call<>("kindred.auth.session.open", SignIn.class, NewSession.class, TIMEOUT, false);
    public static final Call<Caller, Session> SESSION =
            new Call<>("kindred.auth.session.describe", Caller.class, Session.class, AccountCalls.TIMEOUT, false);
    public static final Call<Done, Methods> METHODS =
            new Call<>("kindred.auth.methods", Done.class, Methods.class, Duration.ofSeconds(2), true);
    public static final Call<MailRequest, Done> SEND_MAIL =
            new Call<>("kindred.auth.mail.send", MailRequest.class, Done.class, AccountCalls.TIMEOUT, false);
    public static final Call<EmailVerification, Done> VERIFY_EMAIL =
            new Call<>("kindred.auth.mail.verify", EmailVerification.class, Done.class, AccountCalls.TIMEOUT, false);
    public static final Call<PasswordReset, Done> RESET_PASSWORD =
            new Call<>("kindred.auth.mail.reset", PasswordReset.class, Done.class, TIMEOUT, false);
    public static final Call<Departure, Redirect> START_OIDC =
            new Call<>("kindred.auth.oidc.start", Departure.class, Redirect.class, TIMEOUT, false);
    public static final Call<ProviderAnswer, Arrival> FINISH_OIDC =
            new Call<>("kindred.auth.oidc.finish", ProviderAnswer.class, Arrival.class, TIMEOUT, false);

    /** An email with a password, an email with a one-time code, or the token of a magic link. */
    public record Proof(
            @Nullable String email,
            @Nullable String password,
            @Nullable String code,
            @Nullable String token) {
        @Internal
        public static Proof ofPassword(String email, String password) {
            return new Proof(email, password, null, null);
        }

        @Internal
        public static Proof ofCode(String email, String code) {
            return new Proof(email, null, code, null);
        }

        @Internal
        public static Proof ofLink(String token) {
            return new Proof(null, null, null, token);
        }
    }

    /** @param oldSession the cookie that the browser came with, which a new session replaces */
    public record SignIn(
            Proof proof, ClientAddress client, @Nullable String oldSession) {}

    /** @param signOutUrl where the browser goes to end its session at the provider too */
    public record Session(
            Account account,
            Set<String> roles,
            Instant expiresAt,
            @Nullable String signOutUrl) {}

    public record NewSession(String cookie, long lifeSeconds, Session session) {}

    public record Methods(boolean signup, boolean mail, List<String> providers) {}

    public enum MailKind {
        VERIFY_EMAIL,
        PASSWORD_RESET,
        MAGIC_LINK,
        OTP
    }

    public record MailRequest(MailKind kind, String email, ClientAddress client) {}

    public record EmailVerification(String token, ClientAddress client) {}

    public record PasswordReset(String token, String newPassword, ClientAddress client) {}

    public record Departure(String provider, @Nullable String returnTo, ClientAddress client) {}

    /** @param flow signed state for the browser to keep, so that any instance can finish */
    public record Redirect(String url, String flow, long lifeSeconds) {}

    public record ProviderAnswer(
            String provider,
            @Nullable String flow,
            @Nullable String state,
            @Nullable String code,
            @Nullable String error,
            ClientAddress client,
            @Nullable String oldSession) {}

    public record Arrival(NewSession session, String returnTo) {}

    private SignInCalls() {}
}
