package dev.kindred.standalone.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.bus.Role;
import dev.kindred.standalone.fixture.Client;
import dev.kindred.standalone.fixture.Ports;
import dev.kindred.standalone.fixture.Program;
import dev.kindred.standalone.fixture.ServerProcess;
import dev.kindred.standalone.fixture.Shop;
import dev.kindred.standalone.fixture.TestServer;
import dev.kindred.standalone.release.Deployment;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** One member of a test cluster. It keeps its name and its Hazelcast port through restarts. */
final class Instance {
    private final String name;
    private final Role role;
    private final int clusterPort;
    private final Program program;
    private final StringBuilder earlierOutput = new StringBuilder();
    private Map<String, String> settings;
    private ServerProcess process;
    private String url;

    Instance(String name, Role role, int clusterPort) {
        this(name, role, clusterPort, Program.CURRENT);
    }

    Instance(String name, Role role, int clusterPort, Program program) {
        this.program = program;
        this.name = name;
        this.role = role;
        this.clusterPort = clusterPort;
    }

    String address() {
        return "127.0.0.1:" + clusterPort;
    }

    void configure(Map<String, String> common, Path folder) {
        settings = new HashMap<>(common);
        settings.put("CLUSTER_PORT", Integer.toString(clusterPort));
        settings.put("DATA_DIR", folder.resolve(name).toString());
        if (role == Role.AUTH) {
            // No client follows its readiness: it tells the gateways itself to ask elsewhere.
            settings.put("DRAIN_DELAY", "0s");
        }
        // Its own port, so that a client which is late to notice a restart reaches nobody else.
        int port = Ports.next();
        settings.put("PORT", Integer.toString(port));
        url = "http://127.0.0.1:" + port;
    }

    /** Starts it unless it runs, without waiting. */
    void launch() throws IOException {
        if (process == null || !process.handle().isAlive()) {
            close();
            process = new ServerProcess(program, settings, role.label());
        }
    }

    void awaitReady() {
        assertThat(process.url()).isEqualTo(url);
    }

    /** SIGTERM, and waits for the end. */
    void stop() {
        process.stop();
    }

    void kill() {
        process.kill();
    }

    void freeze() throws IOException, InterruptedException {
        signal("STOP");
    }

    void resume() throws IOException, InterruptedException {
        if (process.handle().isAlive()) {
            signal("CONT");
        }
    }

    private void signal(String signal) throws IOException, InterruptedException {
        String command = "kill -s " + signal + " " + process.handle().pid();
        assertThat(new ProcessBuilder("sh", "-c", command).start().waitFor()).isZero();
    }

    Client anonymous() {
        return new Client(url);
    }

    Client bearer(String token) {
        return anonymous().header("Authorization", "Bearer " + token);
    }

    Client service() {
        return bearer(TestServer.SERVICE_TOKEN);
    }

    /** The way to call a member that may be of another release. */
    Deployment deployment() {
        return new Deployment(url, TestServer.SERVICE_TOKEN);
    }

    /** A service under a name that no verdict is cached for, so that the auth service has to be asked. */
    Client stranger() {
        return service().header("X-Service-Name", UUID.randomUUID().toString());
    }

    /** Leaves a GET with the kernel, which takes it even for a frozen process. The answer ends with the socket. */
    Socket sendWithoutWaiting(String token, String path) throws IOException {
        Socket socket =
                new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort());
        socket.setSoTimeout((int) Duration.ofMinutes(1).toMillis());
        String request = "GET %s HTTP/1.1\r\nHost: test\r\nAuthorization: Bearer %s\r\nConnection: close\r\n\r\n";
        socket.getOutputStream().write(request.formatted(path, token).getBytes(UTF_8));
        return socket;
    }

    static String answerOn(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }

    String modelVersion() {
        return service().get("/model").json().get("version").asText();
    }

    double metric(String metric, String... labels) {
        return Shop.metric(service(), metric, labels);
    }

    /** The status of one check in its readiness report. */
    String health(String check) {
        return anonymous()
                .get("/health/ready")
                .body()
                .get("checks")
                .valueStream()
                .filter(entry -> entry.get("name").asText().equals(check))
                .findFirst()
                .orElseThrow()
                .get("status")
                .asText();
    }

    String output() {
        return earlierOutput + (process == null ? "" : process.output());
    }

    /** Ends it, and keeps what it said in the build's folder, for whoever has to look into a failure. */
    void closeAndKeepLog() throws IOException {
        close();
        Path logs = Files.createDirectories(Path.of("target", "cluster-logs"));
        Files.writeString(logs.resolve(name + ".log"), output());
    }

    private void close() throws IOException {
        if (process != null) {
            process.kill();
            earlierOutput.append(process.output());
            process.close();
            process = null;
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
