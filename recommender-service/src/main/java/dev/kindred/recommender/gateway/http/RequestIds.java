package dev.kindred.recommender.gateway.http;

import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.HexFormat;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Gives every response an X-Request-Id: the caller's own if it is plain text, else a new one. */
final class RequestIds {
    private static final CharSequence HEADER = HttpHeaders.createOptimized("X-Request-Id");
    private static final Pattern PLAIN = Pattern.compile("[\\w.:=/+-]{1,128}");

    private RequestIds() {}

    static String of(HttpServerRequest request) {
        String id = request.response().headers().get(HEADER);
        if (id == null) {
            String given = request.getHeader(HEADER);
            id = given != null && PLAIN.matcher(given).matches()
                    ? given
                    : HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
            request.response().headers().add(HEADER, id);
        }
        return id;
    }
}
