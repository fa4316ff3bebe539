package dev.kindred.recommender.model.build;

import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.shared.auth.VisitorIds;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;

/** Makes timelines of rows of the log that come user by user, and notes what it passes over. */
final class UserRows {
    static final String COLUMNS = EventReader.COLUMNS + ", user_id";

    private static final int USER_COLUMN = 7;

    private final EventReader reader;
    private final IdTable items;
    private final IntPredicate takesItem;
    private final Long2IntOpenHashMap counts = new Long2IntOpenHashMap();
    private final Set<String> absentItems = new HashSet<>();

    UserRows(EventReader reader, IdTable items, IntPredicate takesItem) {
        this.reader = reader;
        this.items = items;
        this.takesItem = takesItem;
    }

    /** Passes on each user who has an event on an item that is taken. */
    void read(ResultSet row, BiConsumer<String, Timeline> sink) throws SQLException, InterruptedException {
        boolean more = row.next();
        while (more) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            String user = VisitorIds.personOf(row.getString(USER_COLUMN));
            byte[] firstId = row.getBytes(USER_COLUMN);
            TimelineBuilder timeline = new TimelineBuilder();
            boolean anyTaken = false;
            int rows = 0;
            do {
                anyTaken |= add(EventReader.Stored.of(row), timeline);
                rows++;
                more = row.next();
            } while (more
                    && (Arrays.equals(firstId, row.getBytes(USER_COLUMN))
                            || user.equals(VisitorIds.personOf(row.getString(USER_COLUMN)))));
            counts.addTo(IdTable.hashOf(user), rows);
            if (anyTaken) {
                sink.accept(user, timeline.build());
            }
        }
    }

    private boolean add(EventReader.Stored event, TimelineBuilder timeline) {
        int item = items.indexOf(event.itemId());
        if (item == IdTable.ABSENT) {
            absentItems.add(event.itemId());
            return false;
        }
        if (!takesItem.test(item)) {
            return false;
        }
        reader.add(event, item, timeline);
        return true;
    }

    /** The rows of each user so far, by the hash of their id. */
    Long2IntOpenHashMap counts() {
        return counts;
    }

    Set<String> absentItems() {
        return absentItems;
    }
}
