package dev.kindred.auth.key;

import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.token.GrantKind;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.KeyCalls.ListedKey;
import dev.kindred.shared.auth.Scope;
import io.vertx.sqlclient.Row;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A row of the keys table. */
record StoredKey(long position, String digest, ListedKey listed) {
    /** By name: a cached statement that selects * fails once a later release adds a column. */
    static final String COLUMNS = "key_id, position, sha256, hint, name, scopes, origins, created_at, last_used_at";

    static StoredKey of(Row row) {
        OffsetDateTime used = row.getOffsetDateTime("last_used_at");
        return new StoredKey(
                row.getLong("position"),
                Digests.base64Url(row.getBuffer("sha256").getBytes()),
                new ListedKey(
                        row.getString("key_id"),
                        row.getString("name"),
                        scopes(List.of(row.getArrayOfStrings("scopes"))),
                        List.of(row.getArrayOfStrings("origins")),
                        row.getString("hint"),
                        row.getOffsetDateTime("created_at").toInstant(),
                        used == null ? null : used.toInstant()));
    }

    /** A scope that a later release added grants nothing here. */
    private static List<Scope> scopes(List<String> labels) {
        return Stream.of(Scope.values())
                .filter(scope -> labels.contains(scope.label()))
                .toList();
    }

    String id() {
        return listed.keyId();
    }

    String grant() {
        return GrantKind.KEY.name(id());
    }

    Identity identity() {
        return as(
                listed.scopes().contains(Scope.BROWSER) ? Identity.Kind.BROWSER_KEY : Identity.Kind.KEY, listed.name());
    }

    Identity visitor(String userId) {
        return as(Identity.Kind.VISITOR, userId);
    }

    private Identity as(Identity.Kind kind, String name) {
        return new Identity(
                kind, name, listed.scopes().stream().map(Scope::label).collect(Collectors.toSet()));
    }
}
