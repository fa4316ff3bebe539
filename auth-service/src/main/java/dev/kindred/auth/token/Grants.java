package dev.kindred.auth.token;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;

/** A grant is one sign-in with all the tokens that descend from it. Whatever changes one must be announced. */
public final class Grants {
    private final Sql sql;

    public Grants(Sql sql) {
        this.sql = sql;
    }

    /**
     * Empty if the account is inactive, or has changed since its proof was checked. The shared lock orders this against
     * a change of the account: either that is seen here, or it finds this grant to revoke.
     */
    Future<Optional<Claims>> open(Holder holder, Instant accessExpiresAt, Instant expiresAt) {
        return sql.first(
                """
                WITH account AS (SELECT active, stamp, roles FROM accounts WHERE user_id = $2 FOR SHARE)
                INSERT INTO grants (id, user_id, roles, delegated, provider, access_expires_at, expires_at)
                SELECT $1, $2, coalesce((SELECT roles FROM account WHERE stamp = $3), '{}') || $5::text[],
                       $3 IS NULL, $4, $6, $7
                WHERE CASE WHEN $3 IS NULL THEN NOT EXISTS (SELECT FROM account WHERE NOT active)
                           ELSE EXISTS (SELECT FROM account WHERE active AND stamp = $3) END
                RETURNING id, user_id, roles, access_expires_at AS expires_at
                """,
                Tuple.of(
                        UUID.randomUUID(),
                        holder.userId(),
                        holder.stamp(),
                        holder.provider(),
                        holder.providerRoles().toArray(String[]::new),
                        accessExpiresAt.atOffset(ZoneOffset.UTC),
                        expiresAt.atOffset(ZoneOffset.UTC)),
                Grants::claims);
    }

    /** Empty if the grant has been revoked. */
    Future<Optional<Claims>> extend(String grant, Instant accessExpiresAt, Instant expiresAt) {
        return sql.first(
                """
                UPDATE grants SET access_expires_at = greatest(access_expires_at, $2), expires_at = greatest(expires_at, $3)
                WHERE id = $1 AND NOT revoked RETURNING id, user_id, roles, $2::timestamptz AS expires_at
                """,
                Tuple.of(
                        UUID.fromString(grant),
                        accessExpiresAt.atOffset(ZoneOffset.UTC),
                        expiresAt.atOffset(ZoneOffset.UTC)),
                Grants::claims);
    }

    /** The grant's present roles; empty if it has been revoked. */
    Future<Optional<Set<String>>> roles(String grant) {
        return sql.first(
                "SELECT roles FROM grants WHERE id = $1 AND NOT revoked",
                Tuple.of(UUID.fromString(grant)),
                Grants::roles);
    }

    /** Whether an administrator's verdict would still be one. A provider's own token has roles that Kindred cannot change. */
    @Internal
    public Future<Boolean> stillAdministers(Verdict verdict) {
        return GrantKind.of(verdict.grant()) == GrantKind.STORED
                ? roles(verdict.grant()).map(roles -> roles.orElse(Set.of()).contains(Identity.ADMIN))
                : Future.succeededFuture(true);
    }

    public Future<Optional<String>> provider(String grant) {
        return sql.first(
                "SELECT provider FROM grants WHERE id = $1 AND provider IS NOT NULL",
                Tuple.of(UUID.fromString(grant)),
                row -> row.getString(0));
    }

    Future<Changed> revoke(String grant) {
        return change("""
                UPDATE grants SET revoked = true, changed_at = now() WHERE id = $1 RETURNING id, access_expires_at
                """, Tuple.of(UUID.fromString(grant)));
    }

    public Future<Changed> revokeAll(String userId) {
        return change("""
                UPDATE grants SET revoked = true, changed_at = now() WHERE user_id = $1 AND NOT revoked
                RETURNING id, access_expires_at
                """, Tuple.of(userId));
    }

    Future<Changed> revokeOldest(String userId, int kept, Instant now) {
        return change("""
                UPDATE grants SET revoked = true, changed_at = now() WHERE id = ANY (ARRAY(
                    SELECT id FROM grants WHERE user_id = $1 AND NOT revoked AND expires_at > $3
                    ORDER BY position DESC OFFSET $2))
                RETURNING id, access_expires_at
                """, Tuple.of(userId, kept, now.atOffset(ZoneOffset.UTC)));
    }

    /** Tokens that a service asked for never carry roles. */
    public Future<Changed> setRoles(String userId, Set<String> roles) {
        return change("""
                UPDATE grants SET roles = $2, changed_at = now() WHERE user_id = $1 AND NOT revoked AND NOT delegated
                RETURNING id, access_expires_at
                """, Tuple.of(userId).addArrayOfString(roles.toArray(String[]::new)));
    }

    private Future<Changed> change(String statement, Tuple parameters) {
        return sql.run(statement, parameters).map(Changed::of);
    }

    static Claims claims(Row row) {
        return new Claims(
                row.getUUID("id").toString(),
                row.getString("user_id"),
                roles(row),
                row.getOffsetDateTime("expires_at").toInstant());
    }

    private static Set<String> roles(Row row) {
        return Set.copyOf(List.of(row.getArrayOfStrings("roles")));
    }
}
