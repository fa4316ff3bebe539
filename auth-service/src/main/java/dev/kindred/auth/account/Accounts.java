package dev.kindred.auth.account;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AccountCalls.AccountPage;
import dev.kindred.shared.auth.AccountCalls.AccountPatch;
import dev.kindred.shared.auth.AccountCalls.AccountQuery;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The table of accounts. */
public final class Accounts {
    /** Named, because a prepared statement breaks when a newer release adds a column under a star. */
    public static final String COLUMNS =
            "user_id, email, password_hash, active, verified, roles, stamp, joined_at, last_login_at";

    private static final String SELECT = "SELECT " + COLUMNS + " FROM accounts ";
    private static final String RETURNING = " RETURNING " + COLUMNS;

    public record Draft(
            String userId, @Nullable Email email, @Nullable String passwordHash, boolean verified, Set<String> roles) {}

    private final Sql sql;
    private final Clock clock;

    public Accounts(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    public Accounts within(Sql transaction) {
        return new Accounts(transaction, clock);
    }

    public Future<Optional<StoredAccount>> byId(String userId) {
        return one(SELECT + "WHERE user_id = $1", Tuple.of(userId));
    }

    public Future<Optional<StoredAccount>> byEmail(Email email) {
        return one(SELECT + "WHERE email_key = $1", Tuple.of(email.key()));
    }

    /** Waits until no other transaction is changing who administers, and reads the account as that one left it. */
    Future<Optional<StoredAccount>> byIdInTurn(String userId) {
        return sql.run("SELECT FROM pg_advisory_xact_lock(hashtext('administrators'), 0)", Tuple.tuple())
                .compose(locked -> one(SELECT + "WHERE user_id = $1 FOR NO KEY UPDATE", Tuple.of(userId)));
    }

    /** Whether an active account has the role admin. */
    @Internal
    public Future<Boolean> hasAdministrator() {
        return sql.run("SELECT FROM accounts WHERE active AND $1 = ANY (roles) LIMIT 1", Tuple.of(Identity.ADMIN))
                .map(found -> found.rowCount() > 0);
    }

    /** Empty if the id or the email is taken. */
    public Future<Optional<StoredAccount>> insert(Draft draft) {
        return insert(draft, false);
    }

    /** For an account that anyone could have made, under any address. Empty if the email is taken. */
    Future<Optional<StoredAccount>> register(Email email, String passwordHash) {
        return insert(new Draft(UUID.randomUUID().toString(), email, passwordHash, false, Set.of()), true);
    }

    private Future<Optional<StoredAccount>> insert(Draft draft, boolean selfRegistered) {
        Email email = draft.email();
        return one(
                """
                INSERT INTO accounts (user_id, email, email_key, password_hash, verified, joined_at, roles,
                                      self_registered, mailbox)
                VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING
                """ + RETURNING,
                Tuple.of(
                                draft.userId(),
                                email == null ? null : email.address(),
                                email == null ? null : email.key(),
                                draft.passwordHash(),
                                draft.verified(),
                                now())
                        .addArrayOfString(draft.roles().toArray(String[]::new))
                        .addBoolean(selfRegistered)
                        .addString(selfRegistered && email != null ? email.mailbox() : null));
    }

    /** Whether the account is a sign-up whose email was never verified, and so may be a stranger's work. */
    @Internal
    public Future<Boolean> isUnclaimed(StoredAccount account) {
        return sql.run(
                        "SELECT FROM accounts WHERE user_id = $1 AND self_registered AND NOT verified",
                        Tuple.of(account.userId()))
                .map(found -> found.rowCount() > 0);
    }

    /** The account's mailbox, if it is an unverified sign-up and an earlier sign-up has the same one. */
    @Internal
    public Future<Optional<String>> aliasedMailbox(StoredAccount account) {
        return sql.first("""
                SELECT mailbox FROM accounts a WHERE user_id = $1 AND NOT verified AND EXISTS (
                    SELECT FROM accounts WHERE mailbox = a.mailbox AND (joined_at, user_id) < (a.joined_at, a.user_id))
                """, Tuple.of(account.userId()), row -> row.getString(0));
    }

    public Future<Optional<StoredAccount>> noteLogin(String userId) {
        return one("UPDATE accounts SET last_login_at = $2 WHERE user_id = $1" + RETURNING, Tuple.of(userId, now()));
    }

    /** Does nothing if the password has changed in the meantime. */
    Future<?> upgradeHash(StoredAccount account, String hash) {
        return sql.run(
                "UPDATE accounts SET password_hash = $3 WHERE user_id = $1 AND stamp = $2",
                Tuple.of(account.userId(), account.stamp(), hash));
    }

    /** Empty if the account has changed in the meantime. */
    Future<Optional<StoredAccount>> setPassword(StoredAccount account, String hash) {
        return one("""
                UPDATE accounts SET password_hash = $3, stamp = gen_random_uuid() WHERE user_id = $1 AND stamp = $2
                """ + RETURNING, Tuple.of(account.userId(), account.stamp(), hash));
    }

    /** Empty unless the account is a sign-up whose email was never verified. */
    Future<Optional<StoredAccount>> reclaim(StoredAccount account) {
        return one("""
                UPDATE accounts SET verified = true, password_hash = NULL, stamp = gen_random_uuid()
                WHERE user_id = $1 AND stamp = $2 AND self_registered AND NOT verified
                """ + RETURNING, Tuple.of(account.userId(), account.stamp()));
    }

    public Future<Optional<StoredAccount>> amend(String userId, AccountPatch patch) {
        Set<String> roles = patch.roles();
        return one(
                """
                UPDATE accounts SET active = coalesce($2, active), verified = coalesce($3, verified), roles = coalesce($4, roles),
                    stamp = CASE WHEN NOT $2 THEN gen_random_uuid() ELSE stamp END
                WHERE user_id = $1
                """ + RETURNING,
                Tuple.of(
                        userId, patch.active(), patch.verified(), roles == null ? null : roles.toArray(String[]::new)));
    }

    Future<Optional<StoredAccount>> delete(String userId) {
        return one("DELETE FROM accounts WHERE user_id = $1" + RETURNING, Tuple.of(userId));
    }

    /** In the order of their ids. */
    public Future<AccountPage> list(AccountQuery query) {
        String after = query.cursor() == null ? "" : Cursors.read(query.cursor());
        String search = query.search();
        return sql.list(
                        SELECT + """
                WHERE user_id > $1 AND ($2::text IS NULL OR user_id = $2 OR strpos(email_key, $3) > 0)
                    AND ($4::text IS NULL OR $4 = ANY (roles)) AND ($5::boolean IS NULL OR active = $5)
                ORDER BY user_id LIMIT $6
                """,
                        Tuple.of(
                                after,
                                search,
                                search == null ? null : new Email(search).key(),
                                query.role(),
                                query.active(),
                                query.limit() + 1),
                        row -> StoredAccount.of(row).account())
                .map(found -> found.size() <= query.limit()
                        ? new AccountPage(found, null)
                        : new AccountPage(
                                found.subList(0, query.limit()),
                                Cursors.write(found.get(query.limit() - 1).userId())));
    }

    private Future<Optional<StoredAccount>> one(String statement, Tuple parameters) {
        return sql.first(statement, parameters, StoredAccount::of);
    }

    private OffsetDateTime now() {
        return clock.instant().atOffset(ZoneOffset.UTC);
    }
}
