package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.activity.HalfLife;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.shared.Internal;

/** Every source. A new one is a class and a line here; a feature then reads it, and the ranker learns what it is worth. */
@Internal
public final class Sources {
    public static final CandidateSource NEXT_AFTER_LAST =
            new GraphSource(VisitGraphs::next, ListContext::last, graphs -> Cause.TAKEN_NEXT);
    public static final CandidateSource NEXT =
            new GraphSource(VisitGraphs::next, ListContext::faded, graphs -> Cause.TAKEN_NEXT);
    public static final CandidateSource NEAR_LAST =
            new GraphSource(VisitGraphs::nearby, ListContext::last, graphs -> Cause.ALIKE_USERS);
    public static final CandidateSource NEARBY =
            new GraphSource(VisitGraphs::nearby, ListContext::faded, graphs -> Cause.ALIKE_USERS);
    public static final CandidateSource BASKET = new GraphSource(
            VisitGraphs::basket,
            ListContext::weighted,
            graphs -> graphs.basketsArePurchases() ? Cause.BOUGHT_TOGETHER : Cause.CHOSEN_TOGETHER);
    public static final CandidateSource WORDS = new TextSource(ListContext::weighted, TextSource.Precision.EXACT);
    public static final CandidateSource WORDS_OF_LAST =
            new TextSource(ListContext::last, TextSource.Precision.AS_FOUND);
    public static final CandidateSource WORDS_VIA_GRAPH = new ChainedSource(
            new TextSource(ListContext::blendLeaders, TextSource.Precision.EXACT), WORDS, Cause.SIMILAR);
    public static final CandidateSource GRAPH_VIA_WORDS = new ChainedSource(
            new GraphSource(VisitGraphs::nearby, ListContext::textLeaders, graphs -> Cause.ALIKE_USERS),
            WORDS,
            Cause.ALIKE_USERS);
    public static final CandidateSource VECTOR = new VectorSource();
    public static final CandidateSource OWN = new OwnSource();
    public static final CandidateSource NEWEST = new NewestSource();
    public static final CandidateSource TAKEN_TODAY = new TrendSource(activity -> HalfLife.DAY);

    public static final CandidateSource TAKEN_LATELY = new TrendSource(Activity::lately);

    public static final CandidateSource TAKEN_THIS_MONTH = new TrendSource(activity -> HalfLife.MONTH);

    private Sources() {}
}
