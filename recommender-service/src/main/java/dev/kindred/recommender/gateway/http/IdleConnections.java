package dev.kindred.recommender.gateway.http;

import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Closes one event loop's connections that bring no request for too long, whether they are silent or dribble headers.
 * The idle timeout of Vert.x would miss the second kind, and would cut off a rebuild or an import while it runs.
 */
final class IdleConnections {
    static final long SWEEP_MILLIS = 1_000;

    private static final class Use {
        private @Nullable HttpServerRequest latest;
        private long idleSweeps;
    }

    private final long maxIdleSweeps;
    private final IdentityHashMap<HttpConnection, Use> open = new IdentityHashMap<>();

    IdleConnections(Duration timeout) {
        maxIdleSweeps = timeout.toMillis() / SWEEP_MILLIS;
    }

    void opened(HttpConnection connection) {
        open.put(connection, new Use());
        connection.closeHandler(closed -> open.remove(connection));
    }

    void used(HttpServerRequest request) {
        Use use = open.get(request.connection());
        if (use != null) {
            use.latest = request;
        }
    }

    void sweep() {
        List<HttpConnection> expired = new ArrayList<>();
        open.forEach((connection, use) -> {
            if (use.latest != null) {
                use.idleSweeps = 0;
                use.latest = use.latest.response().ended() ? null : use.latest;
            } else if (++use.idleSweeps > maxIdleSweeps) {
                expired.add(connection);
            }
        });
        for (HttpConnection connection : expired) {
            open.remove(connection);
            connection.close();
        }
    }
}
