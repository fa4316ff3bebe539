package dev.kindred.recommender.transfer.rows;

import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventType;
import dev.kindred.shared.Internal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file of events.
 *
 * @param title what the file calls the item, for an item that the import creates
 */
@Internal
public record EventRow(long line, Event event, @Nullable String title) {
    private static final Set<String> OPINIONS =
            Set.of(EventType.RATING.name(), EventType.LIKE.name(), EventType.DISLIKE.name());

    /** An opinion replaces an earlier one, whereas actions add up. */
    public static boolean isOpinion(String type) {
        return OPINIONS.contains(type);
    }

    /** Whether its amounts are added to those of rows with the same user, item, type, order and time. */
    public boolean addsUp() {
        Event.Details details = event.details();
        return details.eventId() == null
                && (details.orderId() != null || event.timestamp() == null)
                && !isOpinion(event.type());
    }

    public static EventRow of(FeedbackRow row) {
        return new EventRow(
                row.line(),
                new Event(
                        row.userId(),
                        row.itemId(),
                        row.type().label(),
                        row.rating(),
                        row.timestamp(),
                        Event.Details.NONE),
                null);
    }
}
