package dev.kindred.bench.serving;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.parsetools.RecordParser;
import java.net.URI;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;

/** Many event streams held open at once, counting the events on each. */
final class OpenStreams implements AutoCloseable {
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(2);
    private static final int OPENED_AT_ONCE = 100;
    private static final String EVENT = "event: recommendations";

    private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    private final NetClient client = vertx.createNetClient();
    private final AtomicIntegerArray events;

    OpenStreams(Target kindred, List<String> users, List<String> tokens) {
        events = new AtomicIntegerArray(users.size());
        int port = URI.create(kindred.url()).getPort();
        for (int from = 0; from < users.size(); from += OPENED_AT_ONCE) {
            Future.all(IntStream.range(from, Math.min(users.size(), from + OPENED_AT_ONCE))
                            .mapToObj(i -> open(port, i, users.get(i), tokens.get(i)))
                            .toList())
                    .await();
        }
    }

    private Future<?> open(int port, int stream, String user, String token) {
        Promise<Void> answered = Promise.promise();
        return client.connect(port, "127.0.0.1").compose(socket -> {
            socket.handler(RecordParser.newDelimited("\n", line -> {
                answered.tryComplete();
                if (line.length() == EVENT.length() && line.toString().equals(EVENT)) {
                    events.incrementAndGet(stream);
                }
            }));
            socket.write("GET /recommend/" + user
                    + "/stream?limit=10 HTTP/1.1\r\nHost: kindred\r\nAuthorization: Bearer " + token + "\r\n\r\n");
            return answered.future().timeout(PATIENCE_NANOS, TimeUnit.NANOSECONDS);
        });
    }

    /** Waits, for a bounded time, until every stream has had this many events; returns how many have. */
    long await(int count) throws InterruptedException {
        long start = System.nanoTime();
        while (having(count) < events.length() && System.nanoTime() - start < PATIENCE_NANOS) {
            Thread.sleep(10);
        }
        return having(count);
    }

    private long having(int count) {
        return IntStream.range(0, events.length())
                .filter(stream -> events.get(stream) >= count)
                .count();
    }

    @Override
    public void close() {
        vertx.close().await();
    }
}
