package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;

/** Reads the bodies of the auth routes. Most are open to anyone, so they get far less room than the API's others. */
final class Bodies {
    private static final int MAX_BYTES = 128 << 10;

    private Bodies() {}

    static <T> Future<T> read(Request request, Class<T> type) {
        return request.body(MAX_BYTES, text -> Json.read(text, type));
    }
}
