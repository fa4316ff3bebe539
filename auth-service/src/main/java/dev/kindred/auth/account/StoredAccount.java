package dev.kindred.auth.account;

import dev.kindred.auth.audit.Event;
import dev.kindred.auth.token.Holder;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.ClientAddress;
import io.vertx.sqlclient.Row;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An account with what the API never shows. */
public record StoredAccount(Account account, @Nullable String passwordHash, UUID stamp) {
    public static StoredAccount of(Row row) {
        String hash = row.getString("password_hash");
        OffsetDateTime lastLogin = row.getOffsetDateTime("last_login_at");
        Account account = new Account(
                row.getString("user_id"),
                row.getString("email"),
                row.getBoolean("active"),
                row.getBoolean("verified"),
                Stream.of(row.getArrayOfStrings("roles")).sorted().toList(),
                hash != null,
                row.getOffsetDateTime("joined_at").toInstant(),
                lastLogin == null ? null : lastLogin.toInstant());
        return new StoredAccount(account, hash, row.getUUID("stamp"));
    }

    public String userId() {
        return account.userId();
    }

    public Optional<Email> email() {
        return Optional.ofNullable(account.email()).map(Email::new);
    }

    public Holder holder() {
        return Holder.of(userId(), stamp);
    }

    public Event event(AuthEvent.Type type, ClientAddress client) {
        return new Event(type, client).user(userId()).email(account.email());
    }

    /** For what someone else did to the account. */
    @Internal
    public Event eventBy(Caller caller, AuthEvent.Type type) {
        return Event.by(caller, type).user(userId()).email(account.email());
    }

    @Override
    public String toString() {
        return account.toString();
    }
}
