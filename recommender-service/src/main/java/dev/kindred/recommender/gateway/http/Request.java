package dev.kindred.recommender.gateway.http;

import dev.kindred.recommender.load.Share;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Text;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;

/** A request whose caller is known. Its body is paused until an action reads it. */
public final class Request {
    /** Bodies this small are bounded by the number of requests, so that large ones cannot crowd them out. */
    private static final int UNCOUNTED_BODY_BYTES = 2 << 10;

    private static final int ENTRIES_PER_REQUEST = 10;

    private final HttpServerRequest http;
    private final Endpoint endpoint;
    private final Verdict verdict;
    private final Identity identity;
    private final Share share;
    private final Parameters query;
    private long bodyBytes;

    Request(HttpServerRequest http, Endpoint endpoint, Verdict verdict, Identity identity, Share share) {
        this.identity = identity;
        this.http = http;
        this.share = share;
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

    /** Whom the caller acts as on this route: a secret key, for one, as a service. */
    public Identity identity() {
        return identity;
    }

    @Internal
    public Share share() {
        return share;
    }

    /** Whether only the headers are wanted. */
    @Internal
    public boolean isHead() {
        return http.method().equals(HttpMethod.HEAD);
    }

    /** A path parameter, decoded and checked as an id. */
    public String path(String name) {
        return Text.requireId(name, PercentCoding.decode(name, endpoint.paths().segment(http.path(), name), false));
    }

    public Parameters query() {
        return query;
    }

    /** Counts against the caller's limit as this many more requests. */
    @Internal
    public void countMore(int requests) {
        endpoint.charge(share, requests);
    }

    /** The body as a record. Components that are not nullable are required; unknown fields are refused. */
    public <T> Future<T> json(Class<T> type) {
        return body(text -> Json.read(text, type));
    }

    /** The body as one record or an array of them. */
    public <T> Future<List<T>> batch(Class<T> type) {
        return body(text -> Json.readOneOrMany(text, type, Limits.BATCH_ENTRIES))
                .andThen(read ->
                        endpoint.charge(share, read.succeeded() ? read.result().size() / ENTRIES_PER_REQUEST : 0));
    }

    /** The decoded body through a parser, which runs off the event loop if the body is large. */
    public <T> Future<T> body(Function<String, T> parser) {
        return body(Limits.JSON_BYTES, parser);
    }

    public <T> Future<T> body(int maxBytes, Function<String, T> parser) {
        return JsonBody.read(this, maxBytes, parser);
    }

    /** The same, for senders that may compress it. The limit holds before and after it is inflated. */
    @Internal
    public <T> Future<T> gzippedOrPlainBody(int maxBytes, Function<String, T> parser) {
        return "gzip".equalsIgnoreCase(http.getHeader(HttpHeaders.CONTENT_ENCODING))
                ? JsonBody.readGzipped(this, maxBytes, parser)
                : body(maxBytes, parser);
    }

    /** The body's very bytes through a reader, for a signature. They count against the memory only until it returns. */
    @Internal
    public <T> Future<T> rawBody(int maxBytes, Function<byte[], T> reader) {
        return JsonBody.readRaw(this, maxBytes, reader).andThen(read -> releaseBody());
    }

    /** Under {@link Policy#WRITE_KEY}, this request as from the caller whom the headers named, or else from the holder of the body's key. */
    @Internal
    public Future<Request> writer(Optional<String> keyInBody) {
        return identity.isPrivileged() ? Future.succeededFuture(this) : endpoint.writer(http, keyInBody);
    }

    /** Counts the body, which has grown to this size, against the memory for bodies until the request is answered. */
    void holdBody(int bytes) {
        if (bytes <= UNCOUNTED_BODY_BYTES) {
            return;
        }
        if (!endpoint.admission().bodiesOf(endpoint.route()).take(share, bytes - bodyBytes)) {
            throw endpoint.admission().refusal();
        }
        bodyBytes = bytes;
    }

    void releaseBody() {
        endpoint.admission().bodiesOf(endpoint.route()).release(share, bodyBytes);
        bodyBytes = 0;
    }

    /** Off the event loop, and one at a time for each party, since a parsed body is many times its size. */
    <T> Future<T> parseLarge(Callable<T> parser) {
        return endpoint.admission()
                .parsing()
                .run(share, () -> Vertx.currentContext().executeBlocking(parser, false));
    }

    /** The body as a paused stream, for an action that reads it piece by piece. Tells a waiting client to send it. */
    public HttpServerRequest upload() {
        if ("100-continue".equalsIgnoreCase(http.getHeader(HttpHeaders.EXPECT))) {
            http.response().writeContinue();
        }
        return http;
    }
}
