package dev.kindred.recommender.engine.activity;

import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleMaps;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How many users took each item, fading by one half-life: the build's counts, and on top of them those since. */
@Internal
public final class FadedCounts implements Scores {
    private static final int FEWEST_LEADERS = 10;
    private static final int MOST_LEADERS = 50;
    private static final int ITEMS_PER_LEADER = 10;
    private static final int GAP_MINUTES = 14 * 24 * 60;

    private final PopularityRanking built;
    private final float builtLeft;

    /** What would be left of the build's counts if gaps did not count; 0 until there has been one. */
    private final float steadyLeft;

    private final Int2DoubleMap since;
    private final int[] sinceOrder;
    private final float most;
    private final float leadersFrom;
    private final double builtTotal;
    private final FadedCounts steady;

    FadedCounts(float[] counts) {
        this(
                new PopularityRanking(counts),
                IntStream.range(0, counts.length)
                        .mapToDouble(item -> counts[item])
                        .sum(),
                1,
                0,
                new Int2DoubleOpenHashMap());
    }

    private FadedCounts(
            PopularityRanking built, double builtTotal, float builtLeft, float steadyLeft, Int2DoubleMap since) {
        this.steadyLeft = steadyLeft;
        this.builtTotal = builtTotal;
        this.built = built;
        this.builtLeft = builtLeft;
        this.since = since;
        TopK order = new TopK().reset(since.size());
        since.keySet().forEach(item -> order.offer(item, count(item)));
        sinceOrder = order.sortedIndexes();
        most = Math.max(
                Math.max(Float.MIN_NORMAL, built.most() * builtLeft),
                sinceOrder.length == 0 ? 0 : count(sinceOrder[0]));
        int leaders = Math.max(FEWEST_LEADERS, Math.min(MOST_LEADERS, built.size() / ITEMS_PER_LEADER));
        TopK best = new TopK().reset(leaders);
        IntStream.of(sinceOrder).limit(leaders).forEach(item -> best.offer(item, count(item)));
        built.forFirst(
                leaders, Query.ALL_ITEMS, item -> !since.containsKey(item), item -> best.offer(item, count(item)));
        leadersFrom = best.sort() < leaders ? 0 : best.score(leaders - 1);
        steady = builtLeft >= steadyLeft ? this : new FadedCounts(built, builtTotal, steadyLeft, 0, since);
    }

    /**
     * The same, but after two weeks without events the build's counts fade only as new ones replace them. Otherwise the first
     * visitors after the import of an old log would wipe out all that a ranker knows of popularity.
     */
    public FadedCounts steady() {
        return steady;
    }

    boolean isAmongTheLeaders(int item) {
        return count(item) > 1 && count(item) >= leadersFrom;
    }

    /**
     * The counts at a later present, with more interactions.
     *
     * @param ahead those already counted that were later than the present before, and so fade less than the rest
     */
    FadedCounts plus(TimedInteractions ahead, TimedInteractions interactions, HalfLife halfLife, int before, int now) {
        float left = halfLife.fade(before, now);
        Int2DoubleOpenHashMap more = new Int2DoubleOpenHashMap(since.size());
        Int2DoubleMaps.fastForEach(since, entry -> more.put(entry.getIntKey(), entry.getDoubleValue() * left));
        for (int i = 0; i < ahead.size() && now > before; i++) {
            more.addTo(ahead.item(i), halfLife.fade(ahead.minute(i), now) - left);
        }
        for (int i = 0; i < interactions.size(); i++) {
            more.addTo(interactions.item(i), halfLife.fade(interactions.minute(i), now));
        }
        float beforeThese = now - (long) before > GAP_MINUTES ? Math.max(builtLeft, steadyLeft) : steadyLeft;
        float unreplaced =
                builtTotal == 0 ? 0 : beforeThese * (float) StrictMath.exp(-interactions.size() / builtTotal);
        // However long ago the build's data ended, its order is still better than none.
        return new FadedCounts(built, builtTotal, Math.max(builtLeft * left, 1e-12f), unreplaced, more);
    }

    private float count(int item) {
        return (item < built.size() ? built.count(item) * builtLeft : 0)
                + (since.isEmpty() ? 0 : (float) since.get(item));
    }

    /** The item's share of the leader's count. */
    @Override
    public float score(int item) {
        return count(item) / most;
    }

    @Override
    public void offerBest(TopK best, int limit, Eligibility eligible) {
        int[] few = FewItems.of(eligible);
        IntStream counted = few == null
                ? Arrays.stream(sinceOrder).filter(eligible).limit(limit)
                : Arrays.stream(few).filter(item -> since.containsKey(item) && eligible.test(item));
        counted.forEach(item -> best.offer(item, score(item)));
        built.forFirst(
                limit,
                Query.ALL_ITEMS,
                FewItems.both(item -> !since.containsKey(item), eligible),
                item -> best.offer(item, score(item)));
    }

    @Override
    public List<Scored> explain(int[] items) {
        return Arrays.stream(items)
                .mapToObj(item -> new Scored(item, 0, 0, score(item), List.of()))
                .toList();
    }

    @Override
    public List<Pick> pick(int[] items) {
        return explain(items).stream()
                .map(scored -> new Pick(scored, scored.popularity() > 0 ? Cause.TRENDING : Cause.POPULAR))
                .toList();
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeFloats(built.counts());
    }
}
