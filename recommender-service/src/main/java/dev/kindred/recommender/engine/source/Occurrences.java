package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.shard.Census;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.ItemOpinions;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * The events that graphs are learned from, laid end to end with each user's newest first: those that show an interest
 * and have a time or an order, once for each item in a visit.
 */
final class Occurrences {
    /** Steps of two users lie this far apart at least, so no link leads from one to the other. */
    static final int APART = 1 << 6;

    final int[] items;
    final int[] steps;
    final int[] visits;
    final int[] visitStarts;
    final int[] visitMinutes;
    /** By visit. Each of the guests' orders is a person. */
    final int[] visitPeople;

    final BitSet bought = new BitSet();

    /** By item: how often someone came back to it in a later step of the same visit. */
    final int[] revisits;

    final SparseRows ofItem;
    final Census census;
    final int stepCount;

    /** @param timelines of this member's users */
    Occurrences(Crew crew, Timelines timelines, int itemCount) {
        IntArrayList kept = new IntArrayList();
        IntArrayList keptSteps = new IntArrayList();
        IntArrayList keptVisits = new IntArrayList();
        IntArrayList starts = new IntArrayList();
        IntArrayList minutes = new IntArrayList();
        IntArrayList people = new IntArrayList();
        Marks inVisit = new Marks();
        int[] takenInStep = new int[itemCount];
        revisits = new int[itemCount];
        int step = 0;
        for (int row = 0; row < timelines.rowCount(); row++) {
            Timeline timeline = timelines.row(row);
            boolean guests = row == timelines.userCount();
            ItemOpinions opinions =
                    timeline.size() > 0 && timeline.isPlaced(timeline.from()) ? new ItemOpinions(timeline) : null;
            for (int entry = timeline.from(); opinions != null && entry < timeline.to(); entry++) {
                boolean stranger = entry == timeline.from() || guests || timeline.minutes()[entry] == Timeline.UNDATED;
                if (timeline.opensVisit(entry)) {
                    inVisit.reset(itemCount);
                    people.add(guests ? row + starts.size() : row);
                    starts.add(kept.size());
                    minutes.add(timeline.minutes()[entry]);
                    step += stranger ? APART : 0;
                }
                step += timeline.opensStep(entry) ? 1 : 0;
                int item = timeline.items()[entry];
                if (timeline.isPlaced(entry) && opinions.standsFor(entry)) {
                    if (inVisit.add(item)) {
                        bought.set(kept.size(), timeline.nature(entry) == Action.Nature.PURCHASE);
                        kept.add(item);
                        keptSteps.add(step);
                        keptVisits.add(starts.size() - 1);
                    } else if (takenInStep[item] != step) {
                        revisits[item]++;
                    }
                    takenInStep[item] = step;
                }
            }
        }
        visitPeople = people.toIntArray();
        starts.add(kept.size());
        items = kept.toIntArray();
        steps = keptSteps.toIntArray();
        visits = keptVisits.toIntArray();
        visitStarts = starts.toIntArray();
        visitMinutes = minutes.toIntArray();
        ofItem =
                new SparseRows(itemCount, IntStream.rangeClosed(0, items.length).toArray(), items).transpose();
        census = new Census(crew, ofItem);
        stepCount = step;
    }

    int itemCount() {
        return ofItem.rowCount();
    }

    /** Whether nearly all of them are. */
    boolean arePurchases(Crew crew) {
        return crew.sum(bought.cardinality()) >= 0.8 * Math.max(1, crew.sum(items.length));
    }

    /** Passes on the places of the item's occurrences that are in its sample. */
    void forSample(int item, IntConsumer action) {
        census.forSample(item, entry -> action.accept(ofItem.columns()[entry]));
    }
}
