package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.startup.StartupFailure;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The public HTTP server, shared by one verticle on each core. */
public final class Gateway {
    private static final long DRAIN_SECONDS = 20;
    /** Vert.x gives all servers that ask for the same negative port one free port. */
    private static final int SHARED_FREE_PORT = -1;

    private final GatewaySettings settings;
    private final List<Endpoint> endpoints;
    private final List<HttpServer> servers = new CopyOnWriteArrayList<>();

    public Gateway(
            GatewaySettings settings,
            List<Api> apis,
            Function<HttpServerRequest, Future<Verdict>> authenticator,
            MeterRegistry metrics) {
        this.settings = settings;
        this.endpoints = apis.stream()
                .flatMap(api -> api.routes().stream())
                .map(route -> new Endpoint(route, authenticator, metrics))
                .toList();
    }

    /** Starts answering on the calling verticle's event loop. */
    public Future<?> listen(Vertx vertx) {
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setTcpKeepAlive(true)
                .setMaxInitialLineLength(Limits.REQUEST_LINE_BYTES)
                .setMaxHeaderSize(Limits.HEADER_BYTES);
        return vertx.createHttpServer(options)
                .requestHandler(Routing.of(vertx, settings, endpoints))
                .invalidRequestHandler(Problems::unreadable)
                .exceptionHandler(connectionLost -> {})
                .listen(settings.port() == 0 ? SHARED_FREE_PORT : settings.port(), settings.host())
                .onSuccess(servers::add)
                .recover(failure -> Future.failedFuture(new StartupFailure(
                        "cannot listen on " + settings.host() + ":" + settings.port()
                                + " (KINDRED_HOST, KINDRED_PORT): " + failure.getMessage(),
                        failure)));
    }

    public OptionalInt port() {
        return servers.stream().mapToInt(HttpServer::actualPort).findFirst();
    }

    public List<Route> routes() {
        return endpoints.stream().map(Endpoint::route).toList();
    }

    /** Takes no more connections, and lets the requests in hand finish. */
    public Future<?> drain() {
        return Future.join(servers.stream()
                .map(server -> server.shutdown(DRAIN_SECONDS, TimeUnit.SECONDS))
                .toList());
    }
}
