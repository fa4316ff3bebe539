package dev.kindred.auth.key;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.token.GrantKind;
import dev.kindred.shared.Identity;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.KeyCalls.ListedKey;
import dev.kindred.shared.auth.Scope;
import dev.kindred.shared.json.Json;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row of the table all_keys. The view keys is for release 1.1.
 *
 * @param filter as JSON
 */
record StoredKey(long position, String digest, @Nullable String filter, ListedKey listed) {
    /** By name: a cached statement that selects * fails once a later release adds a column. */
    static final String COLUMNS =
            "key_id, position, sha256, hint, name, scopes, origins, filter, created_at, last_used_at";

    static StoredKey of(Row row) {
        OffsetDateTime used = row.getOffsetDateTime("last_used_at");
        String filter = row.getString("filter");
        return new StoredKey(
                row.getLong("position"),
                Digests.base64Url(row.getBuffer("sha256").getBytes()),
                filter,
                new ListedKey(
                        row.getString("key_id"),
                        row.getString("name"),
                        scopes(List.of(row.getArrayOfStrings("scopes"))),
                        List.of(row.getArrayOfStrings("origins")),
                        filter == null ? null : Json.readOwn(filter.getBytes(UTF_8), ObjectNode.class),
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

    Verdict verdict() {
        Identity.Kind kind = listed.scopes().contains(Scope.BROWSER) ? Identity.Kind.BROWSER_KEY : Identity.Kind.KEY;
        return new Verdict(as(kind, listed.name()), null, grant(), filter);
    }

    Verdict visitor(String userId, Instant end) {
        return new Verdict(as(Identity.Kind.VISITOR, userId), end, grant(), filter);
    }

    private Identity as(Identity.Kind kind, String name) {
        return new Identity(
                kind, name, listed.scopes().stream().map(Scope::label).collect(Collectors.toSet()));
    }
}
