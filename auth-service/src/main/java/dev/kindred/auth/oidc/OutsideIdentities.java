package dev.kindred.auth.oidc;

import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.token.GrantKind;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.Optional;
import java.util.Set;

/** Which account a provider's user is. An existing one is joined only if both sides have verified its email. */
public final class OutsideIdentities {
    private final Sql sql;
    private final Accounts accounts;
    private final boolean signUpIsOpen;
    private final Audit audit;

    public OutsideIdentities(Sql sql, Accounts accounts, boolean signUpIsOpen, Audit audit) {
        this.sql = sql;
        this.accounts = accounts;
        this.signUpIsOpen = signUpIsOpen;
        this.audit = audit;
    }

    public Future<StoredAccount> accountOf(Person person, ClientAddress client) {
        return linked(person)
                .compose(known -> known.map(Future::succeededFuture).orElseGet(() -> welcome(person, client)))
                .map(account -> Optional.of(account)
                        .filter(found -> found.account().active())
                        .orElseThrow(() -> new Problem(403, "account_inactive", "this account has been deactivated")));
    }

    /** For an access token, whose user needs no account and has only the roles that it names. */
    public Future<Verdict> verdictOn(Person person) {
        return linked(person)
                .map(account -> account.map(StoredAccount::userId).orElse(person.userId()))
                .compose(userId -> requireNotDeactivated(userId)
                        .map(new Verdict(
                                Identity.user(userId, person.roles()),
                                person.expiresAt(),
                                GrantKind.OUTSIDE.name(userId))));
    }

    public Future<Void> requireNotDeactivated(String userId) {
        return accounts.byId(userId)
                .compose(found -> found.isEmpty() || found.get().account().active()
                        ? Future.succeededFuture()
                        : Future.failedFuture(Refusals.revoked()));
    }

    private Future<Optional<StoredAccount>> linked(Person person) {
        return sql.first(
                "SELECT " + Accounts.COLUMNS
                        + " FROM outside_identities JOIN accounts USING (user_id) WHERE issuer = $1 AND subject = $2",
                Tuple.of(person.issuer(), person.subject()),
                StoredAccount::of);
    }

    private Future<StoredAccount> welcome(Person person, ClientAddress client) {
        return person.verifiedEmail()
                .map(accounts::byEmail)
                .orElse(Future.succeededFuture(Optional.empty()))
                .compose(owner -> owner.isPresent() ? join(person, owner.get()) : create(person, client));
    }

    private Future<StoredAccount> join(Person person, StoredAccount owner) {
        if (!owner.account().verified()) {
            throw new Problem(
                    409,
                    "email_not_verified",
                    "an account has this email but has not verified it; verify it or reset its password, then sign in again");
        }
        return link(sql, person, owner);
    }

    /** An email that the provider has not verified is not stored, so nobody can reserve another's address this way. */
    private Future<StoredAccount> create(Person person, ClientAddress client) {
        if (!signUpIsOpen) {
            throw new Problem(403, "signup_disabled", "you have no account here, and sign-up is switched off");
        }
        Accounts.Draft draft = new Accounts.Draft(
                person.userId(),
                person.verifiedEmail().orElse(null),
                null,
                person.verifiedEmail().isPresent(),
                Set.of());
        return sql.transaction(transaction -> accounts.within(transaction)
                        .insert(draft)
                        .map(created -> created.orElseThrow(() -> new Problem(
                                409,
                                "user_id_taken",
                                "another account has the user id " + Text.quote(person.userId()))))
                        .compose(created -> link(transaction, person, created)))
                .onSuccess(created -> audit.record(
                        created.event(AuthEvent.Type.USER_SIGNUP, client).reason("oidc")));
    }

    private static Future<StoredAccount> link(Sql within, Person person, StoredAccount account) {
        return within.run(
                        "INSERT INTO outside_identities VALUES ($1, $2, $3) ON CONFLICT DO NOTHING",
                        Tuple.of(person.issuer(), person.subject(), account.userId()))
                .map(account);
    }
}
