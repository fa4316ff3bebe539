package dev.kindred.auth.account;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.auth.password.PasswordHash;
import dev.kindred.shared.auth.ImportCalls.AccountRow;
import dev.kindred.shared.auth.ImportCalls.Rejection;
import dev.kindred.shared.auth.ImportCalls.Rejections;
import dev.kindred.shared.auth.ImportCalls.StagedImport;
import dev.kindred.shared.auth.ImportCalls.Staging;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Judges the rows of an import, and holds the sound ones until it is committed. */
public final class AccountStaging {
    private record Candidate(
            int index,
            String userId,
            String email,
            String emailKey,
            @Nullable String passwordHash,
            boolean active,
            boolean verified,
            Set<String> roles,
            Instant joinedAt,
            @Nullable Instant lastLoginAt) {}

    private final Sql sql;
    private final Clock clock;

    public AccountStaging(Sql sql, Clock clock) {
        this.sql = sql;
        this.clock = clock;
    }

    public Future<Rejections> stage(Staging batch) {
        List<Candidate> candidates = new ArrayList<>();
        List<Rejection> malformed = new ArrayList<>();
        for (int index = 0; index < batch.rows().size(); index++) {
            AccountRow row = batch.rows().get(index);
            Rejection fault = fault(index, row);
            if (fault == null) {
                candidates.add(candidate(index, row));
            } else {
                malformed.add(fault);
            }
        }
        return insert(batch.importId(), candidates)
                .map(clashing -> new Rejections(
                        Stream.concat(malformed.stream(), clashing.stream()).toList()));
    }

    public Future<Done> discard(StagedImport staged) {
        return sql.run("DELETE FROM staged_accounts WHERE import_id = $1", Tuple.of(staged.importId()))
                .map(Done.DONE);
    }

    /** A row with the id and the email of one stored account is sound: the same file may be imported twice. */
    private Future<List<Rejection>> insert(UUID importId, List<Candidate> candidates) {
        return sql.list(
                """
                WITH judged AS (
                    SELECT g.*, CASE
                        WHEN (SELECT a.email_key IS DISTINCT FROM g.email_key FROM accounts a WHERE a.user_id = g.user_id) THEN 'user_id'
                        WHEN (SELECT a.user_id <> g.user_id FROM accounts a WHERE a.email_key = g.email_key) THEN 'email'
                    END AS taken
                    FROM json_populate_recordset(NULL::staged_accounts, $2::text::json) g),
                kept AS (
                    INSERT INTO staged_accounts (import_id, staged_at, index, user_id, email, email_key, password_hash,
                                                 active, verified, roles, joined_at, last_login_at)
                    SELECT $1, $3, index, user_id, email, email_key, password_hash, active, verified, roles, joined_at, last_login_at
                    FROM judged WHERE taken IS NULL ORDER BY index
                    ON CONFLICT DO NOTHING RETURNING index)
                SELECT index, taken FROM judged WHERE index NOT IN (SELECT index FROM kept)
                """,
                Tuple.of(importId, Json.writeString(candidates), clock.instant().atOffset(ZoneOffset.UTC)),
                row -> row.getString("taken") == null
                        ? new Rejection(row.getInteger("index"), "email", "or user_id repeats that of an earlier row")
                        : new Rejection(
                                row.getInteger("index"), row.getString("taken"), "belongs to another account already"));
    }

    /** No cause repeats a cell, which may hold a password. */
    private static @Nullable Rejection fault(int index, AccountRow row) {
        if (Email.parse(row.email()).isEmpty()) {
            return new Rejection(index, "email", Email.EXPECTED);
        }
        if (!Roles.areValid(row.roles())) {
            return new Rejection(index, "roles", Roles.EXPECTED);
        }
        try {
            usableHash(row).ifPresent(PasswordHash::parse);
            return null;
        } catch (IllegalArgumentException e) {
            return new Rejection(index, "password_hash", String.valueOf(e.getMessage()));
        }
    }

    private Candidate candidate(int index, AccountRow row) {
        Email email = Email.require(row.email());
        return new Candidate(
                index,
                requireNonNullElse(row.userId(), UUID.randomUUID().toString()),
                email.address(),
                email.key(),
                usableHash(row).orElse(null),
                row.active(),
                row.verified(),
                row.roles(),
                requireNonNullElse(row.joinedAt(), clock.instant()),
                row.lastLoginAt());
    }

    /** Django and passlib mark an account without a password by a leading ! or a lone *. */
    private static Optional<String> usableHash(AccountRow row) {
        return Optional.ofNullable(row.passwordHash())
                .map(String::strip)
                .filter(hash -> !hash.isEmpty() && !hash.startsWith("!") && !hash.equals("*"));
    }
}
