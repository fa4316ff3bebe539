package dev.kindred.auth.key;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.Event;
import dev.kindred.auth.secret.Digests;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.KeyCalls.IssuedKey;
import dev.kindred.shared.auth.KeyCalls.KeyCreation;
import dev.kindred.shared.auth.KeyCalls.KeyPage;
import dev.kindred.shared.auth.KeyCalls.KeyQuery;
import dev.kindred.shared.auth.KeyCalls.KeyRevocation;
import dev.kindred.shared.auth.KeyCalls.ListedKey;
import dev.kindred.shared.auth.Scope;
import dev.kindred.shared.auth.TokenPrefix;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes, lists and revokes keys. A change completes once every instance knows. */
@Internal
public final class Keys {
    private static final int MAX_KEYS = 1_000;
    private static final int ID_BYTES = 8;
    private static final int HINT_LENGTH = 8;
    private static final String DEMO_ID = "demo-shop";

    private final Sql sql;
    private final KeyRing ring;
    private final Audit audit;
    private final Clock clock;

    public Keys(Sql sql, KeyRing ring, Audit audit, Clock clock) {
        this.sql = sql;
        this.ring = ring;
        this.audit = audit;
        this.clock = clock;
    }

    public Future<IssuedKey> create(KeyCreation request) {
        return insert(newId(), KeyRules.check(request.key()))
                .onSuccess(key -> record(AuthEvent.Type.KEY_CREATED, request.caller(), key.keyId(), key.name()));
    }

    /** A fresh key for the demo's shop, in place of the one before: that is stored only as a hash. */
    public Future<IssuedKey> replaceDemoKey() {
        KeyRules rules = new KeyRules("Demo shop", List.of(Scope.EVENTS, Scope.BROWSER), List.of());
        return delete("starts_with(key_id, $1)", DEMO_ID).compose(gone -> insert(DEMO_ID + "-" + newId(), rules));
    }

    /** Newest first. */
    public Future<KeyPage> list(KeyQuery query) {
        String cursor = query.cursor();
        if (cursor != null && !cursor.matches("\\d{1,18}")) {
            throw Problem.invalid("cursor", "is not a next_cursor of this list");
        }
        int limit = query.limit();
        return ring.usesWritten()
                .compose(written -> sql.list(
                        "SELECT " + StoredKey.COLUMNS
                                + " FROM keys WHERE position < $1 ORDER BY position DESC LIMIT $2",
                        Tuple.of(cursor == null ? Long.MAX_VALUE : Long.parseLong(cursor), limit + 1),
                        StoredKey::of))
                .map(keys -> new KeyPage(
                        keys.stream().limit(limit).map(StoredKey::listed).toList(),
                        keys.size() > limit ? Long.toString(keys.get(limit - 1).position()) : null));
    }

    public Future<Done> revoke(KeyRevocation request) {
        return delete("key_id = $1", request.keyId()).map(deleted -> {
            if (deleted.isEmpty()) {
                throw Problem.notFound("unknown_key", "there is no key with the id " + Text.quote(request.keyId()));
            }
            ListedKey key = deleted.get(0).listed();
            record(AuthEvent.Type.KEY_REVOKED, request.caller(), key.keyId(), key.name());
            return Done.DONE;
        });
    }

    private Future<IssuedKey> insert(String id, KeyRules rules) {
        TokenPrefix prefix = rules.scopes().contains(Scope.BROWSER) ? TokenPrefix.BROWSER_KEY : TokenPrefix.SECRET_KEY;
        String key = prefix.before(Digests.randomToken());
        Tuple values = Tuple.of(id, Buffer.buffer(Digests.sha256(key)), key.substring(0, HINT_LENGTH), rules.name())
                .addValue(rules.scopes().stream().map(Scope::label).toArray(String[]::new))
                .addValue(rules.origins().toArray(String[]::new))
                .addValue(clock.instant().atOffset(ZoneOffset.UTC))
                .addValue(MAX_KEYS);
        return sql.first("""
                INSERT INTO keys (key_id, sha256, hint, name, scopes, origins, created_at)
                SELECT $1, $2, $3, $4, $5, $6, $7 WHERE (SELECT count(*) FROM keys) < $8 RETURNING %s
                """.formatted(StoredKey.COLUMNS), values, StoredKey::of)
                .map(stored -> stored.orElseThrow(() ->
                        new Problem(409, "too_many_keys", "there are " + MAX_KEYS + " keys already; revoke one first")))
                .compose(stored -> ring.announce(Set.of()).map(stored.listed().with(key)));
    }

    private Future<List<StoredKey>> delete(String condition, String value) {
        return sql.list(
                        "DELETE FROM keys WHERE " + condition + " RETURNING " + StoredKey.COLUMNS,
                        Tuple.of(value),
                        StoredKey::of)
                .compose(deleted -> ring.announce(
                                deleted.stream().map(StoredKey::grant).collect(Collectors.toSet()))
                        .map(deleted));
    }

    private void record(AuthEvent.Type type, Caller caller, String keyId, String name) {
        audit.record(Event.by(caller, type).reason(name + " (" + keyId + ")"));
    }

    private static String newId() {
        return HexFormat.of().formatHex(Digests.randomBytes(ID_BYTES));
    }
}
