package dev.kindred.recommender.recommend.rules;

import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.list.Diversifier;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.rank.RankedItems;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The fourth stage: chooses a page from the ranked items, by boosts, diversity, groups, quotas, exploration and pins. */
@Internal
public final class RuleStage {
    /** How many items are taken up for each place of a list with one for each group, since some will be variants. */
    private static final int VARIANTS = 4;

    private RuleStage() {}

    /** Keeps the pins that this row will show from the page's other rows. */
    public static Candidates takePins(Candidates candidates) {
        Inputs inputs = candidates.inputs();
        int offset = inputs.query().cursor().offset();
        for (PageRules.Pin pin : new RuleBinder(candidates).pins()) {
            if (pin.position() > offset && pin.position() <= offset + inputs.limit()) {
                candidates.taken().take(pin.item());
            }
        }
        return candidates;
    }

    public static ArrangedPage apply(RankedItems ranked, Candidates candidates) {
        Inputs inputs = candidates.inputs();
        Rules rules = inputs.rules();
        // Without rules that move items, one more than the page holds is enough to tell whether another page follows.
        int depth =
                rules.moves() ? 3 * inputs.limit() + 10 : (inputs.limit() + 1) * (rules.onePerGroup() ? VARIANTS : 1);
        boolean varied = rules.diversity() > 0 && !rules.source().isOrdered();
        ArrangedPage page = Arranger.arrange(
                ranked,
                new RuleBinder(candidates).bind(),
                varied ? variety(ranked, candidates, depth) : Arranger.Variety.NONE,
                depth + (varied ? Diversifier.WINDOW : 0));
        page.entries()
                .forEach(entry -> candidates.taken().take(entry.pick().scored().item()));
        return page;
    }

    /** Only as many as may reach the page are reordered. An item that only fills up stays behind, unless a rule may lift it. */
    private static Arranger.Variety variety(RankedItems ranked, Candidates candidates, int depth) {
        Inputs inputs = candidates.inputs();
        Recommender engine = candidates.view().recommender();
        double diversity = inputs.rules().diversity();
        return (bestFirst, boosted) -> {
            int[] head = inputs.rules().moves()
                    ? engine.diversified(bestFirst, 2 * inputs.limit(), diversity, boosted)
                    : engine.diversified(ranked.scoredAmong(bestFirst), depth, diversity, ranked::score);
            return IntStream.concat(Arrays.stream(head), Arrays.stream(bestFirst))
                    .distinct()
                    .toArray();
        };
    }
}
