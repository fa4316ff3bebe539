package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.learn.Carryover;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import java.io.IOException;

/**
 * Links between items from where they stand in users' timelines. All are empty for data without times or orders.
 *
 * @param next to what users took in the steps after an item
 * @param nearby to what they took shortly before, with or after it
 * @param basket to the rest of its visit or order: roughly the chance of finding the other item there
 * @param basketsArePurchases whether nearly all of those visits were orders
 */
@Internal
public record VisitGraphs(
        WeightedRows next,
        WeightedRows nearby,
        WeightedRows basket,
        boolean basketsArePurchases,
        Takings takings,
        Browsing browsing) {
    public static VisitGraphs of(Timelines timelines, int itemCount, int now, Parallel parallel)
            throws InterruptedException {
        Occurrences occurrences = new Occurrences(Crew.alone(), timelines, itemCount);
        return new VisitGraphs(
                WeightedRows.compute(
                        0,
                        itemCount,
                        itemCount,
                        parallel,
                        StepLinks.next(occurrences).rows()),
                WeightedRows.compute(
                        0,
                        itemCount,
                        itemCount,
                        parallel,
                        StepLinks.nearby(occurrences).rows()),
                WeightedRows.compute(0, itemCount, itemCount, parallel, new BasketLinks(occurrences, now).rows()),
                occurrences.arePurchases(Crew.alone()),
                Takings.of(occurrences),
                Browsing.of(Crew.alone(), occurrences));
    }

    VisitGraphs updated(Occurrences occurrences, int now, Carryover carryover, Parallel parallel)
            throws InterruptedException {
        return new VisitGraphs(
                carryover.refreshed(next, StepLinks.next(occurrences).rows(), parallel),
                carryover.refreshed(nearby, StepLinks.nearby(occurrences).rows(), parallel),
                carryover.refreshed(basket, new BasketLinks(occurrences, now).rows(), parallel),
                occurrences.arePurchases(Crew.alone()),
                Takings.of(occurrences),
                Browsing.of(Crew.alone(), occurrences));
    }

    public void writeTo(BinaryWriter out) throws IOException {
        next.writeTo(out);
        nearby.writeTo(out);
        basket.writeTo(out);
        out.writeInt(basketsArePurchases ? 1 : 0);
        takings.writeTo(out);
        browsing.writeTo(out);
    }

    public static VisitGraphs readFrom(BinaryReader in) throws IOException {
        return new VisitGraphs(
                WeightedRows.readFrom(in),
                WeightedRows.readFrom(in),
                WeightedRows.readFrom(in),
                in.readInt() != 0,
                Takings.readFrom(in),
                Browsing.readFrom(in));
    }
}
