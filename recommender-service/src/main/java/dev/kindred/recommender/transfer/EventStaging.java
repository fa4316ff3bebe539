package dev.kindred.recommender.transfer;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.event.EventKeys;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.event.Summary;
import dev.kindred.recommender.order.Report;
import dev.kindred.recommender.transfer.rows.EventRow;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Merges a file into the log and its summary, as if each row had been posted in turn. One thing differs: a till writes
 * an item twice if it was scanned twice, so rows that are the same action, and have an order or no time, add up.
 * Importing the file again gives the same sums. Each instance serves one file.
 */
final class EventStaging implements Staging<EventRow> {
    private static final int COLUMNS = 21;
    private static final String UNIQUE_VIOLATION = "23505";

    private static final String KEY = "user_id, occurred_at, item_id, type, occurrence";

    private static final String REPLACE = """
            ON CONFLICT (user_id, occurred_at, item_id, type, occurrence) DO UPDATE
            SET rating = excluded.rating, quantity = excluded.quantity, value = coalesce(excluded.value, stored.value),
                context = coalesce(excluded.context, stored.context)
            WHERE (stored.rating, stored.quantity, stored.value, stored.context) IS DISTINCT FROM (
                excluded.rating, excluded.quantity, coalesce(excluded.value, stored.value), coalesce(excluded.context, stored.context))
            """;

    /** What at least one row of the file has. Each needs a step of the merge that is otherwise skipped. */
    private enum Found {
        EVENT_IDS,
        IMPRESSIONS,
        ORDERS,
        REPORTED,
        SHOP_IDS,
        SUMS,
        TITLES
    }

    @JsonInclude(JsonInclude.Include.NON_NULL)
    private record Extras(
            @Nullable Double quantity,
            @Nullable BigDecimal value,
            @Nullable String orderId,
            @Nullable String eventId,
            @Nullable String recommendationId,
            @Nullable ObjectNode context,
            @Nullable String title,
            @Nullable Boolean cancelled) {}

    private record Shown(
            long line,
            @Nullable String userId,
            String itemId,
            String type,
            @Nullable Double rating,
            @Nullable Instant timestamp,
            @JsonUnwrapped Extras extras) {}

    private final Set<Found> found = EnumSet.noneOf(Found.class);
    private final DumpDetector dumps = new DumpDetector();
    private final Instant now;
    private final String horizon;
    private long erased;
    private boolean wroteOrders;

    EventStaging(Instant now) {
        this.now = now;
        horizon = "timestamptz '" + now.plus(Event.MAX_CLOCK_SKEW).truncatedTo(ChronoUnit.SECONDS) + "'";
    }

    @Override
    public String columns() {
        return """
                position bigint, rating double precision, occurred_at timestamptz, occurrence bigint,
                quantity double precision, retry_key uuid, twin_key uuid, adds_up boolean,
                user_id text COLLATE "C", item_id text COLLATE "C", type text COLLATE "C",
                value text, order_id text COLLATE "C", event_id text, recommendation_id text, title text,
                net boolean, shop_id text COLLATE "C", user_alias text COLLATE "C", named text COLLATE "C", context text
                """;
    }

    @Override
    public void write(EventRow row, CopyRows copy) throws IOException {
        EventRow.Sale sale = row.sale();
        Event event = row.event();
        if (sale.cancelled() && !(Report.covers(event) && event.type().equals(EventType.PURCHASE.name()))) {
            return;
        }
        // A cancelled line is one of which nothing is left.
        Event.Details details =
                sale.cancelled() ? new Event.Details(0, null, event.details().orderId(), null, null) : event.details();
        String eventId = details.eventId();
        note(Found.EVENT_IDS, eventId != null);
        note(Found.IMPRESSIONS, event.isImpression());
        note(Found.ORDERS, Report.covers(event));
        note(Found.SHOP_IDS, sale.orderAlias() != null || sale.userAlias() != null);
        note(Found.SUMS, row.addsUp());
        note(Found.TITLES, row.title() != null);
        note(Found.REPORTED, event.bearsOnReports());
        dumps.see(event);
        copy.row(COLUMNS)
                .position()
                .real(event.rating())
                .timeOrEarliest(event.timestamp())
                .bigint(EventKeys.occurrence(event))
                .real(details.quantity())
                .uuid(eventId == null ? null : EventKeys.trustedId(event, eventId))
                .uuid(eventId == null ? null : EventKeys.usersId(event, eventId))
                .bool(row.addsUp())
                .text(event.userId())
                .text(event.itemId())
                .text(event.type())
                .text(Objects.toString(details.value(), null))
                .text(details.orderId())
                .text(eventId)
                .text(details.recommendationId())
                .text(row.title())
                .bool(sale.cancelled() || sale.net())
                .text(sale.orderAlias())
                .text(sale.userAlias())
                .text(null)
                .text(details.contextText());
    }

    private void note(Found trait, boolean present) {
        if (present) {
            found.add(trait);
        }
    }

    /** Items, then events, then the summary, each in the order of its key, as every writer takes its locks. */
    @Override
    public long merge(Connection transaction) throws SQLException {
        BulkSql.number(transaction, "SELECT 1, pg_advisory_xact_lock(imports_lock()), " + Summary.MARK);
        if (found.contains(Found.IMPRESSIONS)) {
            BulkSql.number(transaction, "SELECT 1, pg_advisory_xact_lock(packing_lock())");
        }
        long linked = resolveIds(new StagedIds(transaction));
        if (found.contains(Found.EVENT_IDS)) {
            dropKnownIds(transaction);
        }
        createItems(transaction);
        long changed = found.contains(Found.ORDERS) ? mergeWithOrders(transaction) : mergePlainly(transaction);
        // A new link may bring two histories together, which the instances must hear of.
        return changed == 0 && linked > 0 ? 1 : changed;
    }

    private long mergeWithOrders(Connection transaction) throws SQLException {
        StagedOrders orders = new StagedOrders(transaction, now);
        long numbered = found.contains(Found.SHOP_IDS) ? orders.number() : 0;
        orders.setAside();
        long changed = mergePlainly(transaction) + orders.enter();
        wroteOrders = numbered > 0 || orders.wroteAny();
        return changed;
    }

    private long resolveIds(StagedIds ids) throws SQLException {
        boolean ofShop = found.contains(Found.SHOP_IDS);
        erased = ids.dropErased(ofShop);
        long linked = ofShop ? ids.linkCustomers() : 0;
        ids.renameUsers();
        ids.renameItems();
        return linked;
    }

    @Override
    public boolean wroteUnseen() {
        return wroteOrders;
    }

    @Override
    public ImportReport complete(ImportReport report) {
        return report.notingErased(erased);
    }

    private long mergePlainly(Connection transaction) throws SQLException {
        boolean impressions = found.contains(Found.IMPRESSIONS);
        long changed = log(transaction, "events", impressions ? "type <> 'impression'" : "true");
        if (impressions) {
            changed += log(transaction, "impressions", "type = 'impression'");
        }
        if (changed > 0) {
            summarise(transaction);
        }
        if (changed > 0 && found.contains(Found.REPORTED)) {
            unsettle(transaction);
        }
        return changed;
    }

    /** Only those users whom a scenario has served can have earned anything. */
    private static void unsettle(Connection transaction) throws SQLException {
        BulkSql.run(transaction, """
                INSERT INTO unsettled_users (user_id)
                SELECT user_id FROM staged
                WHERE type <> 'impression' AND EXISTS (SELECT FROM scenarios) GROUP BY user_id
                HAVING count(recommendation_id) > 0 OR user_id IN (SELECT user_id FROM experiment_users)
                    OR EXISTS (SELECT FROM credits WHERE credits.user_id = staged.user_id)
                """);
    }

    /** In a dump each row is a record of its own, so there is no latest one to pick. */
    private void summarise(Connection transaction) throws SQLException {
        String latest = Summary.insert("staged", horizon, "position DESC");
        String everyRow = """
                INSERT INTO feedback (user_id, item_id, type, rating, occurred_at)
                SELECT user_id, item_id, type, rating, nullif(occurred_at, '-infinity') FROM staged
                WHERE %s ORDER BY user_id, item_id, type
                """.formatted(Summary.HOLDS);
        insert(
                transaction,
                "feedback",
                "user_id, item_id, type",
                dumps.isDump() ? everyRow : latest,
                latest + Summary.onConflict(horizon));
    }

    /**
     * Drops rows whose event_id is repeated or stored already. It runs first, so that they create no item and no summary.
     * An export can hold one id for several users, who each chose it themselves. All but the first of them get the key
     * that a user's own id has.
     */
    private static void dropKnownIds(Connection transaction) throws SQLException {
        BulkSql.run(transaction, """
                ANALYZE staged (retry_key);
                UPDATE staged SET retry_key = twin_key
                FROM (SELECT DISTINCT ON (retry_key) retry_key, user_id FROM staged
                      WHERE retry_key IS NOT NULL ORDER BY retry_key, position) first
                WHERE staged.retry_key = first.retry_key AND staged.user_id <> first.user_id;
                DELETE FROM staged USING (SELECT retry_key, min(position) AS first FROM staged
                                          WHERE retry_key IS NOT NULL GROUP BY 1 HAVING count(*) > 1) repeated
                WHERE staged.retry_key = repeated.retry_key AND position > first
                """);
        // A join with all_events could use no index. A trigger passes over the impressions that are stored packed.
        for (String table : List.of("events", "impressions")) {
            BulkSql.run(transaction, """
                    DELETE FROM staged USING %1$s known WHERE known.retry_key = staged.retry_key;
                    DELETE FROM staged USING %1$s known
                    WHERE (known.retry_key, known.item_id, known.type) = (staged.twin_key, staged.item_id, staged.type)
                    """.formatted(table));
        }
    }

    /** A till's description of an item varies, and is now and then a remark, so the most frequent one is taken. */
    private void createItems(Connection transaction) throws SQLException {
        String named = found.contains(Found.TITLES)
                ? """
                SELECT DISTINCT ON (item_id) item_id, title FROM staged WHERE quantity > 0 GROUP BY item_id, title
                ORDER BY item_id, title IS NULL, count(*) DESC, max(position) DESC
                """
                : "SELECT item_id, NULL::text AS title FROM staged WHERE quantity > 0 GROUP BY item_id";
        BulkSql.run(transaction, """
                INSERT INTO items (item_id, title)
                SELECT item_id, title FROM (%s) named
                WHERE NOT EXISTS (SELECT FROM items WHERE items.item_id = named.item_id)
                ORDER BY item_id
                ON CONFLICT DO NOTHING
                """.formatted(named));
    }

    private long log(Connection transaction, String table, String condition) throws SQLException {
        boolean sums = found.contains(Found.SUMS);
        String amounts = sums ? """
                CASE WHEN adds_up THEN sum(quantity) OVER same ELSE quantity END,
                CASE WHEN adds_up THEN trim_scale(sum(value::numeric) OVER same) ELSE value::numeric END
                """ : "quantity, value::numeric";
        String window = sums
                ? "WINDOW same AS (PARTITION BY " + KEY
                        + " ORDER BY position DESC ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING)"
                : "";
        String insert = """
                INSERT INTO %1$s AS stored (%2$s, rating, order_id, event_id, recommendation_id, retry_key, context, quantity, value)
                SELECT DISTINCT ON (%2$s) %2$s, rating, order_id, event_id, recommendation_id, retry_key, context::jsonb, %3$s
                FROM staged WHERE %4$s AND %%s %5$s
                ORDER BY %2$s, position DESC
                """.formatted(table, KEY, amounts, condition, window);
        String withoutId = insert.formatted("event_id IS NULL");
        long changed = insert(transaction, table, KEY, withoutId, withoutId + REPLACE);
        return found.contains(Found.EVENT_IDS)
                ? changed
                        + BulkSql.run(transaction, insert.formatted("event_id IS NOT NULL") + "ON CONFLICT DO NOTHING")
                : changed;
    }

    /** Handling conflicts costs a second index probe and log record for each row, so a file of new rows goes without. */
    private static long insert(Connection transaction, String table, String key, String insert, String upsert)
            throws SQLException {
        long overlap = BulkSql.number(transaction, """
                SELECT CASE WHEN EXISTS (SELECT FROM %1$s) THEN (SELECT count(*) FROM staged JOIN %1$s USING (%2$s)) ELSE 0 END
                """.formatted(table, key));
        if (overlap == 0) {
            Savepoint start = transaction.setSavepoint();
            try {
                return BulkSql.run(transaction, insert);
            } catch (SQLException e) {
                if (!UNIQUE_VIOLATION.equals(e.getSQLState())) {
                    throw e;
                }
                // The file has a key twice, or a live write took one meanwhile.
                transaction.rollback(start);
            }
        }
        return BulkSql.run(transaction, upsert);
    }

    @Override
    public Record shown(EventRow row) {
        Event event = row.event();
        Event.Details details = event.details();
        Extras extras = new Extras(
                details.quantity() == 1 ? null : details.quantity(),
                details.value(),
                details.orderId(),
                details.eventId(),
                details.recommendationId(),
                details.context(),
                row.title(),
                row.sale().cancelled() ? true : null);
        return new Shown(
                row.line(),
                event.userId().equals(Event.GUEST) ? null : event.userId(),
                event.itemId(),
                event.type(),
                event.rating(),
                event.timestamp(),
                extras);
    }
}
