package dev.kindred.recommender.event;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An event that was sent through the API, with what makes a retry of it harmless.
 *
 * @param time the event's own, or that of its arrival
 * @param trusted whether a service or an admin sent it
 * @param retryKey null for an impression, which the database knows again by itself
 * @param twinKey another key under which the first try may be stored
 */
@Internal
public record LiveEvent(
        Event event,
        Instant time,
        boolean trusted,
        Retry retry,
        @Nullable UUID retryKey,
        @Nullable UUID twinKey) {
    /** What becomes of the same event sent again. */
    public enum Retry {
        /** Known by its time. It replaces the first, so a rating can be corrected. */
        TIMED,
        /** Known by having come within a minute. It replaces the first, and takes its later time along. */
        RECENT,
        /** Known by its event_id or its order. It is passed over. */
        ONCE
    }

    public static LiveEvent of(Event event, Identity sender, Instant now) {
        Instant time = requireNonNullElse(event.timestamp(), now).truncatedTo(ChronoUnit.MICROS);
        return keyed(event, time, sender.isPrivileged());
    }

    private static LiveEvent keyed(Event event, Instant time, boolean trusted) {
        String eventId = event.details().eventId();
        String orderId = event.details().orderId();
        Retry retry = eventId != null
                ? Retry.ONCE
                : event.timestamp() != null ? Retry.TIMED : orderId != null ? Retry.ONCE : Retry.RECENT;
        if (retry == Retry.TIMED || event.isImpression()) {
            return new LiveEvent(event, time, trusted, retry, null, null);
        }
        if (eventId != null) {
            UUID shared = EventKeys.trustedId(event, eventId);
            UUID own = EventKeys.usersId(event, eventId);
            return new LiveEvent(event, time, trusted, retry, trusted ? shared : own, trusted ? own : shared);
        }
        if (orderId != null) {
            return new LiveEvent(event, time, trusted, retry, EventKeys.inOrder(event, orderId), null);
        }
        long minute = TimeUnit.SECONDS.toMinutes(time.getEpochSecond());
        return new LiveEvent(
                event, time, trusted, retry, EventKeys.inMinute(event, minute), EventKeys.inMinute(event, minute - 1));
    }

    /** The same under its user's and item's own ids. Keys that were made of the others stay only if they are stored. */
    public LiveEvent as(Event renamed, boolean keysAreStored) {
        return keysAreStored || event.details().eventId() != null || renamed.equals(event)
                ? new LiveEvent(renamed, time, trusted, retry, retryKey, twinKey)
                : keyed(renamed, time, trusted);
    }

    public Stream<UUID> keys() {
        return Stream.concat(Stream.ofNullable(retryKey), Stream.ofNullable(twinKey));
    }

    /** An event without a time of its own gives way to one that is stored under the very microsecond of its arrival. */
    public LiveEvent arrivedLater(long micros) {
        return event.timestamp() == null
                ? new LiveEvent(event, time.plus(micros, ChronoUnit.MICROS), trusted, retry, retryKey, twinKey)
                : this;
    }

    /** Of this and a repeat of it in the same batch, the one to store. */
    LiveEvent repeatedBy(LiveEvent again) {
        return retry == Retry.ONCE ? this : again;
    }

    private record Place(
            String userId,
            String itemId,
            String type,
            @Nullable Instant time,
            long occurrence) {}

    /** Equal for two that differ at most in their time, and so may come upon the same row. */
    Object action() {
        return new Place(event.userId(), event.itemId(), event.type(), null, EventKeys.occurrence(event));
    }

    /** Equal for two that would be one event, which a single statement cannot store twice. */
    Object identity() {
        return switch (retry) {
            case ONCE -> requireNonNull(retryKey);
            case RECENT -> action();
            case TIMED -> new Place(event.userId(), event.itemId(), event.type(), time, EventKeys.occurrence(event));
        };
    }
}
