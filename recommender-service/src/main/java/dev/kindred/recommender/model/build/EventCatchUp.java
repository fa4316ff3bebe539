package dev.kindred.recommender.model.build;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.recommender.event.Event;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.auth.VisitorIds;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings an {@link EventSnapshot} up to date by reading only the users whose events have changed. It needs nothing of
 * the writers. A row that was written since names a transaction that the old snapshot did not hold; and every other user
 * can only have lost rows, which shows in the number of rows.
 */
final class EventCatchUp {
    /** Past this share of new rows, reading user by user saves nothing. */
    private static final double MOST_WRITTEN = 0.1;

    private final ConsistentRead read;
    private final EventSnapshot before;
    private final String condition;
    private final Set<String> changed = new HashSet<>();
    private final NavigableMap<byte[], Timeline> fresh = new TreeMap<>(Arrays::compareUnsigned);

    /** How many rows the log has now, how many of them meet the condition, and who has any of those that is new. */
    record Written(long allRows, long chosenRows, List<String> users) {}

    EventCatchUp(ConsistentRead read, EventSnapshot before, String condition) {
        this.read = read;
        this.before = before;
        this.condition = condition;
    }

    /**
     * Empty if too much was written. An event that lay beyond the old horizon counts as written, as its time may be valid
     * by now.
     */
    Optional<Written> writtenSince(ConsistentRead.Position position, long horizon) throws SQLException {
        String isWritten = """
                (age(xmin) BETWEEN 0 AND (SELECT age(xid(pg_snapshot_xmin(?::pg_snapshot))))
                 OR occurred_at > (SELECT to_timestamp(? / 1000.0))) AND %s""".formatted(condition);
        long most = (long) (MOST_WRITTEN * before.rowCount());
        try (ResultSet counted =
                        read.whole("SELECT count(*), count(*) FILTER (WHERE %s) FROM events".formatted(condition));
                ResultSet written = read.whole("""
                        SELECT coalesce(sum(rows), 0), coalesce(array_agg(user_id), '{}')
                        FROM (SELECT user_id, count(*) AS rows FROM (SELECT user_id FROM events WHERE %s LIMIT ?) some_rows GROUP BY 1) users
                        """.formatted(isWritten), position.snapshot(), horizon, most + 1)) {
            counted.next();
            written.next();
            return written.getLong(1) > most
                    ? Optional.empty()
                    : Optional.of(new Written(counted.getLong(1), counted.getLong(2), List.of((String[])
                            written.getArray(2).getArray())));
        }
    }

    /** @param indexesNow for each item of the old snapshot, its index now or {@link IdTable#ABSENT} */
    EventSnapshot with(Written written, UserRows rows, int[] indexesNow) throws SQLException, InterruptedException {
        readAgain(
                Stream.concat(written.users().stream().map(VisitorIds::personOf), usersOfRemovedItems(indexesNow)),
                rows);
        Long2IntOpenHashMap counts = before.rowCounts().clone();
        changed.forEach(user -> counts.remove(IdTable.hashOf(user)));
        counts.putAll(rows.counts());
        if (counts.values().intStream().asLongStream().sum() != written.chosenRows()) {
            Long2IntOpenHashMap left = countRows();
            readAgain(
                    allRows()
                            .mapToObj(this::userOf)
                            .filter(user -> left.get(IdTable.hashOf(user)) != counts.get(IdTable.hashOf(user))),
                    rows);
            return merged(left, rows, indexesNow);
        }
        return merged(counts, rows, indexesNow);
    }

    /** Without one of its events, a visit may fall apart in two. */
    private Stream<String> usersOfRemovedItems(int[] indexesNow) {
        if (IntStream.of(indexesNow).noneMatch(item -> item == IdTable.ABSENT)) {
            return Stream.empty();
        }
        return allRows()
                .filter(row -> {
                    Timeline timeline = before.timelines().row(row);
                    return IntStream.range(timeline.from(), timeline.to())
                            .anyMatch(entry -> indexesNow[timeline.items()[entry]] == IdTable.ABSENT);
                })
                .mapToObj(this::userOf);
    }

    private IntStream allRows() {
        return IntStream.range(0, before.timelines().rowCount());
    }

    private String userOf(int row) {
        return row < before.users().size() ? before.users().id(row) : Event.GUEST;
    }

    private void readAgain(Stream<String> users, UserRows rows) throws SQLException, InterruptedException {
        String[] firsts = users.filter(changed::add).sorted().toArray(String[]::new);
        String[] lasts = Stream.of(firsts).map(VisitorIds::lastIdOf).toArray(String[]::new);
        try (ResultSet row =
                read.inPieces("""
                SELECT history.* FROM unnest(?::text[], ?::text[]) WITH ORDINALITY asked (first, last, place),
                LATERAL (SELECT %s FROM events
                         WHERE user_id BETWEEN first AND last AND (user_id = first OR user_id ~ ?) AND %s OFFSET 0) history
                ORDER BY place
                """.formatted(UserRows.COLUMNS, condition), firsts, lasts, VisitorIds.PATTERN)) {
            rows.read(row, (user, timeline) -> fresh.put(user.getBytes(UTF_8), timeline));
        }
    }

    private Long2IntOpenHashMap countRows() throws SQLException {
        Long2IntOpenHashMap counts = new Long2IntOpenHashMap(before.rowCounts().size());
        try (ResultSet row =
                read.inPieces("SELECT user_id, count(*) FROM events WHERE %s GROUP BY 1".formatted(condition))) {
            while (row.next()) {
                counts.addTo(IdTable.hashOf(VisitorIds.personOf(row.getString(1))), row.getInt(2));
            }
        }
        return counts;
    }

    private EventSnapshot merged(Long2IntOpenHashMap counts, UserRows rows, int[] indexesNow) {
        EventSnapshot.Builder all = new EventSnapshot.Builder();
        Timelines old = before.timelines();
        IntUnaryOperator indexNow = item -> indexesNow[item];
        for (int row = 0; row < old.rowCount(); row++) {
            String user = userOf(row);
            if (!changed.contains(user)) {
                addFresh(fresh.headMap(user.getBytes(UTF_8), false), all);
                all.add(user, old.row(row), indexNow);
            }
        }
        addFresh(fresh, all);
        rows.absentItems().addAll(before.absentItems());
        return all.build(counts, rows.absentItems());
    }

    private static void addFresh(NavigableMap<byte[], Timeline> some, EventSnapshot.Builder all) {
        for (Map.Entry<byte[], Timeline> next = some.pollFirstEntry(); next != null; next = some.pollFirstEntry()) {
            all.add(new String(next.getKey(), UTF_8), next.getValue(), item -> item);
        }
    }
}
