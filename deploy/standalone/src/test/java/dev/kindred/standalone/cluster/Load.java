package dev.kindred.standalone.cluster;

import dev.kindred.shared.json.Json;
import dev.kindred.standalone.fixture.Client;
import java.io.UncheckedIOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/** Clients that follow readiness: each takes a recommender that has just said it is ready, and sends one request. */
final class Load implements AutoCloseable {
    private static final int CLIENTS = 2;
    private static final int MAX_REQUESTS_EACH = 5_000;
    private static final Duration PACE = Duration.ofMillis(40);
    private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(2);
    /** Longer than the timeouts of the server, so that whatever reaches this one did hang. */
    private static final Duration HANG = Duration.ofSeconds(45);

    enum Kind {
        READ,
        READ_WITH_NEW_CREDENTIALS,
        FEEDBACK,
        NEW_TOKEN
    }

    /** @param status 0 if there was no answer */
    record Outcome(Instance instance, Kind kind, int status, String text) {}

    private final List<Instance> instances;
    private final String run = UUID.randomUUID().toString();
    private final Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();
    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
    private final List<CompletableFuture<Void>> running;
    /** Up to this many outcomes a test is waiting, so the clients do not pause between them. */
    private volatile int awaited;

    private volatile boolean stopped;

    Load(List<Instance> instances) {
        this.instances = instances;
        running = IntStream.range(0, CLIENTS)
                .mapToObj(client -> CompletableFuture.runAsync(() -> drive(client), clients))
                .toList();
    }

    /** Waits until every kind of request has been answered several more times. */
    void proceed() {
        int target = outcomes.size() + 6 * Kind.values().length;
        awaited = target;
        TestCluster.eventually("the load goes on").pollInterval(PACE).until(() -> outcomes.size() >= target);
    }

    List<Outcome> failures() {
        return outcomes.stream().filter(outcome -> outcome.status() != 200).toList();
    }

    /** The users whose one like was answered with 200. */
    Set<String> acknowledged() {
        return acknowledged;
    }

    private void drive(int client) {
        Random random = new Random(client);
        for (int i = 0; i < MAX_REQUESTS_EACH && !stopped; i++) {
            Instance instance = instances.get(random.nextInt(instances.size()));
            boolean ready = isReady(instance);
            if (ready) {
                send(instance, Kind.values()[i % Kind.values().length], run + "-" + client + "-" + i);
            }
            if (!ready || outcomes.size() >= awaited) {
                LockSupport.parkNanos(PACE.toNanos());
            }
        }
    }

    private static boolean isReady(Instance instance) {
        HttpRequest probe = instance.anonymous()
                .request("/health/ready")
                .timeout(PROBE_TIMEOUT)
                .build();
        try {
            return Client.exchange(probe, HttpResponse.BodyHandlers.discarding())
                            .statusCode()
                    == 200;
        } catch (UncheckedIOException away) {
            return false;
        }
    }

    private void send(Instance instance, Kind kind, String user) {
        HttpRequest.Builder request = switch (kind) {
            case READ -> instance.service().request("/recommend/rock-fan-1");
            case READ_WITH_NEW_CREDENTIALS -> instance.stranger().request("/recommend/" + user);
            case FEEDBACK -> post(instance, "/feedback", Map.of("user_id", user, "item_id", "rock-1"));
            case NEW_TOKEN -> post(instance, "/auth/tokens", Map.of("user_id", user));
        };
        try {
            HttpResponse<String> response =
                    Client.exchange(request.timeout(HANG).build(), HttpResponse.BodyHandlers.ofString());
            if (kind == Kind.FEEDBACK && response.statusCode() == 200) {
                acknowledged.add(user);
            }
            outcomes.add(new Outcome(instance, kind, response.statusCode(), response.body()));
        } catch (UncheckedIOException e) {
            outcomes.add(new Outcome(instance, kind, 0, e.toString()));
        }
    }

    private static HttpRequest.Builder post(Instance instance, String path, Object body) {
        return instance.service().request(path).POST(HttpRequest.BodyPublishers.ofByteArray(Json.write(body)));
    }

    @Override
    public void close() {
        stopped = true;
        clients.shutdown();
        running.forEach(CompletableFuture::join);
    }
}
