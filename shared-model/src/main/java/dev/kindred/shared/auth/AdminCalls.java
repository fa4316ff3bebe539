package dev.kindred.shared.auth;

import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AccountCalls.AccountPatch;
import dev.kindred.shared.auth.AccountCalls.EventQuery;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.bus.Call;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Administrators' questions that release 1.1 does not know. Each has an address of its own, because a member of that
 * release would pass over a new field in one of {@link AccountCalls}, and answer as if it had heeded it.
 */
@Internal
public final class AdminCalls {

    public static final Call<Edit, Account> EDIT =
            new Call<>("kindred.auth.accounts.edit", Edit.class, Account.class, AccountCalls.TIMEOUT, false);

    public static final Call<Restoration, Account> RESTORE =
            new Call<>("kindred.auth.accounts.restore", Restoration.class, Account.class, AccountCalls.TIMEOUT, false);

    public static final Call<ForUser, PasswordLink> PASSWORD_LINK = new Call<>(
            "kindred.auth.accounts.password-link", ForUser.class, PasswordLink.class, AccountCalls.TIMEOUT, false);

    public static final Call<LogQuery, LogPage> LOG =
            new Call<>("kindred.auth.events.read", LogQuery.class, LogPage.class, AccountCalls.TIMEOUT, false);

    /** What is null stays as it is. {@code roles} replaces them all; the other two leave those that they do not name. */
    public record AccountEdit(
            @Nullable Boolean active,
            @Nullable Boolean verified,
            @Nullable Set<String> roles,
            @Nullable Set<String> addRoles,
            @Nullable Set<String> removeRoles) {

        public static AccountEdit of(AccountPatch patch) {
            return new AccountEdit(patch.active(), patch.verified(), patch.roles(), null, null);
        }

        public boolean namesSingleRoles() {
            return addRoles != null || removeRoles != null;
        }

        public AccountPatch patch(@Nullable Set<String> allRoles) {
            return new AccountPatch(active, verified, allRoles);
        }
    }

    public record Edit(String userId, AccountEdit given, Caller caller) {}

    public record Restoration(String email, Caller caller) {}

    public record PasswordLink(String path, Instant expiresAt) {}

    /** @param person a whole user id, or an email */
    public record LogQuery(EventQuery query, @Nullable String person) {}

    /** An {@link AuthEvent} as it is read back, with the email of whoever acted. */
    public record LoggedEvent(
            Instant time,
            AuthEvent.Type type,
            @Nullable String userId,
            @Nullable String email,
            @Nullable String actor,
            @Nullable String actorEmail,
            @Nullable String ip,
            @Nullable String reason) {

        public AuthEvent event() {
            return new AuthEvent(time, type, userId, email, actor, ip, reason);
        }
    }

    public record LogPage(List<LoggedEvent> items, @Nullable String nextCursor) {}

    private AdminCalls() {}
}
