package dev.kindred.shared.bus;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * News that is acknowledged: {@link #tell} completes once every instance in the audience has acted on it, which is
 * what lets a write promise that the very next request sees it anywhere.
 *
 * <p>An instance that does not answer in time holds up one write only. It is then behind: it is no longer waited for,
 * and is told again and again to drop whatever it has cached, until it confirms or leaves the cluster.
 */
public final class Broadcast {
    private static final Logger LOG = LoggerFactory.getLogger(Broadcast.class);
    private static final long CATCH_UP_MILLIS = 500;
    private static final String MISSED = "missed";

    private record Envelope(String topic, String news) {}

    private final Vertx vertx;
    private final Bus bus;
    private final Peer self;
    private final Supplier<List<Peer>> peers;
    private final Map<String, List<Function<String, Future<?>>>> listeners = new ConcurrentHashMap<>();
    /** For each instance that is behind, how many messages it may have missed. */
    private final Map<String, Long> behind = new ConcurrentHashMap<>();

    public Broadcast(Vertx vertx, Bus bus, Peer self, Supplier<List<Peer>> peers) {
        this.vertx = vertx;
        this.bus = bus;
        this.self = self;
        this.peers = peers;
    }

    public Future<Void> start() {
        return bus.answer(
                inbox(self.id(), Topic.USUAL_PATIENCE),
                envelope -> deliver(envelope).map(Done.DONE));
    }

    /** The listener may be called on any thread, and must not block. */
    public <M> void listen(Topic<M> topic, Function<M, Future<?>> listener) {
        register(topic.name(), news -> listener.apply(Json.readOwn(news.getBytes(UTF_8), topic.type())));
    }

    /** Runs when this instance may have missed news, and so must drop what it has cached. */
    public void onMissed(Runnable dropCaches) {
        register(MISSED, ignored -> {
            dropCaches.run();
            return Future.succeededFuture();
        });
    }

    public void missed() {
        deliver(new Envelope(MISSED, ""));
    }

    /** Tells the audience, this instance included. Never fails. */
    public <M> Future<Void> tell(Topic<M> topic, M news) {
        Envelope envelope = new Envelope(topic.name(), Json.writeString(news));
        List<Future<?>> acknowledgements = new ArrayList<>();
        acknowledgements.add(deliver(envelope)
                .onFailure(failure -> LOG.warn("Acting on {} failed: {}", topic.name(), failure.toString())));
        for (Peer peer : peers.get()) {
            if (!peer.id().equals(self.id()) && peer.roles().contains(topic.audience())) {
                acknowledgements.add(send(peer.id(), envelope, topic.patience()));
            }
        }
        return Future.join(acknowledgements).<Void>mapEmpty().otherwiseEmpty();
    }

    private Future<?> send(String peer, Envelope envelope, Duration patience) {
        boolean awaited = !behind.containsKey(peer);
        Future<Done> acknowledged = bus.ask(inbox(peer, patience), envelope).onFailure(failure -> {
            if (behind.merge(peer, 1L, Long::sum) == 1) {
                catchUp(peer);
            }
        });
        return awaited ? acknowledged : Future.succeededFuture();
    }

    private void catchUp(String peer) {
        if (peers.get().stream().noneMatch(member -> member.id().equals(peer))) {
            behind.remove(peer);
            return;
        }
        Long missedSoFar = behind.get(peer);
        bus.ask(inbox(peer, Topic.USUAL_PATIENCE), new Envelope(MISSED, "")).onComplete(confirmed -> {
            if (confirmed.failed() || !behind.remove(peer, missedSoFar)) {
                vertx.setTimer(CATCH_UP_MILLIS, timer -> catchUp(peer));
            }
        });
    }

    private Future<?> deliver(Envelope envelope) {
        List<Future<?>> acted = new ArrayList<>();
        for (Function<String, Future<?>> listener : listeners.getOrDefault(envelope.topic(), List.of())) {
            acted.add(Future.succeededFuture(envelope.news())
                    .compose(news -> listener.apply(news).mapEmpty()));
        }
        return Future.join(acted);
    }

    private void register(String topic, Function<String, Future<?>> listener) {
        listeners.computeIfAbsent(topic, name -> new CopyOnWriteArrayList<>()).add(listener);
    }

    private static Call<Envelope, Done> inbox(String peer, Duration patience) {
        return new Call<>("kindred.instance." + peer, Envelope.class, Done.class, patience, false);
    }
}
