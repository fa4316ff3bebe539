package dev.kindred.shared.auth;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An account as the API shows it. One made through a provider that vouched for no address has no email. */
public record Account(
        String userId,
        @Nullable String email,
        boolean active,
        boolean verified,
        List<String> roles,
        boolean hasPassword,
        Instant joinedAt,
        @Nullable Instant lastLoginAt) {}
