package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the database holds of one user.
 *
 * @param events in no order
 * @param variants by the id of each experiment that they have met
 * @param impressions newest first
 */
@Internal
public record StoredUser(
        List<EventReader.Stored> events,
        UserAttributes attributes,
        Map<Integer, Integer> variants,
        List<Inputs.Impression> impressions) {
    static final StoredUser NOBODY = new StoredUser(List.of(), UserAttributes.NONE);

    private static final String VIEW = EventType.VIEW.name();
    private static final long SAME_VIEW_MILLIS = 60_000;

    /** For lists that take part in no experiment, and know of no impression. */
    public StoredUser(List<EventReader.Stored> events, UserAttributes attributes) {
        this(events, attributes, Map.of(), List.of());
    }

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

    StoredUser with(List<EventReader.Stored> otherEvents) {
        return new StoredUser(otherEvents, attributes, variants, impressions);
    }

    /** Of the rows of a {@link UserRead}. */
    static StoredUser of(List<Row> rows) {
        List<EventReader.Stored> events = new ArrayList<>(rows.size());
        UserAttributes attributes = UserAttributes.NONE;
        Map<Integer, Integer> variants = new HashMap<>();
        List<Inputs.Impression> impressions = new ArrayList<>();
        for (Row row : rows) {
            switch (UserRead.Part.of(row)) {
                case EVENTS -> events.add(EventReader.Stored.of(row));
                case ATTRIBUTES -> attributes = UserAttributes.parse(row.getString(0));
                case VARIANTS -> variants.put(row.getDouble(2).intValue(), row.getInteger(3));
                case IMPRESSIONS -> impressions.add(new Inputs.Impression(row.getString(0), row.getLong(3)));
            }
        }
        impressions.sort(Comparator.comparingLong(Inputs.Impression::time).reversed());
        int newest = Math.min(impressions.size(), UserRead.MOST_IMPRESSIONS);
        return new StoredUser(events, attributes, variants, impressions.subList(0, newest));
    }
}
