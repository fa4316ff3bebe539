package dev.kindred.shared.bus;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What this instance knows about one other. */
final class PeerState {
    private static final Logger LOG = LoggerFactory.getLogger(PeerState.class);
    private static final int FAILURES_UNTIL_LOST = 3;

    private final Location location;
    private final Set<Runnable> waiting = ConcurrentHashMap.newKeySet();
    private final AtomicLong unheard = new AtomicLong();
    private volatile Set<String> answers = Set.of();
    private volatile boolean silent = true;
    private volatile boolean answering;
    private volatile boolean doubted;
    private volatile boolean left;
    private final AtomicLong timesHeard = new AtomicLong();
    private long sequence;
    private long droppedFor;

    private int failures;

    PeerState(Location location) {
        this.location = location;
    }

    Location location() {
        return location;
    }

    Peer peer() {
        return location.peer();
    }

    /** Says whether the greeting reveals news that this instance has missed. */
    synchronized boolean heard(Greeting greeting) {
        if (silent && !greeting.leaving()) {
            LOG.info("In touch with the member at {} {}", peer().address(), peer().roles());
        }
        timesHeard.incrementAndGet();
        silent = false;
        doubted = false;
        failures = 0;
        if (greeting.sequence() > sequence) {
            sequence = greeting.sequence();
            answers = greeting.answers();
            left = greeting.leaving();
        }
        boolean missed = greeting.unheard() > droppedFor;
        droppedFor = Math.max(droppedFor, greeting.unheard());
        return missed;
    }

    /** If the message goes unanswered, and nothing else is heard meanwhile, nobody waits for it until it greets. */
    <A> Future<A> expect(Future<A> answer) {
        long heardBefore = timesHeard.get();
        return answer.andThen(answered -> {
            answering = answered.succeeded();
            if (answered.failed()) {
                fellSilent(heardBefore, answered.cause());
            }
        });
    }

    /** Fails as soon as it falls silent, however long the answer may otherwise take. */
    <A> Future<A> unlessSilent(Future<A> answer) {
        Promise<A> outcome = Promise.promise();
        Context caller = Vertx.currentContext();
        Runnable giveUp = () -> outcome.tryFail("the member has fallen silent");
        Runnable giveUpThere = caller == null ? giveUp : () -> caller.runOnContext(back -> giveUp.run());
        waiting.add(giveUpThere);
        answer.andThen(done -> waiting.remove(giveUpThere)).onComplete(outcome::tryComplete, outcome::tryFail);
        return outcome.future();
    }

    private synchronized void fellSilent(long heardBefore, Throwable cause) {
        if (timesHeard.get() != heardBefore) {
            return;
        }
        failures++;
        if (!left && (!silent || (heardBefore == 0 && failures == FAILURES_UNTIL_LOST))) {
            boolean late = cause instanceof ReplyException reply && reply.failureType() == ReplyFailure.TIMEOUT;
            LOG.warn(
                    "The member at {} does not answer on the event bus: {}",
                    peer().address(),
                    late ? "timed out" : cause.getMessage());
        }
        silent = true;
        waiting.forEach(Runnable::run);
    }

    /** It let a question go unanswered, so the others are asked first until it is heard again. */
    void doubt() {
        doubted = true;
    }

    void mayHaveMissed(long news) {
        unheard.accumulateAndGet(news, Math::max);
    }

    long unheard() {
        return unheard.get();
    }

    boolean answers(String address) {
        return answers.contains(address);
    }

    boolean isSilent() {
        return silent;
    }

    /** Whether the last message came back, which takes a connection each way. Its own greetings take only one. */
    boolean isAnswering() {
        return answering;
    }

    boolean isReliable() {
        return !silent && !doubted;
    }

    boolean hasLeft() {
        return left;
    }

    /** Counts failures rather than time, because time also passes while this process is the one that is frozen. */
    synchronized boolean isLost() {
        return failures >= FAILURES_UNTIL_LOST;
    }
}
