package dev.kindred.auth.account;

import dev.kindred.auth.limit.Lockouts;
import dev.kindred.auth.token.Changed;
import dev.kindred.auth.token.Grants;
import dev.kindred.auth.token.RevocationList;
import dev.kindred.shared.auth.AccountCalls.AccountPatch;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.util.Optional;
import java.util.function.Function;

/** Changes an account together with its grants, and completes once every instance knows. */
public final class AccountChanges {
    private record Applied(Optional<StoredAccount> account, Changed grants) {}

    private final Sql sql;
    private final Accounts accounts;
    private final RevocationList revocations;
    private final Lockouts lockouts;

    public AccountChanges(Sql sql, Accounts accounts, RevocationList revocations, Lockouts lockouts) {
        this.sql = sql;
        this.accounts = accounts;
        this.revocations = revocations;
        this.lockouts = lockouts;
    }

    /** Signs the user out everywhere and lifts a lock. Empty if the account has changed since it was read. */
    public Future<Optional<StoredAccount>> setPassword(StoredAccount account, String hash) {
        return apply(table -> table.setPassword(account, hash), grants -> grants.revokeAll(account.userId()))
                .compose(changed -> changed.flatMap(StoredAccount::email)
                        .map(email -> lockouts.unlock(email.key()).map(changed))
                        .orElse(Future.succeededFuture(changed)));
    }

    /**
     * For someone who has just proved by mail that the address is theirs. Whoever signed up with it unverified may have
     * been another person, and so loses the password and every token. Empty if there is no such doubt.
     */
    public Future<Optional<StoredAccount>> reclaim(StoredAccount account) {
        return apply(table -> table.reclaim(account), grants -> grants.revokeAll(account.userId()));
    }

    Future<Optional<StoredAccount>> amend(String userId, AccountPatch patch) {
        return apply(table -> table.amend(userId, patch), grants -> {
            if (Boolean.FALSE.equals(patch.active())) {
                return grants.revokeAll(userId).map(revoked -> revoked.andOutside(userId));
            }
            return patch.roles() == null
                    ? Future.succeededFuture(Changed.NOTHING)
                    : grants.setRoles(userId, patch.roles());
        });
    }

    Future<Optional<StoredAccount>> delete(String userId) {
        return apply(
                table -> table.delete(userId),
                grants -> grants.revokeAll(userId).map(revoked -> revoked.andOutside(userId)));
    }

    private Future<Optional<StoredAccount>> apply(
            Function<Accounts, Future<Optional<StoredAccount>>> change, Function<Grants, Future<Changed>> consequence) {
        return sql.transaction(transaction -> change.apply(accounts.within(transaction))
                        .compose(account -> account.isEmpty()
                                ? Future.succeededFuture(new Applied(account, Changed.NOTHING))
                                : consequence
                                        .apply(new Grants(transaction))
                                        .map(grants -> new Applied(account, grants))))
                .compose(applied -> revocations.announce(applied.grants()).map(applied.account()));
    }
}
