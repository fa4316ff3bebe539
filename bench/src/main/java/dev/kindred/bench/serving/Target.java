package dev.kindred.bench.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.json.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A server under test, in a process of its own on loopback. */
final class Target implements AutoCloseable {
    static final String TOKEN = "serving-benchmark-" + UUID.randomUUID();
    private static final Pattern READY = Pattern.compile("is ready at (\\S+)");
    private static final Pattern HEAP_USED = Pattern.compile("used (\\d+)K");
    // With both cores busy, the compiler needs this long to finish with each.
    private static final int KINDRED_WARM_UP_SECONDS = Integer.getInteger("warm_up", 35);
    private static final int BARE_WARM_UP_SECONDS = 10;
    private static final long POLL_MILLIS = 200;
    private static final Duration LONGEST_CALL = Duration.ofMinutes(30);
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record ModelState(double buildSeconds, boolean building) {}

    private final Process process;
    private final String url;
    private final Duration startTime;
    private final int warmUpSeconds;

    private Target(ProcessBuilder builder, Path log, int warmUpSeconds) throws IOException, InterruptedException {
        this.warmUpSeconds = warmUpSeconds;
        long start = System.nanoTime();
        process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
        Matcher ready = READY.matcher("");
        while (!ready.reset(Files.readString(log)).find()) {
            if (process.waitFor(20, TimeUnit.MILLISECONDS)) {
                throw new IOException("the server did not start: " + Files.readString(log));
            }
        }
        url = ready.group(1);
        startTime = Duration.ofNanos(System.nanoTime() - start);
    }

    /** Kindred from the launcher, with its default settings apart from these. */
    static Target kindred(Path data, Map<String, String> environment) throws IOException, InterruptedException {
        return kindred(Path.of("."), data, environment);
    }

    static Target kindred(Path checkout, Path data, Map<String, String> environment)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(
                checkout.resolve("kindred").toString(), "serve", "--port", "0", "--data-dir", data.toString());
        builder.environment().put("KINDRED_S2S_TOKENS", TOKEN);
        builder.environment().putAll(environment);
        return new Target(builder, data.resolveSibling(data.getFileName() + ".log"), KINDRED_WARM_UP_SECONDS);
    }

    static Target bare(int bodyBytes, Path work) throws IOException, InterruptedException {
        return bare(BareServer.class, Integer.toString(bodyBytes), work);
    }

    static Target bare(Class<?> server, String argument, Path work) throws IOException, InterruptedException {
        return new Target(
                new ProcessBuilder(
                        tool("java"),
                        // Large pages where there are any, as Kindred's launcher asks for.
                        "-XX:+IgnoreUnrecognizedVMOptions",
                        "-XX:+UseTransparentHugePages",
                        "-cp",
                        System.getProperty("java.class.path"),
                        server.getName(),
                        argument),
                work.resolve("bare.log"),
                BARE_WARM_UP_SECONDS);
    }

    String url() {
        return url;
    }

    long pid() {
        return process.pid();
    }

    int warmUpSeconds() {
        return warmUpSeconds;
    }

    Duration startTime() {
        return startTime;
    }

    String get(String path) throws IOException, InterruptedException {
        return send(request(path).GET());
    }

    String post(String path, HttpRequest.BodyPublisher body) throws IOException, InterruptedException {
        return send(request(path).POST(body));
    }

    String post(String path, Record json) throws IOException, InterruptedException {
        return post(path, HttpRequest.BodyPublishers.ofByteArray(Json.write(json)));
    }

    String send(String method, String path, String json) throws IOException, InterruptedException {
        return send(request(path).method(method, HttpRequest.BodyPublishers.ofString(json)));
    }

    boolean hasData() throws IOException, InterruptedException {
        return metric("kindred_model_interactions") > 0;
    }

    ModelState model() throws IOException, InterruptedException {
        return Json.readOwn(get("/model").getBytes(UTF_8), ModelState.class);
    }

    void awaitData() throws IOException, InterruptedException {
        while (!hasData()) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    void awaitBuild() throws IOException, InterruptedException {
        while (model().building()) {
            Thread.sleep(POLL_MILLIS);
        }
    }

    void rebuild() throws IOException, InterruptedException {
        post("/model/rebuild?full=true", HttpRequest.BodyPublishers.noBody());
    }

    /** The sum of the samples on /metrics whose line starts like this. */
    double metric(String start) throws IOException, InterruptedException {
        return get("/metrics")
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    /** After a full collection. */
    long liveHeapMib() throws IOException, InterruptedException {
        Programs.run(tool("jcmd"), Long.toString(process.pid()), "GC.run");
        return Programs.run(tool("jcmd"), Long.toString(process.pid()), "GC.heap_info")
                        .lines()
                        .filter(line -> line.contains("total"))
                        .flatMap(line -> HEAP_USED.matcher(line).results())
                        .mapToLong(used -> Long.parseLong(used.group(1)))
                        .sum()
                >> 10;
    }

    long residentMib() throws IOException, InterruptedException {
        return Long.parseLong(Programs.run("ps", "-o", "rss=", "-p", Long.toString(process.pid()))
                        .strip())
                >> 10;
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(url + path))
                .header("Authorization", "Bearer " + TOKEN)
                .timeout(LONGEST_CALL);
    }

    private static String send(HttpRequest.Builder request) throws IOException, InterruptedException {
        HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        if (response.statusCode() / 100 != 2) {
            throw new IOException(response.uri() + " answered " + response.body());
        }
        return response.body();
    }

    private static String tool(String name) {
        return Path.of(System.getProperty("java.home"), "bin", name).toString();
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
