package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Reply;
import io.vertx.core.http.HttpHeaders;

/** The replies that the auth routes have in common. */
final class Replies {
    private Replies() {}

    /** For a body that holds a token or personal data, which no cache may keep. */
    static Reply confidential(Object body) {
        return confidential(200, body);
    }

    static Reply confidential(int status, Object body) {
        return Reply.json(status, body).with(HttpHeaders.CACHE_CONTROL, "no-store");
    }
}
