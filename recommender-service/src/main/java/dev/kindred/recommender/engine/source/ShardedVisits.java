package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Joined;
import dev.kindred.recommender.engine.shard.Poll;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.recommender.engine.shard.Regrouping;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;

/**
 * {@link VisitGraphs} across a crew, with the same result.
 *
 * @param graphs the rows of this member's items, in the order in which they are stored
 * @param rest what is stored after them
 */
@Internal
public record ShardedVisits(List<WeightedRows> graphs, Section rest) {
    /** @param timelines of this member's users */
    public static ShardedVisits of(Crew crew, Ranges items, Timelines timelines, int now, Parallel parallel)
            throws InterruptedException {
        Occurrences own = new Occurrences(crew, timelines, items.end());
        boolean purchases = own.arePurchases(crew);
        return new ShardedVisits(
                List.of(
                        Poll.of(crew, items, StepLinks.next(own), parallel),
                        Poll.of(crew, items, StepLinks.nearby(own), parallel),
                        Poll.of(crew, items, new BasketLinks(own, now), parallel)),
                Section.of(
                        out -> out.writeInt(purchases ? 1 : 0),
                        takings(crew, items, own, timelines.userCount()),
                        Browsing.of(crew, own).joined(crew)));
    }

    /** Each member's visits, steps and people are numbered on from those of the member before. */
    private static Section takings(Crew crew, Ranges items, Occurrences own, int userCount) {
        Ranges visits = crew.number(own.visitPeople.length);
        int firstVisit = visits.from(crew.self());
        int firstUser = crew.number(userCount).from(crew.self());
        int firstStep = Arrays.stream(crew.concat(new int[] {own.stepCount}), 0, crew.self())
                .sum();
        int[] places = own.ofItem.columns();
        Regrouping regrouping = new Regrouping(crew, items, own.ofItem);
        byte[] bought = bytesOf(regrouping.rows(0, entry -> own.bought.get(places[entry]) ? 1 : 0));
        SparseRows visitsOfItems = regrouping.rows(visits.end(), entry -> firstVisit + own.visits[places[entry]]);
        SparseRows steps = regrouping.rows(0, entry -> firstStep + own.steps[places[entry]]);
        int[] people = Arrays.stream(own.visitPeople)
                .map(person -> firstUser + person + (person < userCount ? 0 : firstVisit))
                .toArray();
        return Section.of(
                Joined.of(crew, visitsOfItems),
                Joined.of(crew, steps.columns()),
                Joined.of(crew, bought),
                Joined.of(crew, people));
    }

    private static byte[] bytesOf(SparseRows values) {
        byte[] bytes = new byte[values.size()];
        for (int entry = 0; entry < bytes.length; entry++) {
            bytes[entry] = (byte) values.columns()[entry];
        }
        return bytes;
    }
}
