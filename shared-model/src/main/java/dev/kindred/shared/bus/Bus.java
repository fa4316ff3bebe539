package dev.kindred.shared.bus;

import dev.kindred.shared.Problem;
import io.vertx.core.Future;
import io.vertx.core.eventbus.ReplyException;
import io.vertx.core.eventbus.ReplyFailure;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Predicate;

/** Typed questions over the event bus, each put to one instance that is alive and says that it answers them. */
public final class Bus {
    private static final int ATTEMPTS = 3;
    private static final int MAX_OPEN_QUESTIONS = 16_384;

    private final Wire wire;
    private final Contacts contacts;
    private final Freshness freshness;
    private final Set<String> answered = ConcurrentHashMap.newKeySet();
    private final Set<Future<?>> answering = ConcurrentHashMap.newKeySet();
    private final Semaphore openQuestions = new Semaphore(MAX_OPEN_QUESTIONS);
    private volatile boolean offering;

    Bus(Wire wire, Contacts contacts, Freshness freshness) {
        this.wire = wire;
        this.contacts = contacts;
        this.freshness = freshness;
    }

    /** Fails with the {@link Problem} that the other side refused with, or with a 503 if nobody answers in time. */
    public <Q, A> Future<A> ask(Call<Q, A> call, Q question) {
        if (!openQuestions.tryAcquire()) {
            return Future.failedFuture(
                    Problem.unavailable("overloaded", "too many questions to other services are open"));
        }
        return Future.succeededFuture()
                .compose(begun -> attempt(call, question, ATTEMPTS))
                .andThen(done -> openQuestions.release());
    }

    /** Answers on the calling verticle's event loop. */
    public <Q, A> Future<Void> answer(Call<Q, A> call, Function<Q, Future<A>> handler) {
        return wire.answer(
                        call,
                        question -> track(
                                freshness.holds(System.nanoTime())
                                        ? handler.apply(question)
                                        : freshness.restored().compose(fresh -> handler.apply(question))))
                .andThen(registered -> answered.add(call.address()));
    }

    /** Whether some instance can be expected to answer this now. */
    public boolean isAnswered(Call<?, ?> call) {
        return answered.contains(call.address()) || candidates(call).stream().anyMatch(contact -> !contact.isSilent());
    }

    /** Whether other instances are invited to ask this one. */
    void offer(boolean invited) {
        offering = invited;
    }

    Set<String> offered() {
        return offering ? Set.copyOf(answered) : Set.of();
    }

    Future<?> answersInHand() {
        return Future.join(List.copyOf(answering)).otherwiseEmpty();
    }

    private <A> Future<A> track(Future<A> answer) {
        if (!answer.isComplete()) {
            answering.add(answer);
            answer.onComplete(done -> answering.remove(answer));
        }
        return answer;
    }

    private <Q, A> Future<A> attempt(Call<Q, A> call, Q question, int attempts) {
        Optional<PeerState> other = answered.contains(call.address()) ? Optional.empty() : choose(call);
        if (other.isEmpty() && !answered.contains(call.address())) {
            return Future.failedFuture(
                    Problem.unavailable("service_unavailable", "no running instance answers " + call.address()));
        }
        Peer asked = other.map(PeerState::peer).orElse(contacts.self().peer());
        return wire.ask(asked.id(), call, question).recover(failure -> {
            if (!(failure instanceof ReplyException silence)) {
                return Future.failedFuture(failure);
            }
            other.ifPresent(PeerState::doubt);
            // Any failure but a timeout means that the question never left this process.
            boolean mayRepeat = call.idempotent() || silence.failureType() != ReplyFailure.TIMEOUT;
            return mayRepeat && attempts > 1
                    ? attempt(call, question, attempts - 1)
                    : Future.failedFuture(Problem.unavailable(
                            "service_unavailable", "no instance answered " + call.address() + " in time"));
        });
    }

    /** An instance that has gone quiet is asked only when there is no other. */
    private Optional<PeerState> choose(Call<?, ?> call) {
        List<PeerState> all = candidates(call);
        return anyOf(all, PeerState::isReliable)
                .or(() -> anyOf(all, contact -> !contact.isSilent()))
                .or(() -> anyOf(all, contact -> !contact.isLost()));
    }

    private List<PeerState> candidates(Call<?, ?> call) {
        return contacts.present().stream()
                .filter(contact -> contact.answers(call.address()))
                .toList();
    }

    private static Optional<PeerState> anyOf(List<PeerState> all, Predicate<PeerState> fit) {
        List<PeerState> fitting = all.stream().filter(fit).toList();
        return fitting.isEmpty()
                ? Optional.empty()
                : Optional.of(fitting.get(ThreadLocalRandom.current().nextInt(fitting.size())));
    }
}
