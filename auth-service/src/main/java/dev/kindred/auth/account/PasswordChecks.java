package dev.kindred.auth.account;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.Event;
import dev.kindred.auth.limit.Lockouts;
import dev.kindred.auth.password.Passwords;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.ClientAddress;
import io.vertx.core.Future;
import java.util.Optional;

/** Checks a password. An unknown email, an inactive account and a wrong password take the same steps and end alike. */
public final class PasswordChecks {
    public static final String WRONG = "invalid_credentials";

    private final Accounts accounts;
    private final Passwords passwords;
    private final Lockouts lockouts;
    private final Audit audit;

    public PasswordChecks(Accounts accounts, Passwords passwords, Lockouts lockouts, Audit audit) {
        this.accounts = accounts;
        this.passwords = passwords;
        this.lockouts = lockouts;
        this.audit = audit;
    }

    public Future<StoredAccount> check(Email email, String password, ClientAddress client) {
        Event failure = new Event(AuthEvent.Type.USER_LOGIN_FAILED, client).email(email.address());
        return lockouts.requireOpen(email.key())
                .compose(open -> accounts.byEmail(email))
                .compose(found -> passwords
                        .check(password, found.map(StoredAccount::passwordHash).orElse(null))
                        .compose(check ->
                                check.matches() && found.orElseThrow().account().active()
                                        ? admit(email, found.orElseThrow(), check)
                                        : refuse(
                                                email,
                                                failure.user(found.map(StoredAccount::userId)
                                                                .orElse(null))
                                                        .reason(reason(found)))))
                .onFailure(cause -> {
                    if (cause instanceof Problem problem && problem.code().equals(Lockouts.LOCKED)) {
                        audit.record(failure.reason("locked"));
                    }
                });
    }

    private Future<StoredAccount> admit(Email email, StoredAccount account, Passwords.Check check) {
        String upgrade = check.upgrade();
        return lockouts.succeeded(email.key())
                .compose(open -> upgrade == null
                        ? Future.succeededFuture(account)
                        : accounts.upgradeHash(account, upgrade).map(account));
    }

    private Future<StoredAccount> refuse(Email email, Event failure) {
        return lockouts.failed(email.key()).compose(counted -> {
            audit.record(failure);
            return Future.failedFuture(new Problem(401, WRONG, "the email or the password is wrong"));
        });
    }

    private static String reason(Optional<StoredAccount> found) {
        if (found.isEmpty()) {
            return "unknown_email";
        }
        if (!found.get().account().active()) {
            return "inactive";
        }
        return found.get().account().hasPassword() ? "wrong_password" : "no_password";
    }
}
