package dev.kindred.auth.signin;

import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.Email;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.mail.Links;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.SignInCalls.MailKind;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;

/** The passwordless administrator of a demo, who is reached only through a link printed on the server's terminal. */
public final class DemoAdministrator {
    private static final String USER_ID = "demo-admin";
    private static final Email EMAIL = new Email("demo-admin@kindred.invalid");
    private static final Duration LIFE = Duration.ofHours(12);

    private final Accounts accounts;
    private final Links links;

    public DemoAdministrator(Accounts accounts, Links links) {
        this.accounts = accounts;
        this.links = links;
    }

    /** Empty if the account has been deactivated, or its id or email belongs to someone else. */
    public Future<Optional<String>> signInPath() {
        return accounts.insert(new Accounts.Draft(USER_ID, EMAIL, null, false, Set.of(Identity.ADMIN)))
                .compose(created -> find())
                .map(found -> found.map(account -> links.path(MailKind.MAGIC_LINK, account, LIFE)));
    }

    public Future<Optional<StoredAccount>> find() {
        return accounts.byEmail(EMAIL)
                .map(found -> found.filter(account ->
                        account.userId().equals(USER_ID) && account.account().active()));
    }
}
