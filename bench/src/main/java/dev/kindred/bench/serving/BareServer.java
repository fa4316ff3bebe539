package dev.kindred.bench.serving;

import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import java.util.concurrent.atomic.AtomicInteger;

/** The limit that serving is measured against: one Vert.x Web route on every core, with a fixed body. */
public final class BareServer extends VerticleBase {
    private static final int SHARED_FREE_PORT = -1;

    private final Buffer body;
    private final AtomicInteger port;

    private BareServer(Buffer body, AtomicInteger port) {
        this.body = body;
        this.port = port;
    }

    /** The one argument is the body's size in bytes. */
    public static void main(String[] arguments) {
        Buffer body = Buffer.buffer("x".repeat(Integer.parseInt(arguments[0])));
        AtomicInteger port = new AtomicInteger();
        int cores = Runtime.getRuntime().availableProcessors();
        Vertx.vertx(new VertxOptions().setEventLoopPoolSize(cores).setPreferNativeTransport(true))
                .deployVerticle(() -> new BareServer(body, port), new DeploymentOptions().setInstances(cores))
                .await();
        System.out.println("The bare route is ready at http://127.0.0.1:" + port);
    }

    @Override
    public Future<?> start() {
        Router router = Router.router(vertx);
        router.get("/recommend/:user")
                .handler(context -> context.response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                        .end(body));
        return vertx.createHttpServer(new HttpServerOptions()
                        .setHttp2ClearTextEnabled(false)
                        .setPerFrameWebSocketCompressionSupported(false)
                        .setPerMessageWebSocketCompressionSupported(false))
                .requestHandler(router)
                .listen(SHARED_FREE_PORT, "127.0.0.1")
                .onSuccess(server -> port.set(server.actualPort()));
    }
}
