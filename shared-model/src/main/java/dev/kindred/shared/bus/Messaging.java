package dev.kindred.shared.bus;

import dev.kindred.shared.Internal;
import io.vertx.core.Vertx;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One process's end of the event bus, from its first greeting to its goodbye. The steps block. */
public final class Messaging {
    private static final long GREET_MILLIS = 1_000;
    private static final long FINISH_SECONDS = 15;

    private final Vertx vertx;
    private final Contacts contacts;
    private final Freshness freshness;
    private final Bus bus;
    private final Broadcast broadcast;
    private final Heartbeat heartbeat;
    private final List<Long> timers = new CopyOnWriteArrayList<>();

    public Messaging(Vertx vertx, Contacts contacts) {
        this.vertx = vertx;
        this.contacts = contacts;
        vertx.eventBus().serializableChecker(name -> false).clusterSerializableChecker(name -> false);
        Wire wire = new Wire(vertx.eventBus(), contacts.self().peer().id());
        freshness = new Freshness(vertx, System::nanoTime);
        bus = new Bus(wire, contacts, freshness);
        broadcast = new Broadcast(wire, contacts, freshness);
        heartbeat = new Heartbeat(wire, contacts, freshness, bus::offered);
    }

    public Bus bus() {
        return bus;
    }

    public Broadcast broadcast() {
        return broadcast;
    }

    public Freshness freshness() {
        return freshness;
    }

    /** How many other instances are known, but do not answer. */
    public long silentPeers() {
        return contacts.present().stream().filter(PeerState::isSilent).count();
    }

    /** The other instances that answered this one's last message. */
    @Internal
    public List<Peer> answeringPeers() {
        return contacts.present().stream()
                .filter(PeerState::isAnswering)
                .map(PeerState::peer)
                .toList();
    }

    /** Returns how many of these instances this one does not hear from. */
    @Internal
    public int dropCachesUnlessInTouchWith(List<String> peerIds) {
        Set<String> missing = new HashSet<>(peerIds);
        contacts.present().stream()
                .filter(contact -> !contact.isSilent())
                .forEach(contact -> missing.remove(contact.peer().id()));
        if (!missing.isEmpty()) {
            freshness.missed();
        }
        return missing.size();
    }

    /** Afterwards the others tell this instance their news, so it may begin to cache. */
    public void start() {
        if (vertx.isClustered()) {
            broadcast.start().await();
            heartbeat.listen().await();
            heartbeat.greetAll().await();
            freshness.watchForPauses(heartbeat::greetAll);
            timers.add(vertx.setPeriodic(Freshness.RENEW_MILLIS, timer -> freshness.restored()));
            timers.add(vertx.setPeriodic(GREET_MILLIS, timer -> heartbeat.greetAll()));
        }
    }

    /** Afterwards the others may ask this instance what it has registered answers for. */
    public void invite() {
        bus.offer(true);
        heartbeat.greetAll().await();
    }

    /** Afterwards the others ask elsewhere, and what they had asked is answered. */
    public void withdraw() throws TimeoutException {
        if (vertx.isClustered()) {
            bus.offer(false);
            heartbeat.greetAll().compose(known -> bus.answersInHand()).await(FINISH_SECONDS, TimeUnit.SECONDS);
        }
    }

    /** Afterwards nobody waits for this instance. */
    public void leave() {
        timers.forEach(vertx::cancelTimer);
        heartbeat.sayGoodbye().await();
    }
}
