package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.timeline.Timeline;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;

/** Which items count as new. */
final class NewItemRule {

    private static final Duration RECENT = Duration.ofDays(30);
    private static final int MOST_NEW = 200;
    private static final int MOST_LOOKED_AT = 500;

    private NewItemRule() {}

    /**
     * By the wall clock. An item whose row is new but that people took long ago has only been imported.
     *
     * @param date when it was published, or else created, in epoch milliseconds
     */
    static boolean wasAddedLately(int item, long date, Activity activity, Instant now) {
        long since = now.minus(RECENT).toEpochMilli();
        int taken = activity.firstTaken(item);
        return date >= since && (taken <= Timeline.UNDATED + 1 || taken >= Timeline.minuteOf(since));
    }

    /**
     * The latest described items that hardly anyone has taken. The bulk of a catalogue comes at once, and is not new.
     *
     * @param now that of the build, which is never long ago in a shop that changes
     */
    static IntList untried(Recommender recommender, Overlay items, DateOrder dates, Instant now) {
        FeatureStore featureStore = recommender.featureStore();
        long bulkUntil = items.table().medianDate();
        return IntArrayList.toList(Arrays.stream(dates.latest(MOST_LOOKED_AT, item -> true))
                .filter(item -> item < featureStore.itemCount() && items.dateOf(item) > bulkUntil)
                .filter(item -> recommender.fans(item) < Pick.OFTEN)
                .filter(item -> wasAddedLately(item, items.dateOf(item), featureStore.activity(), now)
                        && featureStore.descriptions().text().describes(item))
                .limit(MOST_NEW));
    }
}
