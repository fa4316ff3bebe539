package dev.kindred.auth.mail;

import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.audit.Audit;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AccountCalls;
import dev.kindred.shared.auth.AdminCalls.PasswordLink;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import io.vertx.core.Future;
import java.time.Duration;

/** Links for choosing a password that an administrator passes on, so that no mail server is needed. */
@Internal
public final class PasswordLinks {

    /** Longer than a mailed link's, as its reader did not ask for it just now. */
    private static final Duration LIFE = Duration.ofHours(24);

    private final Accounts accounts;
    private final Links links;
    private final Audit audit;

    public PasswordLinks(Accounts accounts, Links links, Audit audit) {
        this.accounts = accounts;
        this.links = links;
        this.audit = audit;
    }

    public Future<PasswordLink> handOut(ForUser request) {
        return accounts.byId(request.userId()).map(found -> {
            StoredAccount account = found.orElseThrow(() -> AccountCalls.unknownAccount(request.userId()));
            if (!account.account().active()) {
                throw new Problem(403, "account_inactive", "this account has been deactivated");
            }
            if (account.email().isEmpty()) {
                throw new Problem(409, "no_email", "this account has no email, so a password could not sign it in");
            }
            audit.record(account.eventBy(request.caller(), AuthEvent.Type.ACCOUNT_CHANGED)
                    .reason("password_link"));
            return links.handOut(account, LIFE);
        });
    }
}
