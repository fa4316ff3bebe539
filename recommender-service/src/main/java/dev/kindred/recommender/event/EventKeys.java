package dev.kindred.recommender.event;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Sha256;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.UUID;

/** The hashes by which the log knows an event again. They are stored, so they must never change. */
@Internal
public final class EventKeys {
    private EventKeys() {}

    /** The last part of the log's primary key. */
    public static long occurrence(Event event) {
        Event.Details details = event.details();
        return details.orderId() == null && details.eventId() == null
                ? listOf(event)
                        .map(list -> hash("list", list).getMostSignificantBits())
                        .orElse(0L)
                : hash(requireNonNullElse(details.orderId(), ""), requireNonNullElse(details.eventId(), ""))
                        .getMostSignificantBits();
    }

    /** Of an id that a service or an admin gave. */
    public static UUID trustedId(Event event, String eventId) {
        return hash("id", space(event), eventId);
    }

    /** Users' ids are their own, or one could use up the ids that a service is about to send. */
    public static UUID usersId(Event event, String eventId) {
        return hash("user's id", space(event), event.userId(), eventId);
    }

    /** A page often sends one id for showing an item and for the click on it. */
    private static String space(Event event) {
        return event.isImpression() ? "shown" : "done";
    }

    static UUID inOrder(Event event, String orderId) {
        return hash("order", event.userId(), event.itemId(), event.type(), orderId);
    }

    static UUID inMinute(Event event, long epochMinute) {
        return hash(
                "minute",
                event.userId(),
                event.itemId(),
                event.type(),
                epochMinute + listOf(event).map(list -> " " + list).orElse(""));
    }

    /** Showing or clicking an item in two lists is two events, however close in time. A retry names the same list. */
    static Optional<String> listOf(Event event) {
        boolean inList = event.isImpression() || event.type().equals(EventType.CLICK.name());
        return Optional.ofNullable(inList ? event.details().recommendationId() : null);
    }

    /** No stored text holds a NUL, so it can part them. */
    private static UUID hash(String... parts) {
        ByteBuffer digest = ByteBuffer.wrap(Sha256.of(String.join("\0", parts)));
        return new UUID(digest.getLong(), digest.getLong());
    }
}
