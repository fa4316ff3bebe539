package dev.kindred.shared.bus;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * The instances that this one talks to. Hazelcast introduces them, but one stays as long as it greets: a member that
 * was expelled while it was frozen hears news again as soon as it wakes, without waiting to be merged back.
 */
public final class Contacts {
    private final Location self;
    private final Supplier<List<Location>> members;
    private final Map<String, PeerState> byId = new ConcurrentHashMap<>();
    private final AtomicLong news = new AtomicLong();

    /** @param members must not block */
    public Contacts(Location self, Supplier<List<Location>> members) {
        this.self = self;
        this.members = members;
    }

    public Optional<Location> locate(String peerId) {
        return Optional.ofNullable(byId.get(peerId)).map(PeerState::location);
    }

    Location self() {
        return self;
    }

    /** Without those that have said goodbye. */
    List<PeerState> present() {
        return byId.values().stream().filter(contact -> !contact.hasLeft()).toList();
    }

    long numberNews() {
        return news.incrementAndGet();
    }

    /** A newcomer has heard none of the news so far. */
    synchronized PeerState meet(Location location) {
        PeerState contact = byId.get(location.peer().id());
        if (contact == null) {
            contact = new PeerState(location);
            byId.put(location.peer().id(), contact);
            contact.mayHaveMissed(news.get());
        }
        return contact;
    }

    /** Meets new members and forgets those that are gone. Returns the ones that went without a goodbye. */
    synchronized List<Peer> review() {
        List<Location> listed = members.get();
        listed.stream().filter(member -> !member.equals(self)).forEach(this::meet);
        List<PeerState> gone = byId.values().stream()
                .filter(contact -> (contact.hasLeft() || contact.isLost()) && !listed.contains(contact.location()))
                .toList();
        gone.forEach(contact -> byId.remove(contact.peer().id()));
        return gone.stream()
                .filter(contact -> !contact.hasLeft())
                .map(PeerState::peer)
                .toList();
    }
}
