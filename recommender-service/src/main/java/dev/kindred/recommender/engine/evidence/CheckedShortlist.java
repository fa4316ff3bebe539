package dev.kindred.recommender.engine.evidence;

import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.function.IntPredicate;

/** A shortlist over one history's scores, whose causes are held against the data. */
@Internal
public record CheckedShortlist(Scores scores, Eligibility eligible, Evidence evidence) implements Shortlist {

    @Override
    public int[] best(int limit) {
        return scores.best(limit, eligible, evidence.scratch());
    }

    @Override
    public int[] reach(int limit, IntPredicate wanted) {
        return scores.reach(
                limit,
                new Eligibility(FewItems.both(wanted, eligible.allowed()), eligible.includeSeen(), eligible.seen()),
                evidence.scratch());
    }

    @Override
    public void include(int[] items) {
        scores.include(items);
    }

    @Override
    public float score(int item) {
        return scores.score(item);
    }

    @Override
    public List<Pick> pick(int[] items) {
        return evidence.checked(scores.pick(items));
    }

    /** The best items that do not just fill the list, among the first so many. */
    public List<Pick> supported(int depth) {
        return pick(best(depth)).stream().filter(evidence::supports).toList();
    }
}
