package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.bus.Freshness;
import dev.kindred.shared.startup.HttpPort;
import dev.kindred.shared.startup.Tracing;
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

    private final GatewaySettings settings;
    private final List<Endpoint> endpoints;
    private final Cors cors;
    private final List<HttpServer> servers = new CopyOnWriteArrayList<>();

    /** @deprecated Has no rate limits, and knows no key's origins. */
    @Deprecated
    public Gateway(
            GatewaySettings settings,
            List<Api> apis,
            Function<HttpServerRequest, Future<Verdict>> authenticator,
            Freshness freshness,
            MeterRegistry metrics) {
        this(settings, apis, Callers.unlimited(authenticator), freshness, metrics);
    }

    @Internal
    public Gateway(
            GatewaySettings settings, List<Api> apis, Callers callers, Freshness freshness, MeterRegistry metrics) {
        this.settings = settings;
        Admission admission = new Admission(settings, metrics);
        this.cors = new Cors(settings, callers.origins());
        this.endpoints = apis.stream()
                .flatMap(api -> api.routes().stream())
                .map(route -> new Endpoint(
                        route,
                        settings.traced() ? traced(route) : route.action(),
                        callers,
                        cors,
                        admission,
                        freshness,
                        metrics))
                .toList();
    }

    private static Function<Request, Future<Reply>> traced(Route route) {
        return request -> {
            Tracing.describeRequest(route.method().name(), route.path(), RequestIds.of(request.http()));
            return route.action().apply(request);
        };
    }

    /** Starts answering on the calling verticle's event loop. */
    public Future<?> listen(Vertx vertx) {
        HttpServerOptions options = HttpPort.options()
                // There are no WebSockets, and their handler would look at every request.
                .setPerFrameWebSocketCompressionSupported(false)
                .setPerMessageWebSocketCompressionSupported(false)
                .setMaxInitialLineLength(Limits.REQUEST_LINE_BYTES)
                .setMaxHeaderSize(Limits.HEADER_BYTES);
        Routing routing = new Routing(vertx, settings.address(), cors, endpoints);
        IdleConnections connections = new IdleConnections(settings.idleTimeout());
        vertx.setPeriodic(IdleConnections.SWEEP_MILLIS, timer -> connections.sweep());
        HttpServer server = vertx.createHttpServer(options)
                .connectionHandler(connections::opened)
                .requestHandler(request -> {
                    connections.used(request);
                    routing.handle(request);
                })
                .invalidRequestHandler(Problems::unreadable);
        return HttpPort.listen(server, settings.host(), settings.port()).onSuccess(servers::add);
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
