package dev.kindred.auth.token;

import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Grants that were revoked or given other roles.
 *
 * @param until when the last token that may still say otherwise expires
 */
public record Changed(Set<String> grants, Instant until) {
    public static final Changed NOTHING = new Changed(Set.of(), Instant.EPOCH);

    static Changed of(RowSet<Row> rows) {
        return new Changed(
                rows.stream().map(row -> row.getUUID("id").toString()).collect(Collectors.toSet()),
                rows.stream()
                        .map(row -> row.getOffsetDateTime("access_expires_at").toInstant())
                        .max(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH));
    }

    /** Also has the gateways drop what they know of the tokens that providers issued to this user. */
    public Changed andOutside(String userId) {
        Set<String> all = new HashSet<>(grants);
        all.add(GrantKind.OUTSIDE.name(userId));
        return new Changed(all, until);
    }
}
