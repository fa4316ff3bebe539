package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.shared.startup.PublicAddress;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import org.jspecify.annotations.Nullable;

/** The cookies that Kindred sets. Scripts cannot read them, and other sites' requests do not carry them. */
enum BrowserCookie {
    SESSION("kindred_session", ""),
    OIDC_FLOW("kindred_oidc", "/auth/oidc");

    private final String label;
    private final String path;

    BrowserCookie(String label, String path) {
        this.label = label;
        this.path = path;
    }

    @Nullable
    String in(HttpServerRequest request) {
        Cookie cookie = request.getCookie(label);
        return cookie == null || cookie.getValue().isEmpty() ? null : cookie.getValue();
    }

    Reply set(Reply reply, PublicAddress address, String value, long lifeSeconds) {
        String scope = address.prefix() + path;
        Cookie cookie = Cookie.cookie(label, value)
                .setPath(scope.isEmpty() ? "/" : scope)
                .setMaxAge(lifeSeconds)
                .setHttpOnly(true)
                .setSameSite(CookieSameSite.LAX)
                .setSecure(address.isHttps());
        return reply.with(HttpHeaders.SET_COOKIE, cookie.encode().replace("HTTPOnly", "HttpOnly"));
    }

    Reply clear(Reply reply, PublicAddress address) {
        return set(reply, address, "", 0);
    }
}
