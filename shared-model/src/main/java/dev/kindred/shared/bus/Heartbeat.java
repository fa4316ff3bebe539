package dev.kindred.shared.bus;

import io.vertx.core.Future;
import java.util.Collections;
import java.util.Set;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Greets every contact once a second. So each instance knows who is alive, who answers what, and what it missed. */
final class Heartbeat {
    private static final Logger LOG = LoggerFactory.getLogger(Heartbeat.class);
    private static final Call<Greeting, Greeting> GREET =
            new Call<>("kindred.greet", Greeting.class, Greeting.class, Topic.USUAL_PATIENCE, true);

    private final Wire wire;
    private final Contacts contacts;
    private final Freshness freshness;
    private final Supplier<Set<String>> answers;
    private long sequence;
    private boolean leaving;

    Heartbeat(Wire wire, Contacts contacts, Freshness freshness, Supplier<Set<String>> answers) {
        this.wire = wire;
        this.contacts = contacts;
        this.freshness = freshness;
        this.answers = answers;
    }

    Future<Void> listen() {
        return wire.answer(GREET, greeting -> Future.succeededFuture(greetingFor(hear(greeting))));
    }

    /** Completes once every contact has answered or run out of time. Never fails. */
    Future<Void> greetAll() {
        contacts.review().forEach(this::mourn);
        return Future.join(contacts.present().stream().map(this::greet).toList())
                .<Void>mapEmpty()
                .otherwiseEmpty();
    }

    Future<Void> sayGoodbye() {
        synchronized (this) {
            leaving = true;
        }
        return greetAll();
    }

    private Future<?> greet(PeerState contact) {
        return contact.expect(wire.ask(contact.peer().id(), GREET, greetingFor(contact)))
                .map(this::hear);
    }

    private synchronized Greeting greetingFor(PeerState contact) {
        sequence++;
        return Greeting.of(contacts.self(), sequence, answers.get(), contact.unheard(), leaving);
    }

    private PeerState hear(Greeting greeting) {
        PeerState contact = contacts.meet(greeting.sender());
        if (contact.heard(greeting)) {
            freshness.missed();
        }
        return contact;
    }

    /** An instance of the same service may have died between a commit and its news. */
    private void mourn(Peer lost) {
        LOG.warn("The member at {} is gone", lost.address());
        if (!Collections.disjoint(lost.roles(), contacts.self().peer().roles())) {
            freshness.missed();
        }
    }
}
