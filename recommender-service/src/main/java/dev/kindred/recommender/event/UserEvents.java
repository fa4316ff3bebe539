package dev.kindred.recommender.event;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.ItemCondition;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one user's events. */
@Internal
public final class UserEvents {
    /** @param occurrence completes the event's place in the log, for cursors alone */
    public record Entry(
            String userId,
            String itemId,
            @Nullable String title,
            String type,
            @Nullable Double rating,
            @Nullable Instant timestamp,
            BigDecimal quantity,
            @Nullable BigDecimal value,
            @Nullable String orderId,
            @Nullable String eventId,
            @Nullable String recommendationId,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            ObjectNode context,

            @JsonIgnore long occurrence) {}

    /** Where a page ended. */
    public record Position(@Nullable Instant timestamp, String itemId, String type, long occurrence) {
        public static Position of(Entry entry) {
            return new Position(entry.timestamp(), entry.itemId(), entry.type(), entry.occurrence());
        }
    }

    private final Sql sql;

    public UserEvents(Sql sql) {
        this.sql = sql;
    }

    /**
     * Newest first, and undated ones last.
     *
     * @param types empty for all
     * @param titled the items whose titles the caller may see
     */
    public Future<List<Entry>> list(
            String userId, List<String> types, Optional<Position> after, int limit, ItemCondition titled) {
        Tuple parameters = Tuple.of(userId, types.toArray(String[]::new), limit)
                .addValue(after.map(Position::timestamp)
                        .map(time -> time.atOffset(ZoneOffset.UTC))
                        .orElse(null))
                .addValue(after.map(Position::itemId).orElse(""))
                .addValue(after.map(Position::type).orElse(""))
                .addValue(after.map(Position::occurrence).orElse(0L))
                .addValue(after.isPresent() ? "-infinity" : "infinity");
        return sql.list("""
                SELECT item_id, (SELECT title FROM items WHERE items.item_id = page.item_id AND NOT hidden AND (%s)), type, rating,
                       nullif(occurred_at, '-infinity'), quantity::numeric::text, value::text, order_id, event_id,
                       recommendation_id, occurrence, context::text
                FROM (SELECT * FROM all_events
                      WHERE user_id = $1 AND (cardinality($2::text[]) = 0 OR type = ANY ($2))
                        AND (occurred_at, item_id, type, occurrence) < (coalesce($4, $8::text::timestamptz), $5, $6, $7)
                        -- A page cannot reach past so many rows of impressions, so the older ones stay packed.
                        AND occurred_at >= coalesce((
                            SELECT occurred_at FROM impression_lists
                            WHERE user_id = $1 AND occurred_at < coalesce($4, $8::text::timestamptz)
                              AND (cardinality($2::text[]) = 0 OR 'impression' = ANY ($2))
                            ORDER BY occurred_at DESC OFFSET $3 LIMIT 1), '-infinity')
                        AND occurred_at <= coalesce($4, $8::text::timestamptz)
                      ORDER BY occurred_at DESC, item_id DESC, type DESC, occurrence DESC LIMIT $3) page
                ORDER BY occurred_at DESC, item_id DESC, type DESC, occurrence DESC
                """.formatted(titled.sql(parameters)), parameters, row -> entry(userId, row));
    }

    private static Entry entry(String userId, Row row) {
        OffsetDateTime time = row.getOffsetDateTime(4);
        String value = row.getString(6);
        return new Entry(
                userId,
                row.getString(0),
                row.getString(1),
                row.getString(2),
                row.getDouble(3),
                time == null ? null : time.toInstant(),
                new BigDecimal(row.getString(5)),
                value == null ? null : new BigDecimal(value),
                row.getString(7),
                row.getString(8),
                row.getString(9),
                Event.Details.contextOf(row.getString(11)),
                row.getLong(10));
    }
}
