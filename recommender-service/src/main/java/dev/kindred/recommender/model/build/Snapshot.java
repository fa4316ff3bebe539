package dev.kindred.recommender.model.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRows;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.ItemTable;
import dev.kindred.recommender.model.PackedBytes;
import dev.kindred.recommender.model.TrainingPart;
import dev.kindred.shared.auth.VisitorIds;
import dev.kindred.shared.startup.Database;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;

/**
 * All items and events at one instant, numbered in the order of their ids so that the same data reads the same.
 *
 * @param users with each cohort of visitors as one user, since anyone can make a thousand
 * @param logPosition PostgreSQL's snapshot, which tells the events that it holds from those that came after
 * @param part empty if the heap holds all events
 */
record Snapshot(
        long catalogueRevision,
        String logPosition,
        ItemTable items,
        IdTable users,
        TrainingData training,
        Optional<TrainingPart> part) {
    private static final int ROWS_PER_FETCH = 20_000;

    /** Holds no item, so that every one is laid over it as an edit. */
    static Snapshot empty(RatingScale scale) {
        return new Snapshot(
                0,
                "1:1:",
                new ItemTable.Builder().build(),
                new IdTable(new PackedBytes.Builder().build()),
                TrainingData.builder(0, scale).build(),
                Optional.empty());
    }

    /** @throws HeapTooSmall before it loads anything, if not even a part fits */
    static Snapshot read(Database database, EventReader events, AttributeSettings roles, HeapBudget heap)
            throws SQLException, InterruptedException {
        try (Connection connection = database.connectBlocking()) {
            connection.setAutoCommit(false);
            connection.setReadOnly(true);
            connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            // PostgreSQL gives no parallel plan to a statement that is fetched in pieces, so sums have one of their
            // own.
            try (Statement sums = connection.createStatement();
                    Statement statement = connection.createStatement()) {
                statement.setFetchSize(ROWS_PER_FETCH);
                sums.execute("SET LOCAL work_mem = '64MB'");
                Extent extent = Extent.read(sums).refinedFor(heap, sums);
                heap.require(heap.fits(extent.load) ? extent.load : heap.shrink(extent.load));
                TrainingData.Builder training =
                        TrainingData.builder(extent.load.counts().items(), events.scale());
                ItemTable items = readItems(statement, roles, training);
                EventChoice choice = EventChoice.within(sums, items.ids(), extent.load, heap);
                IdTable users = readEvents(statement, events, choice, items.ids(), training);
                return new Snapshot(extent.revision, extent.logPosition, items, users, training.build(), choice.part());
            }
        }
    }

    private record Extent(long revision, String logPosition, HeapBudget.Load load) {
        static Extent read(Statement statement) throws SQLException {
            try (ResultSet row = statement.executeQuery("""
                    SELECT (SELECT revision FROM catalogue_revision), pg_current_snapshot()::text,
                           users.count, items.count, least(users.events, 2147483647), items.bytes + users.bytes,
                           least(items.count, users.events),
                           items.labelled, users.ordered
                    FROM (SELECT count(*), coalesce(sum(content_bytes + octet_length(item_id) + 80), 0) AS bytes,
                                 bool_or(cardinality(genres) + cardinality(tags) > 0) AS labelled
                          FROM items WHERE NOT deleted) items,
                         (SELECT count(*), coalesce(sum(events), 0) AS events, coalesce(sum(octet_length(user_id)), 0) AS bytes,
                                 bool_or(ordered) AS ordered
                          FROM (SELECT user_id, count(*) AS events, min(occurred_at) < max(occurred_at) AS ordered
                                FROM events GROUP BY user_id) each) users
                    """)) {
                row.next();
                Set<Trait> traits = EnumSet.noneOf(Trait.class);
                if (row.getBoolean("labelled")) {
                    traits.add(Trait.CONTENT);
                }
                if (row.getBoolean("ordered")) {
                    traits.add(Trait.ORDER);
                }
                Counts counts = new Counts(row.getInt(3), row.getInt(4), row.getInt(5));
                return new Extent(
                        row.getLong(1),
                        row.getString(2),
                        new HeapBudget.Load(counts, row.getInt(7), traits, row.getLong(6)));
            }
        }

        /** Counting the items that have events takes another pass over the log, which only a tight heap is worth. */
        Extent refinedFor(HeapBudget heap, Statement statement) throws SQLException {
            if (heap.fits(load)) {
                return this;
            }
            try (ResultSet row =
                    statement.executeQuery("SELECT count(*) FROM (SELECT FROM events GROUP BY item_id) taken")) {
                row.next();
                return new Extent(
                        revision, logPosition, load.with(load.events(), Math.min(load.takenItems(), row.getLong(1))));
            }
        }
    }

    private static ItemTable readItems(Statement statement, AttributeSettings roles, TrainingData.Builder training)
            throws SQLException {
        ItemTable.Builder items = new ItemTable.Builder();
        try (ResultSet row = statement.executeQuery("""
                SELECT item_id, title, genres, tags, attributes, hidden, created_at FROM items
                WHERE NOT deleted ORDER BY item_id
                """)) {
            while (row.next()) {
                Item item = ItemRows.read(row);
                ItemContent content = ItemContent.of(item, roles);
                int index = items.add(
                        item,
                        content.dateOr(row.getTimestamp("created_at").toInstant()),
                        ItemContent.groupOf(item, roles));
                training.describe(index, item.genres(), item.tags()).describe(index, content.describe());
            }
        }
        return items.build();
    }

    private static IdTable readEvents(
            Statement statement, EventReader reader, EventChoice choice, IdTable items, TrainingData.Builder training)
            throws SQLException, InterruptedException {
        PackedBytes.Builder users = new PackedBytes.Builder();
        byte[] userId = Event.GUEST.getBytes(UTF_8);
        String person = Event.GUEST;
        TimelineBuilder timeline = training.guests();
        try (ResultSet row = statement.executeQuery("SELECT %s, user_id FROM events WHERE %s ORDER BY user_id"
                .formatted(EventReader.COLUMNS, choice.condition()))) {
            while (row.next()) {
                EventReader.Stored event = EventReader.Stored.of(row);
                int item = items.indexOf(event.itemId());
                if (item == IdTable.ABSENT || !choice.takesItem().test(item)) {
                    continue;
                }
                if (!Arrays.equals(userId, row.getBytes(7))) {
                    userId = row.getBytes(7);
                    String next = VisitorIds.personOf(new String(userId, UTF_8));
                    if (!next.equals(person)) {
                        person = next;
                        timeline = training.eventsOf(users.add(person.getBytes(UTF_8)));
                    }
                    if (Thread.interrupted()) {
                        throw new InterruptedException();
                    }
                }
                reader.add(event, item, timeline);
            }
        }
        return new IdTable(users.build());
    }
}
