package dev.kindred.auth.oidc;

import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpResponseExpectation;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fetches a provider's JSON documents. */
final class ProviderHttp {
    static final int TIMEOUT_MILLIS = 10_000;

    private static final Logger LOG = LoggerFactory.getLogger(ProviderHttp.class);
    private static final int MAX_WAITING = 256;

    private final String name;
    private final HttpClient http;

    ProviderHttp(Vertx vertx, String name) {
        this.name = name;
        this.http = vertx.createHttpClient(options(), new PoolOptions().setMaxWaitQueueSize(MAX_WAITING));
    }

    static HttpClientOptions options() {
        return new HttpClientOptions()
                .setConnectTimeout(TIMEOUT_MILLIS)
                .setReadIdleTimeout(TIMEOUT_MILLIS)
                .setIdleTimeoutUnit(TimeUnit.MILLISECONDS);
    }

    <T> Future<T> get(String url, @Nullable String accessToken, Class<T> type) {
        return Future.succeededFuture(url)
                .compose(address -> http.request(request(address, accessToken)))
                .compose(request ->
                        request.send().expecting(HttpResponseExpectation.SC_OK).compose(HttpClientResponse::body))
                .timeout(TIMEOUT_MILLIS, TimeUnit.MILLISECONDS)
                .map(body -> Json.readOwn(body.getBytes(), type))
                .recover(failure -> Future.failedFuture(unavailable(url + " failed with " + failure)));
    }

    /** The cause is for the operator, and goes to the log alone. */
    Problem unavailable(String cause) {
        LOG.warn("The provider {} cannot be used: {}", name, Text.printable(cause));
        return Problem.unavailable("provider_unavailable", name + " is not answering as it should; try again shortly");
    }

    private static RequestOptions request(String url, @Nullable String accessToken) {
        RequestOptions options =
                new RequestOptions().setAbsoluteURI(url).putHeader(HttpHeaders.ACCEPT, "application/json");
        return accessToken == null ? options : options.putHeader(HttpHeaders.AUTHORIZATION, "Bearer " + accessToken);
    }
}
