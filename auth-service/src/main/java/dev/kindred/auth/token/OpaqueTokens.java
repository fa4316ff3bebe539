package dev.kindred.auth.token;

import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.UUID;

/** Random tokens, stored only as their SHA-256. */
final class OpaqueTokens {
    record Stored(Claims claims, boolean used) {}

    private final Sql sql;

    OpaqueTokens(Sql sql) {
        this.sql = sql;
    }

    Future<String> issue(Opaque kind, String grant, Instant expiresAt) {
        String token = kind.mint();
        return sql.run(
                        "INSERT INTO tokens (sha256, grant_id, expires_at) VALUES ($1, $2, $3)",
                        Tuple.of(digest(token), UUID.fromString(grant), expiresAt.atOffset(ZoneOffset.UTC)))
                .map(token);
    }

    Future<Stored> find(Opaque kind, String token) {
        if (!kind.marks(token)) {
            return Future.failedFuture(Refusals.invalid());
        }
        return sql.first("""
                SELECT g.id, g.user_id, g.roles, t.expires_at, t.used
                FROM tokens t JOIN grants g ON g.id = t.grant_id WHERE t.sha256 = $1
                """, Tuple.of(digest(token)), row -> new Stored(Grants.claims(row), row.getBoolean("used")))
                .map(stored -> stored.orElseThrow(Refusals::invalid));
    }

    /** True for exactly one of any number of callers. */
    Future<Boolean> spend(String token) {
        return sql.run("UPDATE tokens SET used = true WHERE sha256 = $1 AND NOT used", Tuple.of(digest(token)))
                .map(spent -> spent.rowCount() == 1);
    }

    private static Buffer digest(String token) {
        return Buffer.buffer(Digests.sha256(token));
    }
}
