package dev.kindred.auth.mail;

import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.Email;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Six digits, stored as an HMAC. A user has one code at a time, and it dies at its third wrong guess. */
public final class OneTimeCodes {
    private static final String PURPOSE = "one-time-code";
    private static final int CODES = 1_000_000;
    private static final int GUESSES = 3;

    private final Sql sql;
    private final Secrets secrets;
    private final Accounts accounts;
    private final Clock clock;

    public OneTimeCodes(Sql sql, Secrets secrets, Accounts accounts, Clock clock) {
        this.sql = sql;
        this.secrets = secrets;
        this.accounts = accounts;
        this.clock = clock;
    }

    Future<String> issue(StoredAccount account, Duration life) {
        String code = String.format(Locale.ROOT, "%06d", Digests.randomBelow(CODES));
        return sql.run(
                        """
                INSERT INTO one_time_codes (user_id, digest, expires_at) VALUES ($1, $2, $3)
                ON CONFLICT (user_id) DO UPDATE SET digest = $2, expires_at = $3, guesses = 0
                """,
                        Tuple.of(
                                account.userId(),
                                secrets.sign(PURPOSE, account.stamp() + code),
                                clock.instant().plus(life).atOffset(ZoneOffset.UTC)))
                .map(code);
    }

    /** Every refusal reads the same and takes the same queries, whether or not the email has an account or a code. */
    public Future<StoredAccount> redeem(Email email, String code) {
        return accounts.byEmail(email).compose(found -> {
            Optional<StoredAccount> account =
                    found.filter(stored -> stored.account().active());
            String signed = account.map(stored -> stored.stamp().toString()).orElse("") + code.replaceAll("\\s", "");
            return guess(account.map(StoredAccount::userId).orElse(""), secrets.signatures(PURPOSE, signed))
                    .map(right -> account.filter(stored -> right)
                            .orElseThrow(() -> new Problem(
                                    401, "code_invalid", "the code is wrong, used up or expired; ask for a new one")));
        });
    }

    /** One statement, so that guesses sent all at once are still counted one by one. A right one uses up the rest. */
    private Future<Boolean> guess(String userId, List<String> digests) {
        return sql.first(
                        """
                UPDATE one_time_codes SET guesses = CASE WHEN digest = ANY ($2) THEN $3 ELSE guesses + 1 END
                WHERE user_id = $1 AND guesses < $3 AND expires_at > $4 RETURNING digest = ANY ($2)
                """,
                        Tuple.of(
                                userId,
                                digests.toArray(String[]::new),
                                GUESSES,
                                clock.instant().atOffset(ZoneOffset.UTC)),
                        row -> row.getBoolean(0))
                .map(right -> right.orElse(false));
    }
}
