package dev.kindred.auth.token;

import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import java.time.Instant;
import java.util.Set;

/** What a token stood for when it was issued or first looked up. */
record Claims(String grant, String userId, Set<String> roles, Instant expiresAt) {
    Verdict verdict() {
        return new Verdict(Identity.user(userId, roles), expiresAt, grant);
    }

    Claims withRoles(Set<String> current) {
        return new Claims(grant, userId, current, expiresAt);
    }
}
