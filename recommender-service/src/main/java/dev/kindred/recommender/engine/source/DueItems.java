package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.ItemOpinions;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/** The items that a user can be expected to take again, and for which it is time. */
@Internal
public final class DueItems {
    /** A reminder should come a little before the item runs out. */
    private static final float DUE_FROM = 0.8f;
    /** Of an item that the user took once, this share of everybody's takings must be repeats. */
    private static final float LEAST_REPEAT_RATE = 0.3f;

    private DueItems() {}

    /** @param now in minutes */
    public static IntSet of(Habits habits, History history, int now) {
        IntSet due = new IntOpenHashSet();
        ItemOpinions opinions = history.events();
        if (opinions == null) {
            return due;
        }
        OwnItems own = new OwnItems(opinions);
        for (int position = 0; position < opinions.size(); position++) {
            int item = opinions.item(position);
            float interval = own.interval(position) > 0 || habits.repeatRate(item) < LEAST_REPEAT_RATE
                    ? own.interval(position)
                    : habits.interval(item);
            if (own.visits(position) > 0
                    && opinions.nature(position) != Action.Nature.LOOK
                    && own.lastTaken(position) != Timeline.UNDATED
                    && interval > 0
                    && (long) now - own.lastTaken(position) >= DUE_FROM * interval) {
                due.add(item);
            }
        }
        return due;
    }
}
