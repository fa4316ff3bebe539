package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.user.UserAttributes;
import io.vertx.sqlclient.Row;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a page needs of its user. One statement reads all of it, since a round trip to the database costs several times
 * what one more index scan does.
 *
 * @param shownAfter null unless it needs impressions
 */
record UserRead(String userId, Set<Part> parts, @Nullable Instant shownAfter) {

    /** The most events that one read gives. */
    static final int MOST_EVENTS = 3_000;

    static final int MOST_IMPRESSIONS = 5_000;

    /** All come in the {@link EventReader#COLUMNS} of an event. The others have no type, and a number as their quantity. */
    enum Part {
        EVENTS,
        ATTRIBUTES,
        VARIANTS,
        /** Those that wait to be packed too. */
        IMPRESSIONS;

        static Part of(Row row) {
            if (row.getValue(1) != null) {
                return EVENTS;
            }
            return switch (row.getDouble(4).intValue()) {
                case 0 -> ATTRIBUTES;
                case 1 -> VARIANTS;
                default -> IMPRESSIONS;
            };
        }

        /** Both arguments are SQL. */
        String select(String user, String shownAfter) {
            String template = switch (this) {
                case EVENTS ->
                    "SELECT " + EventReader.COLUMNS + " FROM events WHERE user_id = %1$s LIMIT " + MOST_EVENTS;
                case ATTRIBUTES -> "SELECT " + UserAttributes.AS_EVENT + " FROM user_attributes WHERE user_id = %1$s";
                case VARIANTS -> """
                        SELECT NULL::text COLLATE "C", NULL::text COLLATE "C", experiment_id::float8, variant::bigint,
                               1::float8, NULL::text COLLATE "C"
                        FROM experiment_users WHERE user_id = %1$s""";
                case IMPRESSIONS -> """
                        SELECT item_id, NULL::text COLLATE "C", NULL::float8, (date_part('epoch', occurred_at) * 1000)::bigint,
                               2::float8, NULL::text COLLATE "C"
                        FROM ((SELECT unnest(items::text[]) AS item_id, occurred_at FROM impression_lists
                               WHERE user_id = %1$s AND occurred_at > %2$s ORDER BY occurred_at DESC LIMIT %3$d)
                              UNION ALL
                              (SELECT item_id, occurred_at FROM impressions
                               WHERE user_id = %1$s AND occurred_at > %2$s ORDER BY occurred_at DESC LIMIT %3$d)) shown""";
            };
            return "(" + template.formatted(user, shownAfter, MOST_IMPRESSIONS) + ")";
        }
    }
}
