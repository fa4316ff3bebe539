package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.function.Function;

/** A request whose caller is known. Its body is paused until an action reads it. */
public final class Request {
    private final HttpServerRequest http;
    private final Endpoint endpoint;
    private final Verdict verdict;
    private final Parameters query;
    private long bodyBytes;

    Request(HttpServerRequest http, Endpoint endpoint, Verdict verdict) {
        this.http = http;
        this.endpoint = endpoint;
        this.verdict = verdict;
        this.query = Parameters.parse(http.query());
    }

    public HttpServerRequest http() {
        return http;
    }

    public Verdict verdict() {
        return verdict;
    }

    public Identity identity() {
        return verdict.identity();
    }

    /** A path parameter, decoded and checked as an id. */
    public String path(String name) {
        return Text.requireId(name, PercentCoding.decode(name, endpoint.segment(http.path(), name), false));
    }

    public Parameters query() {
        return query;
    }

    /** The body as a record. Components that are not nullable are required; unknown fields are refused. */
    public <T> Future<T> json(Class<T> type) {
        return body(text -> Json.read(text, type));
    }

    /** The body as one record or an array of them. */
    public <T> Future<List<T>> batch(Class<T> type) {
        return body(text -> Json.readOneOrMany(text, type, Limits.BATCH_ENTRIES));
    }

    /** The decoded body through a parser, which runs off the event loop if the body is large. */
    public <T> Future<T> body(Function<String, T> parser) {
        return body(Limits.JSON_BYTES, parser);
    }

    public <T> Future<T> body(int maxBytes, Function<String, T> parser) {
        return JsonBody.read(this, maxBytes, parser);
    }

    /** Counts a piece of the body against the memory for all bodies, until the request is answered. */
    void holdBody(int bytes) {
        if (!endpoint.admission().reserve(bytes)) {
            throw endpoint.admission().refusal();
        }
        bodyBytes += bytes;
    }

    void releaseBody() {
        endpoint.admission().release(bodyBytes);
        bodyBytes = 0;
    }

    /** The body as a paused stream, for an action that reads it piece by piece. Tells a waiting client to send it. */
    public HttpServerRequest upload() {
        if ("100-continue".equalsIgnoreCase(http.getHeader(HttpHeaders.EXPECT))) {
            http.response().writeContinue();
        }
        return http;
    }
}
