package dev.kindred.recommender.gateway.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Problem;
import dev.kindred.shared.Sha256;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.security.MessageDigest;
import java.util.HexFormat;

/**
 * Keeps other sites from acting with a browser's cookie. The token is a digest of the cookie, so it needs no key and no
 * storage, belongs to one session, and tells a script nothing about the cookie itself.
 */
final class Csrf {
    private static final String HEADER = "X-CSRF-Token";

    private Csrf() {}

    static String tokenOf(String session) {
        return HexFormat.of().formatHex(Sha256.of("csrf " + session));
    }

    static void requireOnWrites(HttpServerRequest request, String session) {
        if (request.method().equals(HttpMethod.GET) || request.method().equals(HttpMethod.HEAD)) {
            return;
        }
        String given = requireNonNullElse(request.getHeader(HEADER), "");
        if (!MessageDigest.isEqual(given.getBytes(UTF_8), tokenOf(session).getBytes(UTF_8))) {
            throw new Problem(
                    403, "csrf_failed", "a write with a session cookie needs that session's csrf_token in " + HEADER);
        }
    }

    /** Before there is a session: a foreign page can post a form, but JSON only with the consent of CORS. */
    static void requireNoForm(HttpServerRequest request) {
        String type = requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_TYPE), "");
        if (request.getHeader(HttpHeaders.ORIGIN) != null && !type.matches("(?i)application/json\\s*(;[^,]*)?")) {
            throw new Problem(403, "csrf_failed", "a browser must sign in with Content-Type: application/json");
        }
    }
}
