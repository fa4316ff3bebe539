package dev.kindred.auth.token;

import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.Instant;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Grants that were revoked or given other roles.
 *
 * @param until when the last token that may still say otherwise expires
 */
public record Changed(Set<String> grants, Instant until) {
    static Changed of(RowSet<Row> rows) {
        return new Changed(
                rows.stream().map(row -> row.getUUID("id").toString()).collect(Collectors.toSet()),
                rows.stream()
                        .map(row -> row.getOffsetDateTime("access_expires_at").toInstant())
                        .max(Comparator.naturalOrder())
                        .orElse(Instant.EPOCH));
    }
}
