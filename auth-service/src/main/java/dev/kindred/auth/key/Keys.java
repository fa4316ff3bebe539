package dev.kindred.auth.key;

import dev.kindred.auth.audit.Audit;
import dev.kindred.auth.audit.Event;
import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Secrets;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.AuthEvent;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.KeyCalls.IssuedKey;
import dev.kindred.shared.auth.KeyCalls.KeyChanges;
import dev.kindred.shared.auth.KeyCalls.KeyCreation;
import dev.kindred.shared.auth.KeyCalls.KeyEdit;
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

/** Makes, lists, edits and revokes keys. A change completes once every instance knows. */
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
        KeyRules rules = KeyRules.check(request.key());
        TokenPrefix prefix = rules.scopes().contains(Scope.BROWSER) ? TokenPrefix.BROWSER_KEY : TokenPrefix.SECRET_KEY;
        return insert(newId(), prefix.before(Digests.randomToken()), rules)
                .onSuccess(key -> record(AuthEvent.Type.KEY_CREATED, request.caller(), label(key.name(), key.keyId())));
    }

    /**
     * The key of the demo's shop. Only its hash is stored, so it is derived from its id, and every start can tell it
     * again. One that was revoked stays so, as the next has another id. One that cannot be derived goes on working.
     */
    public Future<String> demoKey(Secrets secrets) {
        return sql.list(
                        "SELECT key_id FROM all_keys WHERE starts_with(key_id, $1) ORDER BY position",
                        Tuple.of(DEMO_ID),
                        row -> row.getString("key_id"))
                .compose(ids -> ids.stream()
                        .flatMap(id -> secrets.signatures(DEMO_ID, id).stream())
                        .map(TokenPrefix.BROWSER_KEY::before)
                        .filter(ring::holds)
                        .findFirst()
                        .map(Future::succeededFuture)
                        .orElseGet(() -> newDemoKey(secrets)));
    }

    private Future<String> newDemoKey(Secrets secrets) {
        String id = DEMO_ID + "-" + newId();
        KeyRules rules = new KeyRules("Demo shop", List.of(Scope.EVENTS, Scope.BROWSER), List.of(), null);
        return insert(id, TokenPrefix.BROWSER_KEY.before(secrets.sign(DEMO_ID, id)), rules)
                .map(IssuedKey::key);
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
                                + " FROM all_keys WHERE position < $1 ORDER BY position DESC LIMIT $2",
                        Tuple.of(cursor == null ? Long.MAX_VALUE : Long.parseLong(cursor), limit + 1),
                        StoredKey::of))
                .map(keys -> new KeyPage(
                        keys.stream().limit(limit).map(StoredKey::listed).toList(),
                        keys.size() > limit ? Long.toString(keys.get(limit - 1).position()) : null));
    }

    /** The key and its visitors go on working. An edit that changes nothing is announced too, as it may be a retry. */
    public Future<ListedKey> edit(KeyEdit request) {
        KeyChanges changes = KeyRules.check(request.changes());
        return sql.first(
                        "SELECT " + StoredKey.COLUMNS + " FROM all_keys WHERE key_id = $1",
                        Tuple.of(request.keyId()),
                        StoredKey::of)
                .compose(found -> update(found.orElseThrow(() -> unknown(request.keyId())), changes))
                .compose(edited -> publish(edited, request.caller()));
    }

    /** Of the key it relies only on the scopes, which never change. */
    private Future<EditedKey> update(StoredKey key, KeyChanges changes) {
        List<String> origins = changes.origins();
        Tuple values = Tuple.of(key.id(), changes.name(), origins == null ? null : origins.toArray(String[]::new))
                .addValue(changes.filter() != null)
                .addValue(KeyRules.filter(changes.filter(), key.listed().scopes()));
        return sql.first("""
                WITH old AS (SELECT name AS old_name, origins AS old_origins, filter AS old_filter
                             FROM all_keys WHERE key_id = $1 FOR UPDATE)
                UPDATE all_keys SET name = coalesce($2, name), origins = coalesce($3, origins),
                                    filter = CASE WHEN $4 THEN $5 ELSE filter END
                FROM old WHERE key_id = $1 RETURNING old_name, old_origins, old_filter, %s
                """.formatted(StoredKey.COLUMNS), values, EditedKey::of)
                .map(found -> found.orElseThrow(() -> unknown(key.id())));
    }

    /** Origins first, so that a stream which is ended cannot come back from an origin that was removed. */
    private Future<ListedKey> publish(EditedKey edited, Caller caller) {
        ListedKey key = edited.key().listed();
        List<String> differences = edited.differences();
        if (!differences.isEmpty()) {
            String reason = label(key.name(), key.keyId()) + ": " + String.join(", ", differences);
            record(AuthEvent.Type.KEY_CHANGED, caller, reason);
        }
        return ring.announce(Set.of())
                .compose(known -> ring.recheck(edited.key()))
                .map(key);
    }

    public Future<Done> revoke(KeyRevocation request) {
        return sql.list(
                        "DELETE FROM all_keys WHERE key_id = $1 RETURNING " + StoredKey.COLUMNS,
                        Tuple.of(request.keyId()),
                        StoredKey::of)
                .compose(deleted -> ring.announce(
                                deleted.stream().map(StoredKey::grant).collect(Collectors.toSet()))
                        .map(deleted))
                .map(deleted -> {
                    if (deleted.isEmpty()) {
                        throw unknown(request.keyId());
                    }
                    ListedKey key = deleted.get(0).listed();
                    record(AuthEvent.Type.KEY_REVOKED, request.caller(), label(key.name(), key.keyId()));
                    return Done.DONE;
                });
    }

    private Future<IssuedKey> insert(String id, String key, KeyRules rules) {
        Tuple values = Tuple.of(id, Buffer.buffer(Digests.sha256(key)), key.substring(0, HINT_LENGTH), rules.name())
                .addValue(rules.scopes().stream().map(Scope::label).toArray(String[]::new))
                .addValue(rules.origins().toArray(String[]::new))
                .addValue(clock.instant().atOffset(ZoneOffset.UTC))
                .addValue(rules.filter())
                .addValue(MAX_KEYS);
        return sql.first("""
                INSERT INTO all_keys (key_id, sha256, hint, name, scopes, origins, created_at, filter)
                SELECT $1, $2, $3, $4, $5, $6, $7, $8 WHERE (SELECT count(*) FROM all_keys) < $9 RETURNING %s
                """.formatted(StoredKey.COLUMNS), values, StoredKey::of)
                .map(stored -> stored.orElseThrow(() ->
                        new Problem(409, "too_many_keys", "there are " + MAX_KEYS + " keys already; revoke one first")))
                .compose(stored -> ring.announce(Set.of()).map(stored.listed().with(key)));
    }

    private void record(AuthEvent.Type type, Caller caller, String reason) {
        audit.record(Event.by(caller, type).reason(reason));
    }

    private static String label(String name, String keyId) {
        return name + " (" + keyId + ")";
    }

    private static Problem unknown(String keyId) {
        return Problem.notFound("unknown_key", "there is no key with the id " + Text.quote(keyId));
    }

    private static String newId() {
        return HexFormat.of().formatHex(Digests.randomBytes(ID_BYTES));
    }
}
