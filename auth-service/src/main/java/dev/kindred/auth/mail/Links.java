package dev.kindred.auth.mail;

import dev.kindred.auth.account.Accounts;
import dev.kindred.auth.account.StoredAccount;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.auth.secret.Seals;
import dev.kindred.shared.auth.AdminCalls.PasswordLink;
import dev.kindred.shared.auth.SignInCalls.MailKind;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The tokens in mailed links. Each serves one purpose once, and dies with a change of password or a deactivation. Only
 * the magic link of an unverified sign-up outlives a new password.
 */
public final class Links {
    /** @param handedOut whether an administrator got the link, and not the account's mailbox */
    private record Content(
            String userId,
            UUID stamp,
            String nonce,
            long expires,
            @Nullable Boolean handedOut) {}

    /** A link that is genuine, but not yet used up. */
    record Opened(StoredAccount account, String nonce, Instant expiresAt, boolean mailed) {}

    private final Sql sql;
    private final Seals seals;
    private final Accounts accounts;
    private final Clock clock;

    public Links(Sql sql, Seals seals, Accounts accounts, Clock clock) {
        this.sql = sql;
        this.seals = seals;
        this.accounts = accounts;
        this.clock = clock;
    }

    /** The console page that takes the link. The token is in the fragment, which no server or proxy is sent. */
    public String path(MailKind kind, StoredAccount account, Duration life) {
        return path(kind, account, life, null);
    }

    PasswordLink handOut(StoredAccount account, Duration life) {
        Instant end = clock.instant().plus(life).truncatedTo(ChronoUnit.SECONDS);
        return new PasswordLink(path(MailKind.PASSWORD_RESET, account, life, true), end);
    }

    private String path(MailKind kind, StoredAccount account, Duration life, @Nullable Boolean handedOut) {
        Content content = new Content(
                account.userId(),
                account.stamp(),
                Digests.randomToken(),
                clock.instant().plus(life).getEpochSecond(),
                handedOut);
        return "/console/#/" + page(kind) + "?token=" + seals.seal(page(kind), content, life);
    }

    Future<Opened> open(MailKind kind, String token) {
        Content content = seals.open(page(kind), token, Content.class);
        return accounts.byId(content.userId())
                .map(found ->
                        found.filter(account -> account.account().active()).orElseThrow(Refusals::revoked))
                .compose(account -> stillHolds(kind, content, account).map(holds -> {
                    if (!holds) {
                        throw Refusals.revoked();
                    }
                    return new Opened(
                            account,
                            content.nonce(),
                            Instant.ofEpochSecond(content.expires()),
                            content.handedOut() == null);
                }));
    }

    /** Whoever signed up with another's address must not void the owner's way in by changing the password. */
    private Future<Boolean> stillHolds(MailKind kind, Content content, StoredAccount account) {
        if (account.stamp().equals(content.stamp())) {
            return Future.succeededFuture(true);
        }
        return kind == MailKind.MAGIC_LINK ? accounts.isUnclaimed(account) : Future.succeededFuture(false);
    }

    public Future<StoredAccount> redeem(MailKind kind, String token) {
        return open(kind, token)
                .compose(link -> sql.run(
                                "INSERT INTO spent_links VALUES ($1, $2) ON CONFLICT DO NOTHING",
                                Tuple.of(link.nonce(), link.expiresAt().atOffset(ZoneOffset.UTC)))
                        .compose(spent -> spent.rowCount() == 1
                                ? Future.succeededFuture(link.account())
                                : Future.failedFuture(Refusals.revoked())));
    }

    private static String page(MailKind kind) {
        return kind.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
