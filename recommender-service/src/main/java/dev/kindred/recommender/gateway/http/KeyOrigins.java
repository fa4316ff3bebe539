package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.NewestRead;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.KeyCalls.AllOrigins;
import dev.kindred.shared.auth.KeyCalls.OriginsOfKey;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The origins of all keys, as the auth service last listed them. A change is acknowledged only once it shows here. */
@Internal
public final class KeyOrigins {
    private static final Duration POLL = Duration.ofSeconds(5);

    private record Known(Map<String, Set<String>> byGrant, Set<String> all) {
        static final Known NONE = new Known(Map.of(), Set.of());

        static Known of(AllOrigins listed) {
            List<OriginsOfKey> keys = listed.keys();
            return new Known(
                    keys.stream().collect(Collectors.toUnmodifiableMap(OriginsOfKey::grant, OriginsOfKey::origins)),
                    keys.stream().flatMap(key -> key.origins().stream()).collect(Collectors.toUnmodifiableSet()));
        }
    }

    private final NewestRead<Known> known;

    private KeyOrigins(Supplier<Future<Known>> source) {
        this.known = new NewestRead<>(Known.NONE, source);
    }

    /** Blocks for a first answer, but starts without one. */
    public static KeyOrigins follow(Node node) {
        KeyOrigins origins = new KeyOrigins(
                () -> KeyCalls.ask(node.bus(), KeyCalls.ORIGINS, Done.DONE).map(Known::of));
        node.broadcast().listen(KeyCalls.ORIGINS_CHANGED, changed -> origins.reload());
        node.broadcast().onMissed(origins::reload);
        Recurring.every(node.vertx(), POLL, origins::reload);
        origins.reload().await();
        return origins;
    }

    static KeyOrigins none() {
        return new KeyOrigins(() -> Future.succeededFuture(Known.NONE));
    }

    Set<String> all() {
        return known.get().all();
    }

    Set<String> of(String grant) {
        Set<String> origins = known.get().byGrant().get(grant);
        if (origins == null) {
            reload();
            throw Problem.unavailable("service_unavailable", "this instance does not know the key's origins yet");
        }
        return origins;
    }

    private Future<?> reload() {
        return known.reload().otherwiseEmpty();
    }
}
