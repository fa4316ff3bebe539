package dev.kindred.auth.account;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.password.Passwords;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AccountCalls;
import dev.kindred.shared.auth.AccountCalls.AccountPatch;
import dev.kindred.shared.auth.AccountCalls.Amendment;
import dev.kindred.shared.auth.AccountCalls.Creation;
import dev.kindred.shared.auth.AccountCalls.FoundAccount;
import dev.kindred.shared.auth.AccountCalls.NewAccount;
import dev.kindred.shared.auth.AccountCalls.PasswordOverride;
import dev.kindred.shared.auth.AdminCalls.AccountEdit;
import dev.kindred.shared.auth.AdminCalls.Edit;
import dev.kindred.shared.auth.AdminCalls.Restoration;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.bus.Done;
import io.vertx.core.Future;
import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;

/** What administrators and the admin command do to accounts. */
public final class Administration {
    private static final AccountEdit ADMINISTRATOR = new AccountEdit(true, null, null, Set.of(Identity.ADMIN), null);

    private final Accounts accounts;
    private final AccountChanges changes;
    private final Passwords passwords;
    private final Audit audit;

    public Administration(Accounts accounts, AccountChanges changes, Passwords passwords, Audit audit) {
        this.accounts = accounts;
        this.changes = changes;
        this.passwords = passwords;
        this.audit = audit;
    }

    public Future<FoundAccount> find(ForUser request) {
        return accounts.byId(request.userId())
                .map(found -> new FoundAccount(found.map(StoredAccount::account).orElse(null)));
    }

    public Future<Account> create(Creation request) {
        NewAccount given = request.account();
        Email email = Email.require(given.email());
        Set<String> roles = Roles.require(requireNonNullElse(given.roles(), Set.of()));
        String userId = requireNonNullElse(given.userId(), UUID.randomUUID().toString());
        Future<String> hashed = given.password() == null
                ? Future.succeededFuture()
                : passwords.hashNew("password", given.password(), email.address());
        return hashed.compose(hash -> accounts.insert(
                        new Accounts.Draft(userId, email, hash, Boolean.TRUE.equals(given.verified()), roles)))
                .compose(created -> created.map(Future::succeededFuture).orElseGet(() -> explainConflict(email)))
                .map(created -> audited(
                        created, AuthEvent.Type.ACCOUNT_CREATED, request.caller(), "roles=" + new TreeSet<>(roles)));
    }

    public Future<Account> setPassword(PasswordOverride request) {
        Email email = Email.require(request.given().email());
        return named(email)
                .compose(account -> passwords
                        .hashNew("password", request.given().password(), email.address())
                        .compose(hash -> changes.setPassword(account, hash)))
                .map(changed -> changed.orElseThrow(
                        () -> new Problem(409, "conflict", "the account changed meanwhile; try again")))
                .map(changed -> audited(changed, AuthEvent.Type.PASSWORD_CHANGED, request.caller(), "set"));
    }

    public Future<Account> amend(Amendment request) {
        return edit(new Edit(request.userId(), AccountEdit.of(request.patch()), request.caller()));
    }

    @Internal
    public Future<Account> edit(Edit request) {
        return changes.amend(request.userId(), request.caller(), before -> patchOf(request.given(), before))
                .map(changed -> audited(
                        changed, AuthEvent.Type.ACCOUNT_CHANGED, request.caller(), describe(changed.account())));
    }

    /** Makes the account an active administrator, and keeps its other roles and its password. */
    @Internal
    public Future<Account> restore(Restoration request) {
        return named(Email.require(request.email()))
                .compose(account -> edit(new Edit(account.userId(), ADMINISTRATOR, request.caller())));
    }

    public Future<Done> delete(ForUser request) {
        return changes.delete(request.userId(), request.caller())
                .onSuccess(deleted -> audit.record(deleted.eventBy(request.caller(), AuthEvent.Type.ACCOUNT_DELETED)))
                .map(Done.DONE);
    }

    private static AccountPatch patchOf(AccountEdit edit, Account before) {
        if (!edit.namesSingleRoles()) {
            Roles.require(requireNonNullElse(edit.roles(), Set.of()));
            return edit.patch(edit.roles());
        }
        if (edit.roles() != null) {
            throw Problem.invalid("roles", "replaces all roles, so it cannot go with add_roles or remove_roles");
        }
        Set<String> added = requireNonNullElse(edit.addRoles(), Set.of());
        Set<String> removed = requireNonNullElse(edit.removeRoles(), Set.of());
        if (!Collections.disjoint(added, removed)) {
            throw Problem.invalid("add_roles", "names a role that remove_roles names too");
        }
        Set<String> roles = new TreeSet<>(before.roles());
        roles.addAll(added);
        roles.removeAll(removed);
        return edit.patch(Roles.require(roles));
    }

    private Future<StoredAccount> named(Email email) {
        return accounts.byEmail(email)
                .map(found -> found.orElseThrow(() -> AccountCalls.unknownAccount(email.address())));
    }

    private Future<StoredAccount> explainConflict(Email email) {
        return accounts.byEmail(email)
                .compose(owner -> Future.failedFuture(
                        owner.isPresent()
                                ? SelfService.emailTaken()
                                : new Problem(409, "user_id_taken", "user_id belongs to an account already")));
    }

    private Account audited(StoredAccount account, AuthEvent.Type type, Caller caller, String reason) {
        audit.record(account.eventBy(caller, type).reason(reason));
        return account.account();
    }

    private static String describe(Account account) {
        return "active=" + account.active() + " verified=" + account.verified() + " roles=" + account.roles();
    }
}
