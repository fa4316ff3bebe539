package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What the database holds of one user.
 *
 * @param events in no order
 */
@Internal
public record StoredUser(List<EventReader.Stored> events, UserAttributes attributes) {
    static final StoredUser NOBODY = new StoredUser(List.of(), UserAttributes.NONE);

    private static final String VIEW = EventType.VIEW.name();
    private static final long SAME_VIEW_MILLIS = 60_000;

    /** With a view of each of these items, unless that view has just been stored. */
    List<EventReader.Stored> eventsViewing(List<String> itemIds, Instant now) {
        if (itemIds.isEmpty()) {
            return events;
        }
        Set<String> unstored = new LinkedHashSet<>(itemIds);
        for (EventReader.Stored event : events) {
            Long time = event.time();
            if (time != null
                    && time > now.toEpochMilli() - SAME_VIEW_MILLIS
                    && event.type().equals(VIEW)) {
                unstored.remove(event.itemId());
            }
        }
        List<EventReader.Stored> all = new ArrayList<>(events);
        unstored.forEach(itemId -> all.add(new EventReader.Stored(itemId, VIEW, null, now.toEpochMilli(), 1, null)));
        return all;
    }

    /** Of rows of the log, among which one may be {@link UserAttributes#AS_EVENT}. */
    static StoredUser of(List<Row> rows) {
        List<EventReader.Stored> events = new ArrayList<>(rows.size());
        UserAttributes attributes = UserAttributes.NONE;
        for (Row row : rows) {
            if (row.getValue(1) == null) {
                attributes = UserAttributes.parse(row.getString(0));
            } else {
                events.add(EventReader.Stored.of(row));
            }
        }
        return new StoredUser(events, attributes);
    }
}
