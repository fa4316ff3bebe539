package dev.kindred.shared.startup;

import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;

/** The process's one listening socket. Vert.x shares it among the servers that ask for it, so it outlasts each. */
@Internal
public final class HttpPort {
    /** Vert.x gives all servers that ask for the same negative port one free port. */
    private static final int SHARED_FREE_PORT = -1;
    /** Closing a connection waits until all is sent, so Linux must end one whose client reads nothing. */
    private static final int UNREAD_MILLIS = 120_000;

    private HttpPort() {}

    /** Every server starts from these, as the first one's TCP options hold for all. */
    public static HttpServerOptions options() {
        return new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setTcpKeepAlive(true)
                .setTcpUserTimeout(UNREAD_MILLIS);
    }

    public static Future<HttpServer> listen(HttpServer server, String host, int port) {
        return server.exceptionHandler(connectionLost -> {})
                .listen(port == 0 ? SHARED_FREE_PORT : port, host)
                .recover(failure -> Future.failedFuture(StartupFailure.cannotListen(host, port, failure)));
    }
}
