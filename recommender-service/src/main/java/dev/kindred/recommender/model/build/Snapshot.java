package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.recommender.engine.context.UserFacts;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.startup.Database;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * All that a build learns from, as it was at one instant.
 *
 * @param load what a build of it holds
 */
record Snapshot(
        ConsistentRead.Position position,
        EventReader reader,
        HeapBudget.Load load,
        CatalogSnapshot catalog,
        EventChoice choice,
        EventSnapshot events,
        TrainingData training) {
    /** Past this share of new rows, reading user by user saves nothing. */
    private static final double MOST_WRITTEN = 0.1;

    /** What decides how rows are read, and how many. */
    record Terms(EventReader reader, AttributeSettings roles, HeapBudget heap) {}

    private static Snapshot of(
            ConsistentRead.Position position,
            EventReader reader,
            HeapBudget.Load load,
            CatalogSnapshot catalog,
            EventChoice choice,
            EventSnapshot events,
            UserFacts facts) {
        return new Snapshot(
                position,
                reader,
                load,
                catalog,
                choice,
                events,
                catalog.described().with(events.timelines()).with(facts));
    }

    /** Holds no item, so that every one is laid over it as an edit. */
    static Snapshot empty(EventReader reader) {
        return of(
                new ConsistentRead.Position("1:1:", Instant.EPOCH),
                reader,
                new HeapBudget.Load(new Counts(0, 0, 0), 0, Set.of(), 0),
                CatalogSnapshot.empty(reader.scale()),
                EventChoice.ALL,
                new EventSnapshot.Builder().build(new Long2IntOpenHashMap(), Set.of(), new EventContexts()),
                UserFacts.NONE);
    }

    /** @throws HeapTooSmall before it loads anything, if not even a part fits */
    static Snapshot read(Database database, Terms terms) throws SQLException, InterruptedException {
        try (ConsistentRead read = new ConsistentRead(database)) {
            ConsistentRead.Position position = read.begin();
            CatalogSnapshot.Extent items = CatalogSnapshot.Extent.read(read);
            return read(read, position, items, measure(read, items, terms.heap::fits), terms);
        }
    }

    /** Empty unless there are fewer events than the limit, and all fit. */
    static Optional<Snapshot> readIfSmall(Database database, Terms terms, int limit)
            throws SQLException, InterruptedException {
        try (ConsistentRead read = new ConsistentRead(database)) {
            ConsistentRead.Position position = read.begin();
            try (ResultSet more = read.whole("SELECT FROM events OFFSET ? LIMIT 1", limit - 1)) {
                if (more.next()) {
                    return Optional.empty();
                }
            }
            CatalogSnapshot.Extent items = CatalogSnapshot.Extent.read(read);
            HeapBudget.Load whole = measure(read, items, terms.heap::fits);
            return terms.heap.fits(whole) ? Optional.of(read(read, position, items, whole, terms)) : Optional.empty();
        }
    }

    private static Snapshot read(
            ConsistentRead read,
            ConsistentRead.Position position,
            CatalogSnapshot.Extent items,
            HeapBudget.Load whole,
            Terms terms)
            throws SQLException, InterruptedException {
        HeapBudget.Load allowed = terms.heap.allow(whole);
        EventChoice choice = EventChoice.of(read, whole, allowed, terms.heap.advisedMebibytes(whole));
        CatalogSnapshot catalog = CatalogSnapshot.read(read, items, terms.roles, terms.reader.scale());
        EventSnapshot events = EventSnapshot.read(read, choice, terms.reader, catalog.ids());
        return of(
                position,
                terms.reader,
                allowed,
                catalog,
                choice,
                events,
                SnapshotFacts.read(read, events, catalog.ids()));
    }

    /**
     * The same choice of events as it is now, for the price of reading what has changed. Empty if that is too much, does
     * not fit, or changes what the other rows mean.
     */
    Optional<Snapshot> caughtUp(Database database, Terms terms) throws SQLException, InterruptedException {
        try (ConsistentRead read = new ConsistentRead(database)) {
            ConsistentRead.Position now = read.begin();
            if (!now.serverStart().equals(position.serverStart()) || !terms.reader.readsAsBefore(reader)) {
                return Optional.empty();
            }
            long rows = events.rowCount();
            Optional<WrittenRows> written = WrittenRows.since(
                    position, reader.horizon(), read, choice.condition(), (long) (MOST_WRITTEN * rows));
            if (written.isEmpty()) {
                return Optional.empty();
            }
            CatalogSnapshot.Extent items = CatalogSnapshot.Extent.read(read);
            HeapBudget.Load grown = load.plus(
                    written.get().chosen() - rows,
                    items.count() - catalog.extent().count(),
                    items.bytes() - catalog.extent().bytes());
            if (!terms.heap.fits(grown)) {
                return Optional.empty();
            }
            CatalogSnapshot later = catalog.caughtUp(read, items, terms.roles, reader.scale());
            if (events.absentItems().stream().anyMatch(id -> later.ids().indexOf(id) != IdTable.ABSENT)) {
                return Optional.empty();
            }
            int[] indexesNow = later.ids().indexesOf(catalog.ids());
            EventChoice moved = choice.renumbered(indexesNow);
            Supplier<UserRows> readers = () -> new UserRows(terms.reader, later.ids(), moved.takesItem());
            EventSnapshot all = new EventCatchUp(read, events, choice.condition(), readers, indexesNow)
                    .with(written.get(), catalog.ids());
            return Optional.of(of(
                    now,
                    terms.reader,
                    grown,
                    later,
                    moved.holding(all, written.get().all()),
                    all,
                    SnapshotFacts.read(read, all, later.ids())));
        }
    }

    static HeapBudget.Load measure(ConsistentRead read, CatalogSnapshot.Extent items, Predicate<HeapBudget.Load> fits)
            throws SQLException {
        try (ResultSet row = read.whole("""
                SELECT count(*), least(coalesce(sum(events), 0), 2147483647), sum(octet_length(user_id)), bool_or(ordered)
                FROM (SELECT user_id, count(*) AS events, min(occurred_at) < max(occurred_at) AS ordered
                      FROM events GROUP BY user_id) users
                """)) {
            row.next();
            Set<Trait> traits = EnumSet.noneOf(Trait.class);
            if (items.labelled()) {
                traits.add(Trait.CONTENT);
            }
            if (row.getBoolean(4)) {
                traits.add(Trait.ORDER);
            }
            Counts counts = new Counts(row.getInt(1), items.count(), row.getInt(2));
            HeapBudget.Load load = new HeapBudget.Load(
                    counts, Math.min(items.count(), counts.interactions()), traits, items.bytes() + row.getLong(3));
            // Counting the items that have events takes another pass over the log, which only a tight heap is worth.
            return fits.test(load) ? load : load.with(load.events(), Math.min(load.takenItems(), takenItems(read)));
        }
    }

    private static long takenItems(ConsistentRead read) throws SQLException {
        try (ResultSet row = read.whole("SELECT count(*) FROM (SELECT FROM events GROUP BY item_id) taken")) {
            row.next();
            return row.getLong(1);
        }
    }
}
