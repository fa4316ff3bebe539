package dev.kindred.recommender.model.build;

import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.fit.ShardedFit;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.event.EventType;
import dev.kindred.recommender.event.EventTypes;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.PackedBytes;
import dev.kindred.shared.auth.VisitorIds;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Database;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Tells each builder which events are its own. All read them from the leader's snapshot of the database. It holds no SQL,
 * since whoever reaches the cluster's port can send one.
 *
 * @param bounds the first user of each builder but the leader
 * @param threads the leader's, which the budget counts on
 * @param leftOut the bits of {@link EventChoice#leftOut}, in Base64
 */
record ShardOrder(
        String snapshot,
        int threads,
        boolean roomForMatrix,
        List<String> bounds,
        EventChoice.Cut cut,
        String leftOut,
        List<EventType> declaredTypes,
        RatingScale scale,
        long horizon) {
    /** About so many rows tell where to cut. */
    private static final double SAMPLED_EVENTS = 200_000;

    /** @param users of all builders */
    record Shard(ShardedFit fit, PackedBytes users) {}

    static ShardOrder of(ConsistentRead read, Division division, EventReader reader, CrewBudget budget)
            throws SQLException {
        EventChoice choice = division.choice();
        return new ShardOrder(
                read.twin().exportedSnapshot(),
                budget.threads(),
                budget.hasRoomForMatrix(division.allowed()),
                bounds(read, choice, division.whole().events(), budget.builders()),
                choice.cut(),
                Base64.getEncoder().encodeToString(choice.leftOut().toByteArray()),
                reader.types().all().stream().filter(type -> !type.builtIn()).toList(),
                reader.scale(),
                reader.horizon());
    }

    /** Ranges with about as many events each, which divide no cohort of visitors. */
    private static List<String> bounds(ConsistentRead read, EventChoice choice, long events, int builders)
            throws SQLException {
        double[] shares = IntStream.range(1, builders)
                .mapToDouble(builder -> (double) builder / builders)
                .toArray();
        List<String> bounds = new ArrayList<>();
        try (ResultSet row = read.whole(
                """
                SELECT coalesce(bound, '') FROM unnest(
                    (SELECT percentile_disc(?::float8[]) WITHIN GROUP (ORDER BY user_id)
                     FROM events TABLESAMPLE SYSTEM (?) REPEATABLE (0) WHERE user_id <> '' AND %s),
                    ?::float8[]) WITH ORDINALITY AS cuts (bound, share, place) ORDER BY place
                """.formatted(choice.condition()),
                shares,
                (float) Math.min(100, 100 * SAMPLED_EVENTS / events),
                shares)) {
            while (row.next()) {
                bounds.add(VisitorIds.personOf(row.getString(1)));
            }
        }
        return bounds;
    }

    byte[] bytes() {
        return Json.write(this);
    }

    static ShardOrder from(byte[] bytes) {
        return Json.readOwn(bytes, ShardOrder.class);
    }

    /** Returns once every builder has read its own. */
    Shard read(Database database, Crew crew, int ownThreads) throws SQLException, InterruptedException {
        IdTable items;
        EventSnapshot events;
        try (ConsistentRead read = new ConsistentRead.Twin(database, snapshot).open()) {
            items = CatalogSnapshot.ids(read);
            EventChoice choice =
                    new EventChoice(cut, BitSet.valueOf(Base64.getDecoder().decode(leftOut)), Optional.empty());
            EventReader reader = new EventReader(new EventTypes(declaredTypes), scale, horizon);
            events = EventSnapshot.read(read, choice, slicesOf(crew.self()), reader, items);
        }
        return new Shard(
                new ShardedFit(
                        crew,
                        events.timelines(),
                        items.size(),
                        roomForMatrix,
                        new Parallel(Math.min(threads, ownThreads))),
                crew.fold(PackedBytes.FORM, events.users().packed(), PackedBytes::plus));
    }

    /** The guests' orders come after all users, although their id comes first. */
    private List<EventSnapshot.Slice> slicesOf(int builder) {
        String first = builder == 0 ? "" : bounds.get(builder - 1);
        return builder < bounds.size()
                ? List.of(new EventSnapshot.Slice(
                        "user_id <> '' AND user_id >= ? AND user_id < ?", List.of(first, bounds.get(builder))))
                : List.of(
                        new EventSnapshot.Slice("user_id <> '' AND user_id >= ?", List.of(first)),
                        new EventSnapshot.Slice("user_id = ''", List.of()));
    }
}
