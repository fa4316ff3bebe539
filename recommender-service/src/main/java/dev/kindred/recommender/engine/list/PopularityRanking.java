package dev.kindred.recommender.engine.list;

import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** Items in a fixed order, each with a share from 0 to 1 of the leader's count: the popular list. */
@Internal
public final class PopularityRanking implements Scores {
    private final float[] counts;
    private final float[] shares;
    private final int[] order;

    public PopularityRanking(float[] counts) {
        this.counts = counts;
        float max = Float.MIN_NORMAL;
        for (float count : counts) {
            max = Math.max(max, count);
        }
        shares = new float[counts.length];
        TopK all = new TopK().reset(counts.length);
        for (int item = 0; item < counts.length; item++) {
            shares[item] = counts[item] / max;
            all.offer(item, shares[item]);
        }
        order = all.sortedIndexes();
    }

    public static PopularityRanking byFans(SparseRows likedItems) {
        int[] fans = likedItems.columnLengths();
        float[] counts = new float[fans.length];
        for (int item = 0; item < counts.length; item++) {
            counts[item] = fans[item];
        }
        return new PopularityRanking(counts);
    }

    public int size() {
        return counts.length;
    }

    public float[] counts() {
        return counts;
    }

    /** The leader's count. */
    public float most() {
        return order.length == 0 ? 0 : counts[order[0]];
    }

    public float count(int item) {
        return counts[item];
    }

    /** Passes on the first {@code limit} items that are eligible, stopping early at one that is not worth a look. */
    public void forFirst(int limit, IntPredicate worthALook, IntPredicate eligible, IntConsumer action) {
        int[] few = FewItems.of(eligible);
        int[] walked = few == null ? order : inOrder(few, limit, eligible);
        int found = 0;
        for (int position = 0;
                position < walked.length && found < limit && worthALook.test(walked[position]);
                position++) {
            if (few != null || eligible.test(walked[position])) {
                action.accept(walked[position]);
                found++;
            }
        }
    }

    private int[] inOrder(int[] items, int limit, IntPredicate eligible) {
        TopK first = new TopK().reset(Math.min(limit, items.length));
        for (int item : items) {
            if (item < shares.length && shares[item] >= first.floor() && eligible.test(item)) {
                first.offer(item, shares[item]);
            }
        }
        return first.sortedIndexes();
    }

    @Override
    public void offerBest(TopK best, int limit, Eligibility eligible) {
        forFirst(limit, Query.ALL_ITEMS, eligible, item -> best.offer(item, shares[item]));
    }

    @Override
    public float score(int item) {
        return item < shares.length ? shares[item] : 0;
    }

    @Override
    public List<Scored> explain(int[] items) {
        List<Scored> results = new ArrayList<>(items.length);
        for (int item : items) {
            results.add(new Scored(item, 0, 0, score(item), List.of()));
        }
        return results;
    }
}
