package dev.kindred.shared.auth;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.bus.Topic;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Questions about keys, and about the visitors that browser keys make. */
@Internal
public final class KeyCalls {
    private static final Duration FROM_MEMORY = Duration.ofSeconds(2);

    /** Like {@link AuthCalls#VERIFY}. The first release, which would refuse every key, does not answer it. */
    public static final Call<Credentials, Verdict> VERIFY =
            new Call<>("kindred.auth.keys.verify", Credentials.class, Verdict.class, FROM_MEMORY, true);

    public static final Call<KeyCreation, IssuedKey> CREATE =
            new Call<>("kindred.auth.keys.create", KeyCreation.class, IssuedKey.class, AccountCalls.TIMEOUT, false);
    public static final Call<KeyQuery, KeyPage> LIST =
            new Call<>("kindred.auth.keys.list", KeyQuery.class, KeyPage.class, AccountCalls.TIMEOUT, true);
    public static final Call<KeyEdit, ListedKey> EDIT =
            new Call<>("kindred.auth.keys.edit", KeyEdit.class, ListedKey.class, AccountCalls.TIMEOUT, false);
    public static final Call<KeyRevocation, Done> REVOKE =
            new Call<>("kindred.auth.keys.revoke", KeyRevocation.class, Done.class, AccountCalls.TIMEOUT, false);
    public static final Call<Done, AllOrigins> ORIGINS =
            new Call<>("kindred.auth.keys.origins", Done.class, AllOrigins.class, FROM_MEMORY, true);
    public static final Topic<Done> ORIGINS_CHANGED =
            new Topic<>("kindred.auth.keys.origins-changed", Done.class, Role.RECOMMENDER);

    public static final Call<Caller, VisitorTokens> NEW_VISITOR =
            new Call<>("kindred.auth.visitors.create", Caller.class, VisitorTokens.class, FROM_MEMORY, true);
    /** Like {@link #NEW_VISITOR}, and spares asking about the token. Release 1.1 does not answer it. */
    public static final Call<Caller, VerifiedVisitor> NEW_VERIFIED_VISITOR =
            new Call<>("kindred.auth.visitors.create-verified", Caller.class, VerifiedVisitor.class, FROM_MEMORY, true);

    public static final Call<Refresh, VisitorTokens> REFRESH_VISITOR =
            new Call<>("kindred.auth.visitors.refresh", Refresh.class, VisitorTokens.class, FROM_MEMORY, true);
    public static final Call<VisitorToken, VisitorName> NAME_VISITOR =
            new Call<>("kindred.auth.visitors.name", VisitorToken.class, VisitorName.class, FROM_MEMORY, true);

    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record NewKey(
            String name,
            List<Scope> scopes,
            @Nullable List<String> origins,
            @Nullable JsonNode filter) {}

    public record KeyCreation(NewKey key, Caller caller) {}

    /** What is left out stays as it is. A filter that is JSON's null, or empty, takes the key's filter away. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record KeyChanges(
            @Nullable String name,
            @Nullable List<String> origins,
            @Nullable JsonNode filter) {}

    public record KeyEdit(String keyId, KeyChanges changes, Caller caller) {}

    /** @param hint the start of the key, to know it by */
    public record ListedKey(
            String keyId,
            String name,
            List<Scope> scopes,
            List<String> origins,
            @Nullable ObjectNode filter,
            String hint,
            Instant createdAt,
            @Nullable Instant lastUsedAt) {

        public IssuedKey with(String key) {
            return new IssuedKey(keyId, name, scopes, origins, filter, hint, createdAt, lastUsedAt, key);
        }
    }

    public record IssuedKey(
            String keyId,
            String name,
            List<Scope> scopes,
            List<String> origins,
            @Nullable ObjectNode filter,
            String hint,
            Instant createdAt,
            @Nullable Instant lastUsedAt,
            String key) {}

    public record KeyQuery(@Nullable String cursor, int limit) {}

    public record KeyPage(List<ListedKey> items, @Nullable String nextCursor) {}

    public record KeyRevocation(String keyId, Caller caller) {}

    /** @param grant as in the verdicts on the key and on its visitors */
    public record OriginsOfKey(String grant, Set<String> origins) {}

    public record AllOrigins(List<OriginsOfKey> keys) {}

    public record VisitorTokens(
            String userId, String accessToken, String refreshToken, String tokenType, long expiresIn) {}

    /** @param verdict on the access token */
    public record VerifiedVisitor(VisitorTokens tokens, Verdict verdict) {}

    /** Either of a visitor's two. */
    public record VisitorToken(String token) {}

    public record VisitorName(String userId) {}

    private KeyCalls() {}

    /** The same question between members that know keys' filters. Release 1.1 neither asks nor answers it. */
    public static <Q, A> Call<Q, A> withFilters(Call<Q, A> call) {
        return new Call<>(
                call.address() + ".filters", call.question(), call.answer(), call.timeout(), call.idempotent());
    }

    /** Asks a member of release 1.1, for which no key with a filter exists, only if there is no later one. */
    public static <Q, A> Future<A> ask(Bus bus, Call<Q, A> call, Q question) {
        Call<Q, A> preferred = withFilters(call);
        return bus.ask(bus.isAnswered(preferred) ? preferred : call, question);
    }
}
