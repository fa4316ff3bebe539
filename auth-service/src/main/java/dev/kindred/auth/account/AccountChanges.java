package dev.kindred.auth.account;

import dev.kindred.auth.limit.Lockouts;
import dev.kindred.auth.token.Changed;
import dev.kindred.auth.token.Grants;
import dev.kindred.auth.token.RevocationList;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AccountCalls;
import dev.kindred.shared.auth.AccountCalls.AccountPatch;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import java.util.Optional;
import java.util.function.BiFunction;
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

    /** @param wanted makes the patch from the account as it is now, while nobody else can change it */
    Future<StoredAccount> amend(String userId, Caller caller, Function<Account, AccountPatch> wanted) {
        return administer(userId, caller, (transaction, before) -> {
            AccountPatch patch = wanted.apply(before);
            return applyIn(transaction, table -> table.amend(userId, patch), grants -> follow(grants, userId, patch));
        });
    }

    Future<StoredAccount> delete(String userId, Caller caller) {
        return administer(
                userId,
                caller,
                (transaction, before) ->
                        applyIn(transaction, table -> table.delete(userId), grants -> shutOut(grants, userId)));
    }

    private static Future<Changed> follow(Grants grants, String userId, AccountPatch patch) {
        if (Boolean.FALSE.equals(patch.active())) {
            return shutOut(grants, userId);
        }
        return patch.roles() == null ? Future.succeededFuture(Changed.NOTHING) : grants.setRoles(userId, patch.roles());
    }

    private static Future<Changed> shutOut(Grants grants, String userId) {
        return grants.revokeAll(userId).map(revoked -> revoked.andOutside(userId));
    }

    /** One at a time on all instances, or two administrators who leave at once would each count on the other. */
    private Future<StoredAccount> administer(
            String userId, Caller caller, BiFunction<Sql, Account, Future<Applied>> change) {
        return commit(transaction -> accounts.within(transaction)
                        .byIdInTurn(userId)
                        .map(found -> found.orElseThrow(() -> AccountCalls.unknownAccount(userId))
                                .account())
                        .compose(before -> change.apply(transaction, before)
                                .compose(applied -> leavesAdministrator(transaction, before, caller)
                                        .map(left -> {
                                            if (!left) {
                                                throw lastAdministrator();
                                            }
                                            return applied;
                                        }))))
                .map(Optional::orElseThrow);
    }

    /** No account shows an administrator whose role comes from a provider, so the caller counts too. */
    private Future<Boolean> leavesAdministrator(Sql transaction, Account before, Caller caller) {
        if (!before.active() || !before.roles().contains(Identity.ADMIN)) {
            return Future.succeededFuture(true);
        }
        return accounts.within(transaction)
                .hasAdministrator()
                .compose(left -> left || caller.name().equals(before.userId())
                        ? Future.succeededFuture(left)
                        : new Grants(transaction).stillAdministers(caller.verdict()));
    }

    private static Problem lastAdministrator() {
        return new Problem(
                409,
                "last_administrator",
                "this is the last active administrator; make someone else an administrator first");
    }

    private Future<Optional<StoredAccount>> apply(
            Function<Accounts, Future<Optional<StoredAccount>>> change, Function<Grants, Future<Changed>> consequence) {
        return commit(transaction -> applyIn(transaction, change, consequence));
    }

    private Future<Applied> applyIn(
            Sql transaction,
            Function<Accounts, Future<Optional<StoredAccount>>> change,
            Function<Grants, Future<Changed>> consequence) {
        return change.apply(accounts.within(transaction))
                .compose(account -> account.isEmpty()
                        ? Future.succeededFuture(new Applied(account, Changed.NOTHING))
                        : consequence.apply(new Grants(transaction)).map(grants -> new Applied(account, grants)));
    }

    private Future<Optional<StoredAccount>> commit(Function<Sql, Future<Applied>> work) {
        return sql.transaction(work)
                .compose(applied -> revocations.announce(applied.grants()).map(applied.account()));
    }
}
