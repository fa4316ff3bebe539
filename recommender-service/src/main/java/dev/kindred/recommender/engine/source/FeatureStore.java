package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.blend.BlendModel;
import dev.kindred.recommender.engine.cohort.Cohorts;
import dev.kindred.recommender.engine.cohort.Interests;
import dev.kindred.recommender.engine.learn.Carryover;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntList;

/**
 * All that sources and features read, apart from the user's history.
 *
 * @param sources those that it was built for
 * @param newItems those that were added lately, and that too few have taken for anything but their words to speak for them
 */
@Internal
public record FeatureStore(
        Sources sources,
        BlendModel blend,
        VisitGraphs graphs,
        Habits habits,
        Descriptions descriptions,
        Activity activity,
        Cohorts cohorts,
        Interests interests,
        IntList newItems) {

    public static FeatureStore of(
            Sources sources, TrainingData data, BlendModel blend, Cohorts cohorts, Parallel parallel)
            throws InterruptedException {
        Timelines timelines = data.particulars().timelines();
        Activity activity = Activity.of(timelines, data.itemCount());
        return new FeatureStore(
                sources,
                blend,
                VisitGraphs.of(timelines, data.itemCount(), activity.now(), parallel),
                Habits.of(Crew.alone(), timelines, data.itemCount()),
                data.particulars().descriptions(),
                activity,
                cohorts,
                new Interests(data.particulars().labels(), data.features(), blend.popular),
                IntList.of());
    }

    /** For validation: the same sources and attributes over a part of the data. */
    public FeatureStore over(TrainingData part, BlendModel itsBlend, Parallel parallel) throws InterruptedException {
        return of(sources, part, itsBlend, cohorts.recounted(part), parallel);
    }

    /** From this earlier store: only the stale items' links are learned again, and all habits. */
    public FeatureStore updated(
            TrainingData data, BlendModel newBlend, Activity recounted, Carryover carryover, Parallel parallel)
            throws InterruptedException {
        Timelines timelines = data.particulars().timelines();
        Parallel.Pending<Habits> newHabits = parallel.ahead(() -> Habits.of(Crew.alone(), timelines, data.itemCount()));
        return new FeatureStore(
                sources,
                newBlend,
                graphs.updated(
                        new Occurrences(Crew.alone(), timelines, data.itemCount()),
                        recounted.now(),
                        carryover,
                        parallel),
                newHabits.await(),
                data.particulars().descriptions(),
                recounted,
                cohorts.isOutdatedBy(data.particulars().facts()) ? Cohorts.learn(data) : cohorts.recounted(data),
                new Interests(data.particulars().labels(), data.features(), newBlend.popular),
                IntList.of());
    }

    public FeatureStore with(Descriptions later) {
        return new FeatureStore(sources, blend, graphs, habits, later, activity, cohorts, interests, newItems);
    }

    public FeatureStore with(Activity later) {
        return new FeatureStore(sources, blend, graphs, habits, descriptions, later, cohorts, interests, newItems);
    }

    public FeatureStore withNewItems(IntList items) {
        return new FeatureStore(sources, blend, graphs, habits, descriptions, activity, cohorts, interests, items);
    }

    /** Whether users come back to items, in a later visit or in the same one. */
    public boolean seesRepeats() {
        return habits.exist() || graphs.browsing().goesBack();
    }

    /** With the items that are newer than the model. */
    public int itemCount() {
        return descriptions.itemCount();
    }
}
