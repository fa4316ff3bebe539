package dev.kindred.recommender.gateway.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.AuthCalls.Credentials;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.TokenPrefix;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Credentials as they stand in a request, which is what verdicts are cached by.
 *
 * @param text the whole Authorization header, the session cookie's value, or the ticket
 */
record PresentedCredentials(
        Carrier carrier, String text, @Nullable String serviceName) {
    private static final String BEARER = "Bearer ";
    private static final CharSequence SERVICE_NAME = HttpHeaders.createOptimized("X-Service-Name");

    /** Every kind of token ends in a signature or in random characters. */
    private static final int HASHED_CHARACTERS = 24;

    static PresentedCredentials in(HttpServerRequest request) {
        String header = request.getHeader(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return new PresentedCredentials(Carrier.BEARER, header, request.getHeader(SERVICE_NAME));
        }
        String token = parameter(request, Parameters.ACCESS_TOKEN);
        if (token != null) {
            // URLs end up in logs, so only what is public anyway may stand in one.
            if (!TokenPrefix.isPublic(token)) {
                throw new Problem(
                        401,
                        "token_invalid",
                        "access_token takes only a browser key or a visitor's token; send others as Authorization: Bearer ...");
            }
            return bearer(token);
        }
        if (request.method().equals(HttpMethod.GET) && request.path().endsWith("/stream")) {
            String ticket = parameter(request, "ticket=");
            if (ticket != null) {
                return new PresentedCredentials(Carrier.TICKET, ticket, null);
            }
        }
        String session = BrowserCookie.SESSION.in(request);
        if (session != null) {
            Csrf.requireOnWrites(request, session);
            return new PresentedCredentials(Carrier.COOKIE, session, null);
        }
        throw new Problem(401, "missing_credentials", "send a token as Authorization: Bearer ...");
    }

    static PresentedCredentials bearer(String token) {
        return new PresentedCredentials(Carrier.BEARER, BEARER + token, null);
    }

    /** As it was sent: tokens hold nothing that needs encoding. */
    private static @Nullable String parameter(HttpServerRequest request, String nameAndEquals) {
        String query = requireNonNullElse(request.query(), "");
        int start = query.indexOf(nameAndEquals);
        while (start > 0 && query.charAt(start - 1) != '&') {
            start = query.indexOf(nameAndEquals, start + 1);
        }
        if (start < 0) {
            return null;
        }
        int end = query.indexOf('&', start);
        return query.substring(start + nameAndEquals.length(), end < 0 ? query.length() : end);
    }

    /** The same credentials, held by a stream that they have opened. */
    PresentedCredentials admitted() {
        return carrier == Carrier.TICKET ? new PresentedCredentials(Carrier.ADMITTED_TICKET, text, null) : this;
    }

    Credentials from(ClientAddress client) {
        String token =
                carrier == Carrier.BEARER ? text.substring(BEARER.length()).strip() : text;
        return new Credentials(carrier, token, serviceName, client);
    }

    /** In constant time, so that the cache tells no more about a token than the auth service would. */
    @Override
    public boolean equals(@Nullable Object object) {
        if (!(object instanceof PresentedCredentials other) || text.length() != other.text.length()) {
            return false;
        }
        return isSame(text.getBytes(UTF_8), other.text.getBytes(UTF_8))
                && carrier == other.carrier
                && Objects.equals(serviceName, other.serviceName);
    }

    /** Eight bytes at a time, as a JWT has hundreds. */
    private static boolean isSame(byte[] one, byte[] other) {
        if (one.length != other.length) {
            return false;
        }
        ByteBuffer first = ByteBuffer.wrap(one);
        ByteBuffer second = ByteBuffer.wrap(other);
        long difference = 0;
        int at = 0;
        for (; at + Long.BYTES <= one.length; at += Long.BYTES) {
            difference |= first.getLong(at) ^ second.getLong(at);
        }
        for (; at < one.length; at++) {
            difference |= one[at] ^ other[at];
        }
        return difference == 0;
    }

    @Override
    public int hashCode() {
        int hash = Objects.hashCode(serviceName);
        for (int i = Math.max(0, text.length() - HASHED_CHARACTERS); i < text.length(); i++) {
            hash = 31 * hash + text.charAt(i);
        }
        return hash;
    }

    @Override
    public String toString() {
        return carrier.toString();
    }
}
