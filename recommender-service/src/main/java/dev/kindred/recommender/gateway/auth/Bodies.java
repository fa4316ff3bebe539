package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;

/** Reads the bodies of the auth routes. Most are open to anyone, so they get far less room than the API's others. */
final class Bodies {
    private static final int MAX_CHARACTERS = 128 << 10;

    private Bodies() {}

    static <T> Future<T> read(Request request, Class<T> type) {
        String length = request.http().getHeader(HttpHeaders.CONTENT_LENGTH);
        requireSmall(length == null ? 0 : Long.parseLong(length));
        return request.body(text -> {
            requireSmall(text.length());
            return Json.read(text, type);
        });
    }

    private static void requireSmall(long size) {
        if (size > MAX_CHARACTERS) {
            throw Problem.tooLarge("the body is larger than this route's limit of 128 KiB");
        }
    }
}
