package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.transfer.rows.BadRow;
import dev.kindred.recommender.transfer.rows.Field;
import dev.kindred.recommender.transfer.rows.Row;
import dev.kindred.recommender.transfer.rows.Schema;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.ImportCalls.AccountRow;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The columns of a file of accounts, under the names that Django's and most hand-made user tables give them. */
final class AccountSchema implements Schema<AccountRow> {
    /** Far above any sound value; it only keeps a batch small enough for the bus. */
    private static final int MAX_CELL_LENGTH = 4_096;

    private static final Field USER =
            Field.optional("user_id", "uid", "account_id", "customer_id").orElse("id", "pk", "uuid");
    private static final Field EMAIL = Field.required("email", "email_address", "mail", "user_email");
    private static final Field HASH = Field.optional(
                    "password_hash", "hashed_password", "encrypted_password", "password_digest")
            .orElse("password", "hash");
    private static final Field ACTIVE = Field.optional("active", "is_active", "enabled");
    private static final Field VERIFIED =
            Field.optional("verified", "is_verified", "email_verified", "is_email_verified");
    private static final Field ROLES = Field.optional("roles", "role").holding(Field.Content.LIST);

    /** Has no aliases: another system's superusers become administrators only if the caller maps that column. */
    private static final Field ADMIN = Field.optional("admin");

    private static final Field JOINED =
            Field.optional("joined_at", "date_joined", "joined", "created_at").holding(Field.Content.TIME);
    private static final Field LAST_LOGIN =
            Field.optional("last_login_at", "last_login").holding(Field.Content.TIME);

    @Override
    public List<Field> fields() {
        return List.of(USER, EMAIL, HASH, ACTIVE, VERIFIED, ROLES, ADMIN, JOINED, LAST_LOGIN);
    }

    @Override
    public AccountRow read(Row row) {
        String email = bounded(EMAIL, row.text(EMAIL));
        if (email == null) {
            throw new BadRow(EMAIL, "is missing");
        }
        Set<String> roles = new TreeSet<>(row.list(ROLES));
        bounded(ROLES, String.join("", roles));
        if (Boolean.TRUE.equals(row.flag(ADMIN))) {
            roles.add(Identity.ADMIN);
        }
        return new AccountRow(
                row.line(),
                row.has(USER) ? row.id(USER) : null,
                email,
                bounded(HASH, row.text(HASH)),
                !Boolean.FALSE.equals(row.flag(ACTIVE)),
                Boolean.TRUE.equals(row.flag(VERIFIED)),
                roles,
                row.time(JOINED),
                row.time(LAST_LOGIN));
    }

    private static @Nullable String bounded(Field field, @Nullable String text) {
        if (text != null && text.length() > MAX_CELL_LENGTH) {
            throw new BadRow(field, "is too long");
        }
        return text;
    }
}
