package dev.kindred.recommender.segment;

import dev.kindred.recommender.feedback.FeedbackRecorder;
import dev.kindred.recommender.feedback.RatingRange;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.segment.IncomingLog.Entry;
import dev.kindred.recommender.segment.IncomingLog.ReasonCount;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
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
     */
    public record Receipt(
            boolean success,
            int received,
            int stored,
            int passedOver,
            List<ReasonCount> reasons,
            int productsPassedOver,
            List<ReasonCount> productReasons) {}

    private final FeedbackRecorder recorder;
    private final UserFeedback users;
    private final KnownEvents known;
    private final IncomingLog log;
    private final Clock clock;
    private final Supplier<MessageReader> readers;

    public SegmentReceiver(
            FeedbackRecorder recorder,
            UserFeedback users,
            Sql sql,
            IncomingLog log,
            Models models,
            RatingRange ratings,
            Clock clock) {
        this.recorder = recorder;
        this.users = users;
        this.known = new KnownEvents(sql);
        this.log = log;
        this.clock = clock;
        this.readers = () -> new MessageReader(
                models.eventTypes(), ratings, id -> models.current().isOnOffer(id), clock.instant());
    }

    /** @param defaultType that of a message which names none */
    public Delivery parse(String json, String defaultType) {
        return Delivery.parse(json, defaultType, readers.get());
    }

    /** Completes once all is committed. */
    public Future<Receipt> take(Delivery delivery, Identity sender) {
        Intake intake = new Intake(recorder, users, known, sender, delivery);
        return intake.run().map(messages -> {
            Instant now = clock.instant();
            for (Message message : messages) {
                String owner = message.userId() == null ? null : intake.ownerOf(message.userId());
                log.add(new IncomingLog.Owned(entry(message, now), owner));
            }
            return receipt(messages);
        });
    }

    private static Entry entry(Message message, Instant now) {
        int stored = 0;
        String reason = null;
        String detail = null;
        if (message.meaning() instanceof Meaning.Events events) {
            stored = events.events().size();
            detail = events.remark();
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
            } else if (message.meaning() instanceof Meaning.PassedOver passed) {
                whole.add(passed);
            }
        }
        return new Receipt(
                true, messages.size(), stored, whole.size(), byReason(whole), products.size(), byReason(products));
    }

    private static List<ReasonCount> byReason(List<Meaning.PassedOver> passed) {
        Map<String, Long> counts = passed.stream()
                .collect(Collectors.groupingBy(one -> one.reason().label(), TreeMap::new, Collectors.counting()));
        return counts.entrySet().stream()
                .map(count -> new ReasonCount(count.getKey(), count.getValue()))
                .toList();
    }
}
