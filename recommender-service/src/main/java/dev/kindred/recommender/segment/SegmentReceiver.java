package dev.kindred.recommender.segment;

import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.feedback.FeedbackRecorder;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.segment.IncomingLog.Entry;
import dev.kindred.recommender.segment.IncomingLog.ReasonCount;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Takes events in Segment's format. Senders drop a whole batch on a 4xx, so a faulty message is only counted. */
@Internal
public final class SegmentReceiver {
    /**
     * @param stored events, of which one message may make several
     * @param passedOver whole messages
     * @param productsPassedOver products of messages whose other products were stored
     * @param erased delete messages
     */
    public record Receipt(
            boolean success,
            int received,
            int stored,
            int passedOver,
            List<ReasonCount> reasons,
            int productsPassedOver,
            List<ReasonCount> productReasons,
            int erased) {}

    /**
     * @param mayErase false for a key, which cannot erase by any other route either, and may sit in an app or a page
     * @param mayMerge false for a key with a filter, since a user's history holds other shops' items too
     */
    public record Sender(Identity identity, boolean mayErase, boolean mayMerge) {}

    private static final Meaning.PassedOver NOT_ALLOWED = new Meaning.PassedOver(
            Reason.NOT_ALLOWED, "a key may not erase users; that takes a service token or an admin");

    private static final Meaning.PassedOver MERGE_NOT_ALLOWED = new Meaning.PassedOver(
            Reason.NOT_ALLOWED, "a key with a filter may not move one user's history to another");

    private final FeedbackRecorder recorder;
    private final UserFeedback users;
    private final KnownEvents known;
    private final IncomingLog log;
    private final Supplier<EventTypes> types;
    private final RatingRange ratings;
    private final Clock clock;

    public SegmentReceiver(
            FeedbackRecorder recorder,
            UserFeedback users,
            Sql sql,
            IncomingLog log,
            Supplier<EventTypes> types,
            RatingRange ratings,
            Clock clock) {
        this.recorder = recorder;
        this.users = users;
        this.known = new KnownEvents(sql);
        this.log = log;
        this.types = types;
        this.ratings = ratings;
        this.clock = clock;
    }

    /** Completes once all is committed. If a user was to be erased and was not, it fails after the rest is stored. */
    public Future<Receipt> take(Delivery delivery, Sender sender) {
        return read(delivery)
                .compose(messages -> InTurn.map(steps(messages, sender), step -> carryOut(step, sender.identity())))
                .map(steps -> steps.stream().flatMap(List::stream).toList())
                .map(messages -> {
                    requireErased(messages);
                    return receipt(messages);
                });
    }

    private Future<List<Message>> read(Delivery delivery) {
        Instant now = clock.instant();
        return known.choiceAmong(delivery.idsInDoubt()).compose(items -> {
            Supplier<List<Message>> reading = () -> delivery.read(types.get(), ratings, items, now);
            return delivery.isLarge()
                    ? Vertx.currentContext().executeBlocking(reading::get, false)
                    : Future.succeededFuture(reading.get());
        });
    }

    /** Each erasure is a step of its own, so that it covers the messages before it and none after it. */
    private static List<List<Message>> steps(List<Message> messages, Sender sender) {
        List<List<Message>> steps = new ArrayList<>();
        List<Message> between = new ArrayList<>();
        for (Message message : messages) {
            if (message.asksToErase() && !sender.mayErase()) {
                between.add(message.meaning(NOT_ALLOWED));
            } else if (message.meaning() instanceof Meaning.Merge && !sender.mayMerge()) {
                between.add(message.meaning(MERGE_NOT_ALLOWED));
            } else if (message.meaning() instanceof Meaning.Erasure) {
                steps.add(between);
                steps.add(List.of(message));
                between = new ArrayList<>();
            } else {
                between.add(message);
            }
        }
        steps.add(between);
        return steps.stream().filter(step -> !step.isEmpty()).toList();
    }

    private Future<List<Message>> carryOut(List<Message> step, Identity sender) {
        Message first = step.get(0);
        if (first.meaning() instanceof Meaning.Erasure erasure) {
            return InTurn.run(erasure.userIds(), users::erase).map(erased -> {
                Entry nameless = new Entry(
                        clock.instant(), first.type(), null, null, first.messageId(), 0, null, "a user was erased");
                log.add(new IncomingLog.Owned(nameless, null));
                return step;
            });
        }
        Intake intake = new Intake(recorder, users, known, clock, sender, step);
        return intake.run().map(messages -> {
            Instant now = clock.instant();
            for (Message given : messages) {
                Message message = given.meaning().equals(Intake.ERASED) ? given.nameless() : given;
                String owner = message.userId() == null ? null : intake.ownerOf(message.userId());
                log.add(new IncomingLog.Owned(entry(message, now), owner));
            }
            return messages;
        });
    }

    /** A sender takes a 200 for proof that the user is gone, and nobody reads its body. */
    private static void requireErased(List<Message> messages) {
        for (Message message : messages) {
            if (message.asksToErase() && message.meaning() instanceof Meaning.PassedOver passed) {
                String cause = "was not carried out: " + passed.detail() + ". Any other messages were taken";
                throw passed.equals(NOT_ALLOWED)
                        ? Problem.forbidden("a delete message " + cause)
                        : Problem.invalid("a delete message", cause);
            }
        }
    }

    private static Entry entry(Message message, Instant now) {
        int stored = 0;
        String reason = null;
        String detail = null;
        if (message.meaning() instanceof Meaning.Events events) {
            stored = events.events().size();
            detail = events.remark();
        } else if (message.meaning() instanceof Meaning.Returned returned) {
            stored = returned.events();
        } else if (message.meaning() instanceof Meaning.Merge merge) {
            detail = "any events of " + Text.quote(merge.from()) + " now belong to this user";
        } else if (message.meaning() instanceof Meaning.PassedOver passed) {
            reason = passed.reason().label();
            detail = passed.detail();
        }
        return new Entry(
                now, message.type(), message.event(), message.userId(), message.messageId(), stored, reason, detail);
    }

    private static Receipt receipt(List<Message> messages) {
        int stored = 0;
        List<Meaning.PassedOver> whole = new ArrayList<>();
        List<Meaning.PassedOver> products = new ArrayList<>();
        for (Message message : messages) {
            if (message.meaning() instanceof Meaning.Events made) {
                stored += made.events().size();
                products.addAll(made.leftOut());
            } else if (message.meaning() instanceof Meaning.Returned returned) {
                stored += returned.events();
            } else if (message.meaning() instanceof Meaning.PassedOver passed) {
                whole.add(passed);
            }
        }
        int erased = (int) messages.stream().filter(Message::asksToErase).count();
        return new Receipt(
                true,
                messages.size(),
                stored,
                whole.size(),
                byReason(whole),
                products.size(),
                byReason(products),
                erased);
    }

    private static List<ReasonCount> byReason(List<Meaning.PassedOver> passed) {
        Map<String, Long> counts = passed.stream()
                .collect(Collectors.groupingBy(one -> one.reason().label(), TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(count -> new ReasonCount(count.getKey(), count.getValue()))
                .toList();
    }
}
