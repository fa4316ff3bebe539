package dev.kindred.auth.account;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.limit.Limit;
import dev.kindred.auth.limit.Limiter;
import dev.kindred.auth.password.PasswordRules;
import dev.kindred.auth.password.Passwords;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AccountCalls.PasswordChange;
import dev.kindred.shared.auth.AccountCalls.SignUp;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.bus.Done;
import io.vertx.core.Future;

/** What people do to their own accounts. */
public final class SelfService {
    private final boolean signUpIsOpen;
    private final Accounts accounts;
    private final AccountChanges changes;
    private final Passwords passwords;
    private final PasswordChecks checks;
    private final Limiter limiter;
    private final Audit audit;

    public SelfService(
            boolean signUpIsOpen,
            Accounts accounts,
            AccountChanges changes,
            Passwords passwords,
            PasswordChecks checks,
            Limiter limiter,
            Audit audit) {
        this.signUpIsOpen = signUpIsOpen;
        this.accounts = accounts;
        this.changes = changes;
        this.passwords = passwords;
        this.checks = checks;
        this.limiter = limiter;
        this.audit = audit;
    }

    public Future<Account> signUp(SignUp request) {
        if (!signUpIsOpen) {
            throw new Problem(403, "signup_disabled", "sign-up is switched off on this server");
        }
        Email email = Email.require(request.given().email());
        return limiter.byIpAndEmail(Limit.SIGNUP, request.client(), email.key())
                .compose(admitted ->
                        passwords.hashNew("password", request.given().password(), email.address()))
                .compose(hash -> accounts.register(email, hash))
                .map(created -> created.orElseThrow(SelfService::emailTaken))
                .onSuccess(created -> audit.record(created.event(AuthEvent.Type.USER_SIGNUP, request.client())))
                .map(StoredAccount::account);
    }

    public Future<Done> changePassword(PasswordChange request) {
        PasswordRules.requireBounded("current_password", request.currentPassword());
        return accounts.byId(request.caller().name())
                .map(found -> found.filter(account -> account.account().hasPassword())
                        .flatMap(StoredAccount::email)
                        .orElseThrow(() -> new Problem(
                                409, "no_password", "this user has no password to change; a password reset sets one")))
                .compose(email -> limiter.byIpAndEmail(
                                Limit.PASSWORD, request.caller().client(), email.key())
                        .compose(admitted -> checks.check(
                                email,
                                request.currentPassword(),
                                request.caller().client())))
                .recover(SelfService::asWrongCurrentPassword)
                .compose(account -> passwords
                        .hashNew(
                                "new_password",
                                request.newPassword(),
                                account.account().email())
                        .compose(hash -> changes.setPassword(account, hash)))
                .map(changed -> changed.orElseThrow(Refusals::revoked))
                .onSuccess(changed -> audit.record(changed.event(
                                AuthEvent.Type.PASSWORD_CHANGED,
                                request.caller().client())
                        .reason("changed")))
                .map(Done.DONE);
    }

    static Problem emailTaken() {
        return new Problem(409, "email_taken", "email belongs to an account already");
    }

    /** Not a 401, which would tell the client that its token is bad. */
    private static Future<StoredAccount> asWrongCurrentPassword(Throwable failure) {
        boolean wrong = failure instanceof Problem problem && problem.code().equals(PasswordChecks.WRONG);
        return Future.failedFuture(
                wrong ? new Problem(403, PasswordChecks.WRONG, "current_password is wrong") : failure);
    }
}
