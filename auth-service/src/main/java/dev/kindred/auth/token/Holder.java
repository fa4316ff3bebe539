package dev.kindred.auth.token;

import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The user whom a grant is for.
 *
 * @param stamp the account's stamp when its proof was checked; null for a token that a service asked for
 * @param provider the OpenID Connect provider that vouched for the user, with the roles that it gave
 */
public record Holder(
        String userId, @Nullable UUID stamp, @Nullable String provider, Set<String> providerRoles) {
    public static Holder of(String userId, UUID stamp) {
        return new Holder(userId, stamp, null, Set.of());
    }

    static Holder delegated(String userId) {
        return new Holder(userId, null, null, Set.of());
    }
}
