package dev.kindred.recommender.recommend.rank;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.evidence.CheckedShortlist;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.RejectedItems;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.SearchCandidates;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The third stage: has the engine score the candidates. It gives items and scores, and works out only those that are asked for. */
@Internal
public final class Ranker {
    /** How long a list is cached if it follows what others do. */
    private static final long TRENDING_MILLIS = 3_000;

    /** How far down a list that must not be filled up is searched for entries with support. */
    private static final int LEAST_DEPTH = 100;

    private static final int DEPTH_PER_PLACE = 3;

    private final Candidates candidates;
    private final Rules rules;
    private final CatalogView view;
    private final Recommender engine;

    public Ranker(Candidates candidates) {
        this.candidates = candidates;
        this.rules = candidates.inputs().rules();
        this.view = candidates.view();
        this.engine = view.recommender();
    }

    public RankedItems rank() {
        if (rules.source() == Source.TRENDING) {
            view.footprint().expireAt(candidates.inputs().now().toEpochMilli() + TRENDING_MILLIS);
        }
        return switch (rules.source()) {
            case FOR_YOU -> rules.restrictions().scope() == Rules.Scope.NAMED ? named() : scored(Intent.FOR_USER);
            case SEARCH -> searched(candidates.search().orElseThrow());
            case SIMILAR -> scored(Intent.SIMILAR);
            case TOGETHER -> scored(Intent.TOGETHER);
            case POPULAR -> scored(Intent.POPULAR);
            case TRENDING -> scored(Intent.TRENDING);
            case AGAIN -> own(Intent.AGAIN);
            case RECENT -> own(Intent.RECENT);
            case LATEST ->
                ordered((limit, allowed) -> Arrays.stream(view.catalog().latest(limit, allowed))
                        .mapToObj(item -> Pick.unscored(item, Cause.NEW))
                        .toList());
        };
    }

    /** What matches is never topped up. */
    private RankedItems searched(SearchCandidates search) {
        return search.hits()
                .map(hits ->
                        new RankedItems(new SearchShortlist(hits, search.open(), candidates), lowest -> Stream.empty()))
                .orElseGet(() -> scored(Intent.FOR_USER));
    }

    /** The list is topped up with what the user has rejected, and with the arrivals that the engine cannot score. */
    private RankedItems scored(Intent intent) {
        Rules.Restrictions restrictions = rules.restrictions();
        boolean listsSeen = intent == Intent.FOR_USER
                && (restrictions.scope() == Rules.Scope.ALL
                        || rules.source() == Source.SEARCH
                        || restrictions.excludeEvents().isPresent());
        boolean rejectedLast = listsSeen && (engine.putsRejectedLast(rules.profile()) || rules.moves());
        RejectedItems rejected = new RejectedItems(rejectedLast ? candidates.seed() : History.EMPTY);
        IntPredicate eligible = candidates.eligible();
        IntPredicate open = rejectedLast ? eligible.and(item -> !rejected.contains(item)) : eligible;
        CheckedShortlist scores =
                engine.shortlist(intent, candidates.seed(), new Query(rules.profile(), 1, open, listsSeen, 0));
        if (restrictions.demands().contains(Rules.Demand.SUPPORT)) {
            int depth =
                    Math.max(LEAST_DEPTH, DEPTH_PER_PLACE * candidates.inputs().limit());
            return new RankedItems(new FixedShortlist(scores.supported(depth)), lowest -> Stream.empty());
        }
        return new RankedItems(scores, lowest -> fillers(rejected, lowest));
    }

    /** Without rules, a negative score marks what was rejected. A boost would multiply that, so with rules it only comes last. */
    private Stream<Pick> fillers(RejectedItems rejected, double lowest) {
        IntPredicate eligible = candidates.eligible();
        IntStream arrivals = view.catalog().arrivalsAmong(eligible).filter(item -> !rejected.contains(item));
        History seed = candidates.seed();
        IntStream last = IntStream.range(0, rules.moves() ? seed.size() : 0)
                .map(seed::item)
                .filter(rejected::contains)
                .filter(eligible);
        Stream<Pick> unscored = IntStream.concat(arrivals, last).mapToObj(item -> Pick.unscored(item, Cause.POPULAR));
        return rules.moves() ? unscored : Stream.concat(rejected.below(lowest, eligible), unscored);
    }

    private RankedItems own(Intent intent) {
        return ordered((limit, allowed) ->
                engine.pick(intent, candidates.seed(), new Query(rules.profile(), limit, allowed, true, 0)));
    }

    /** Of those that the query names, the ones that are on offer and can be scored. */
    private RankedItems named() {
        int[] items = Arrays.stream(view.catalog()
                        .indexesBelow(
                                engine.scorable(rules.profile()),
                                candidates.inputs().query().itemIds()))
                .filter(item -> item != IdTable.ABSENT && candidates.eligible().test(item))
                .distinct()
                .toArray();
        List<Pick> picks = engine.pickAmong(candidates.seed(), items, rules.profile());
        return ordered((limit, allowed) -> picks);
    }

    private RankedItems ordered(BiFunction<Integer, IntPredicate, List<Pick>> lister) {
        return new RankedItems(new OrderedShortlist(lister, candidates.eligible()), lowest -> Stream.empty());
    }
}
