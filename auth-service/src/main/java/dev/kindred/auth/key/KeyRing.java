package dev.kindred.auth.key;

import dev.kindred.auth.secret.Digests;
import dev.kindred.auth.secret.Refusals;
import dev.kindred.shared.Internal;
import dev.kindred.shared.async.NewestRead;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Revocation;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.KeyCalls.AllOrigins;
import dev.kindred.shared.auth.KeyCalls.OriginsOfKey;
import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.bus.Role;
import dev.kindred.shared.bus.Topic;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * All keys, in memory, so that they work while the database is away. Changes arrive by broadcast before their request
 * is answered, and by polling in case their author died first.
 */
@Internal
public final class KeyRing {
    private static final Topic<Change> CHANGED = new Topic<>("kindred.auth.keys.changed", Change.class, Role.AUTH);
    private static final Duration USE_PRECISION = Duration.ofMinutes(1);

    private record Change(Set<String> revoked) {}

    private record Index(Map<String, StoredKey> byGrant, Map<String, StoredKey> byDigest) {
        static Index of(List<StoredKey> keys) {
            return new Index(
                    keys.stream().collect(Collectors.toUnmodifiableMap(StoredKey::grant, key -> key)),
                    keys.stream().collect(Collectors.toUnmodifiableMap(StoredKey::digest, key -> key)));
        }

        Index without(Set<String> grants) {
            return of(byGrant.values().stream()
                    .filter(key -> !grants.contains(key.grant()))
                    .toList());
        }
    }

    private final Sql sql;
    private final Broadcast broadcast;
    private final Clock clock;
    private final Map<String, Instant> useNoted = new ConcurrentHashMap<>();
    private final Set<Future<?>> usesBeingWritten = ConcurrentHashMap.newKeySet();
    private final NewestRead<Index> index;

    public KeyRing(Node node, Sql sql) {
        this.sql = sql;
        this.broadcast = node.broadcast();
        this.clock = node.clock();
        this.index = new NewestRead<>(
                Index.of(List.of()),
                () -> sql.list("SELECT " + StoredKey.COLUMNS + " FROM all_keys", Tuple.tuple(), StoredKey::of)
                        .map(Index::of));
        broadcast.listen(CHANGED, change -> {
            // First, as this needs no database.
            index.update(known -> known.without(change.revoked()));
            return reload();
        });
        node.freshness().onLoss(this::reload);
    }

    public Future<?> reload() {
        return index.reload()
                .onSuccess(read ->
                        useNoted.keySet().retainAll(index.get().byGrant().keySet()));
    }

    public Optional<Verdict> verify(String token) {
        return find(token).map(this::used).map(StoredKey::verdict);
    }

    public AllOrigins origins() {
        return new AllOrigins(index.get().byGrant().values().stream()
                .map(key ->
                        new OriginsOfKey(key.grant(), Set.copyOf(key.listed().origins())))
                .toList());
    }

    private Optional<StoredKey> find(String token) {
        return Optional.ofNullable(index.get().byDigest().get(Digests.base64Url(Digests.sha256(token))));
    }

    /** Unlike {@link #verify}, this is no use of the key. */
    boolean holds(String token) {
        return find(token).isPresent();
    }

    /** The key that a visitor's token rests on. */
    StoredKey require(String grant) {
        return used(Optional.ofNullable(index.get().byGrant().get(grant)).orElseThrow(Refusals::revoked));
    }

    /** Auth instances hear first, or a gateway could drop a verdict and be given the same one again. */
    Future<?> announce(Set<String> revoked) {
        return broadcast
                .tell(CHANGED, new Change(revoked))
                .compose(heard -> Future.join(
                        broadcast.tell(KeyCalls.ORIGINS_CHANGED, Done.DONE),
                        revoked.isEmpty()
                                ? Future.succeededFuture()
                                : broadcast.tell(AuthCalls.REVOKED, new Revocation(revoked))));
    }

    /** Gateways drop their verdicts on the key and its visitors, and end their streams, which may then connect again. */
    Future<?> recheck(StoredKey key) {
        return broadcast.tell(AuthCalls.REVOKED, new Revocation(Set.of(key.grant())));
    }

    /** Completes once the uses that this instance has seen are in the database, or have failed to get there. */
    Future<?> usesWritten() {
        return Future.join(List.copyOf(usesBeingWritten)).otherwiseEmpty();
    }

    private StoredKey used(StoredKey key) {
        Instant now = clock.instant();
        Instant noted = useNoted.get(key.grant());
        if (noted == null || now.isAfter(noted.plus(USE_PRECISION))) {
            useNoted.put(key.grant(), now);
            Future<?> written = sql.run(
                    "UPDATE all_keys SET last_used_at = greatest(last_used_at, $2) WHERE key_id = $1",
                    Tuple.of(key.id(), now.atOffset(ZoneOffset.UTC)));
            usesBeingWritten.add(written);
            written.onComplete(done -> usesBeingWritten.remove(written));
        }
        return key;
    }
}
