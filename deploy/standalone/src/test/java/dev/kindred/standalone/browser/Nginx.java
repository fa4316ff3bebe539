package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.awaitility.Awaitility;

/** A real nginx on loopback, in one process and with all its files in one directory. */
final class Nginx implements AutoCloseable {
    private static final String MANUAL_UPSTREAM = "http://127.0.0.1:8080";

    private final Process process;
    private final String origin;

    /** @param location a block of the manual, which is pointed at the server */
    Nginx(Path directory, int port, boolean tls, String location, TestServer upstream)
            throws IOException, InterruptedException {
        Path program = Tools.find("nginx");
        Path log = directory.resolve("error.log");
        Path configuration = Files.writeString(directory.resolve("nginx.conf"), """
                daemon off;
                master_process off;
                pid nginx.pid;
                events {}
                http {
                    access_log off;
                    client_body_temp_path body;
                    proxy_temp_path proxy;
                    fastcgi_temp_path fastcgi;
                    uwsgi_temp_path uwsgi;
                    scgi_temp_path scgi;
                    server {
                        listen 127.0.0.1:%d %s;
                        %s
                    }
                }
                """.formatted(
                        port,
                        tls ? certify(directory) : "",
                        location.replace(
                                MANUAL_UPSTREAM,
                                "http://127.0.0.1:" + URI.create(upstream.url()).getPort())));
        origin = (tls ? "https" : "http") + "://127.0.0.1:" + port;
        process = new ProcessBuilder(
                        program.toString(), "-p", directory.toString(), "-c", configuration.toString(), "-e", "stderr")
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .ignoreExceptionsInstanceOf(IOException.class)
                .until(() -> {
                    if (process.isAlive()) {
                        new Socket(InetAddress.getLoopbackAddress(), port).close();
                    }
                    return true;
                });
        assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
    }

    /** Makes a self-signed certificate, and gives the directives that serve it. */
    private static String certify(Path directory) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(Tools.find("openssl").toString()));
        command.addAll(List.of(
                "req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key.pem -out cert.pem".split(" ")));
        Tools.run(new ProcessBuilder(command).directory(directory.toFile()));
        return "ssl; ssl_certificate cert.pem; ssl_certificate_key key.pem";
    }

    String origin() {
        return origin;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
