package dev.kindred.recommender.gateway.auth;

import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.Account;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The caller: a service by its name, or a user with their account if they have one. */
record Me(
        Identity.Kind kind,
        @Nullable String serviceName,
        @Nullable String userId,
        @Nullable String email,
        List<String> roles,
        @Nullable Account account) {
    static Me service(Identity caller) {
        return new Me(caller.kind(), caller.name(), null, null, List.of(), null);
    }

    static Me user(Identity caller, @Nullable Account account) {
        List<String> roles = caller.roles().stream().sorted().toList();
        return new Me(caller.kind(), null, caller.name(), account == null ? null : account.email(), roles, account);
    }
}
