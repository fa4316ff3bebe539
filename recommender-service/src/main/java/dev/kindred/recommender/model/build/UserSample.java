package dev.kindred.recommender.model.build;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.model.IdTable;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Some of the users, with the items that they took most. Builders choose the settings and learn the ranker from these.
 *
 * @param items the ids of the sample's own catalogue
 */
record UserSample(TrainingData training, IdTable items) {
    private static final Logger LOG = LoggerFactory.getLogger(UserSample.class);

    /** Of a long log it takes this share, so that it is never much sparser than the whole. */
    private static final int ONE_IN = 16;

    private static final int LEAST_EVENTS = 500_000;
    private static final int LEAST_ITEMS = 50_000;
    private static final int EVENTS_PER_ITEM = 32;
    private static final double SHRINKING = 0.8;
    private static final double LEAST_SHARE_FOR_RANKER = 0.25;
    private static final int SLOTS = 1 << 16;

    /** Each of the guests' orders is drawn by itself. The lowest bits of the hash decide on a part of the events. */
    private static final String SLOT =
            "(hashtext(CASE user_id WHEN '' THEN coalesce(order_id, '') ELSE user_id END) >> 8) & " + (SLOTS - 1);

    /** @param whole what the builders learn from */
    static UserSample read(
            ConsistentRead read, EventChoice choice, HeapBudget.Load whole, HeapBudget.Load size, Snapshot.Terms terms)
            throws SQLException, InterruptedException {
        long slots = Math.max(1, (long) SLOTS * size.events() / Math.max(1, whole.events()));
        EventSnapshot.Slice users = new EventSnapshot.Slice(SLOT + " < " + slots, List.of());
        Optional<List<String>> some = size.counts().items() < whole.counts().items()
                ? Optional.of(takenMost(read, choice, users, size.counts().items()))
                : Optional.empty();
        CatalogSnapshot catalog = CatalogSnapshot.read(
                read,
                CatalogSnapshot.Extent.of(
                        some.map(List::size).orElse(whole.counts().items())),
                some,
                terms.roles(),
                terms.reader().scale());
        EventSnapshot events = EventSnapshot.read(
                read,
                new EventChoice(choice.cut(), new BitSet(), Optional.empty()),
                List.of(users),
                terms.reader(),
                catalog.ids());
        return new UserSample(
                catalog.described().with(events.timelines()).with(SnapshotFacts.read(read, events, catalog.ids())),
                catalog.ids());
    }

    /** It depends on the heap only where that is too small. It then gives way to a ranker, but not to any extent. */
    static HeapBudget.Load sizeFor(HeapBudget.Load whole, HeapBudget heap) {
        HeapBudget.Load toTune = largest(whole, heap::fits);
        HeapBudget.Load toRank = largest(whole, load -> heap.besideRanker(load).fits(load));
        HeapBudget.Load size = toRank.events() >= LEAST_SHARE_FOR_RANKER * toTune.events() ? toRank : toTune;
        HeapBudget.Load wanted = largest(whole, any -> true);
        if (size.events() < wanted.events()) {
            LOG.warn(
                    "The settings are chosen on {} events instead of {}, as this builder's heap holds no more",
                    size.events(),
                    wanted.events());
        }
        return size;
    }

    private static HeapBudget.Load largest(HeapBudget.Load whole, Predicate<HeapBudget.Load> fits) {
        double events = Math.min(whole.events(), Math.max(LEAST_EVENTS, whole.events() / ONE_IN));
        double items = Math.min(whole.counts().items(), Math.max(LEAST_ITEMS, events / EVENTS_PER_ITEM));
        while (!fits.test(part(whole, events, items)) && events + items >= 1) {
            events *= SHRINKING;
            items *= SHRINKING;
        }
        return part(whole, events, items);
    }

    private static HeapBudget.Load part(HeapBudget.Load whole, double events, double items) {
        Counts all = whole.counts();
        return new HeapBudget.Load(
                new Counts((int) (all.users() * events / Math.max(1, all.interactions())), (int) items, (int) events),
                (int) Math.min(items, whole.takenItems()),
                whole.traits(),
                (long) (whole.catalogueBytes() * items / Math.max(1, all.items())));
    }

    private static List<String> takenMost(ConsistentRead read, EventChoice choice, EventSnapshot.Slice users, int limit)
            throws SQLException {
        List<String> ids = new ArrayList<>();
        try (ResultSet row = read.whole("""
                SELECT item_id FROM (SELECT item_id, count(*) FROM events WHERE %s AND %s GROUP BY 1) taken
                JOIN items USING (item_id) WHERE NOT deleted ORDER BY count DESC, item_id LIMIT ?
                """.formatted(choice.condition(), users.condition()), limit)) {
            while (row.next()) {
                ids.add(row.getString(1));
            }
        }
        return ids;
    }
}
