package dev.kindred.standalone.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HexFormat;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/** Takes OTLP exports on loopback. Protocol buffers hold ids and texts as they are, so it searches their bytes. */
final class Collector implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Queue<String> exports = new ConcurrentLinkedQueue<>();

    Collector() throws IOException {
        server.createContext("/v1/traces", exchange -> {
            exports.add(new String(exchange.getRequestBody().readAllBytes(), ISO_8859_1));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1/traces";
    }

    /** All exports with a span of this trace, as one text. */
    String spansOf(String traceId) {
        String id = new String(HexFormat.of().parseHex(traceId), ISO_8859_1);
        return exports.stream().filter(export -> export.contains(id)).collect(Collectors.joining());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
