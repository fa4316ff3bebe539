package dev.kindred.auth.mail;

import dev.kindred.auth.account.AccountChanges;
import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.limit.Limit;
import dev.kindred.auth.limit.Limiter;
import dev.kindred.auth.password.Passwords;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.auth.AccountCalls.AccountPatch;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.SignInCalls.EmailVerification;
import dev.kindred.shared.auth.SignInCalls.MailKind;
import dev.kindred.shared.auth.SignInCalls.PasswordReset;
import dev.kindred.shared.bus.Done;
import io.vertx.core.Future;

/** The second step of verifying an email and of resetting a password. */
public final class Confirmations {
    private static final AccountPatch VERIFIED = new AccountPatch(null, true, null);

    private final Links links;
    private final Accounts accounts;
    private final AccountChanges changes;
    private final Passwords passwords;
    private final Limiter limiter;
    private final Audit audit;

    public Confirmations(
            Links links, Accounts accounts, AccountChanges changes, Passwords passwords, Limiter limiter, Audit audit) {
        this.links = links;
        this.accounts = accounts;
        this.changes = changes;
        this.passwords = passwords;
        this.limiter = limiter;
        this.audit = audit;
    }

    public Future<Done> verifyEmail(EmailVerification request) {
        return limiter.confirmationByIp(Limit.VERIFY_EMAIL, request.client())
                .compose(admitted -> links.redeem(MailKind.VERIFY_EMAIL, request.token()))
                .compose(account -> markVerified(account, request.client()));
    }

    /** The new password changes the account's stamp, which uses the link up. A refused one leaves it good. */
    public Future<Done> resetPassword(PasswordReset request) {
        return limiter.confirmationByIp(Limit.PASSWORD_RESET, request.client())
                .compose(admitted -> links.open(MailKind.PASSWORD_RESET, request.token()))
                .compose(link -> setPassword(link.account(), request)
                        .compose(changed -> link.mailed()
                                ? markVerified(changed, request.client())
                                : Future.succeededFuture(Done.DONE)));
    }

    private Future<StoredAccount> setPassword(StoredAccount account, PasswordReset request) {
        return passwords
                .hashNew(
                        "new_password", request.newPassword(), account.account().email())
                .compose(hash -> changes.setPassword(account, hash))
                .map(changed -> changed.orElseThrow(Refusals::revoked))
                .onSuccess(changed -> audit.record(changed.event(AuthEvent.Type.PASSWORD_CHANGED, request.client())
                        .reason("reset")));
    }

    private Future<Done> markVerified(StoredAccount account, ClientAddress client) {
        Future<?> answered = limiter.mail().answered(account.userId());
        if (account.account().verified()) {
            return answered.map(Done.DONE);
        }
        return answered.compose(noted -> accounts.amend(account.userId(), VERIFIED))
                .onSuccess(verified -> audit.record(account.event(AuthEvent.Type.EMAIL_VERIFIED, client)))
                .map(Done.DONE);
    }
}
