package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.json.Json;
import java.io.EOFException;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Arrays;
import java.util.Locale;

/** One keep-alive connection that blocks. It knows just enough HTTP to leave the shared cores to the server. */
final class PlainConnection implements AutoCloseable {
    private static final int PATIENCE_MILLIS = 60_000;
    private static final String END_OF_HEAD = "\r\n\r\n";
    private static final String LENGTH = "content-length:";

    /**
     * @param address the one that a proxy in front of the server would have seen
     * @param inPage sends its origin, and its token in the query, as a page does to be spared a preflight
     */
    record Sender(String token, String address, boolean inPage) {
        static final Sender SERVICE = new Sender(Target.TOKEN, "198.18.0.1", false);

        Sender holding(String other) {
            return new Sender(other, address, inPage);
        }

        private String head(String method, String path) {
            String rest = inPage
                    ? (path.contains("?") ? "&" : "?") + "access_token=" + token + " HTTP/1.1\r\nOrigin: "
                            + Storefront.ORIGIN
                    : " HTTP/1.1\r\nAuthorization: Bearer " + token;
            return method + " " + path + rest + "\r\nX-Forwarded-For: " + address;
        }
    }

    private final URI server;
    private final Socket socket;
    private byte[] received = new byte[1 << 16];
    private int filled;

    PlainConnection(Target target) throws IOException {
        server = URI.create(target.url());
        socket = new Socket(server.getHost(), server.getPort());
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(PATIENCE_MILLIS);
    }

    <T> T get(Sender sender, String path, Class<T> answer) throws IOException {
        return Json.readOwn(send(sender, "GET", path, ""), answer);
    }

    byte[] post(Sender sender, String path, String json) throws IOException {
        return send(sender, "POST", path, json);
    }

    /** The body of the answer. Fails unless the status is 2xx. */
    byte[] send(Sender sender, String method, String path, String json) throws IOException {
        String request = sender.head(method, path) + "\r\nHost: " + server.getAuthority() + "\r\nContent-Length: "
                + json.length() + END_OF_HEAD + json;
        socket.getOutputStream().write(request.getBytes(ISO_8859_1));
        filled = 0;
        String start = "";
        while (!start.contains(END_OF_HEAD)) {
            receive();
            start = new String(received, 0, filled, ISO_8859_1);
        }
        String head = start.substring(0, start.indexOf(END_OF_HEAD) + END_OF_HEAD.length());
        int length = contentLength(head.toLowerCase(Locale.ROOT));
        while (filled < head.length() + length) {
            receive();
        }
        if (!head.startsWith("HTTP/1.1 2")) {
            throw new IOException(method + " " + path + " answered " + new String(received, 0, filled, UTF_8));
        }
        return Arrays.copyOfRange(received, head.length(), head.length() + length);
    }

    private static int contentLength(String head) {
        int at = head.indexOf(LENGTH);
        return at < 0
                ? 0
                : Integer.parseInt(head.substring(at + LENGTH.length(), head.indexOf('\r', at))
                        .strip());
    }

    private void receive() throws IOException {
        if (filled == received.length) {
            received = Arrays.copyOf(received, 2 * filled);
        }
        int count = socket.getInputStream().read(received, filled, received.length - filled);
        if (count < 0) {
            throw new EOFException("the server closed the connection");
        }
        filled += count;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
