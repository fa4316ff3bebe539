package dev.kindred.recommender.engine.cohort;

import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.text.Terms;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the items of the genres and tags that a user chose. */
@Internal
public final class Interests {

    private final long[] labels;
    private final Long2IntMap numbers = new Long2IntOpenHashMap();
    private final SparseRows features;
    private final SparseRows holders;
    private final PopularityRanking popular;

    /** @param labels the hash of each feature's name */
    public Interests(long[] labels, SparseRows features, PopularityRanking popular) {
        this.labels = labels;
        this.features = features;
        this.popular = popular;
        for (int number = 0; number < labels.length; number++) {
            numbers.put(labels[number], number);
        }
        holders = features.transpose();
        for (int label = 0; label < holders.rowCount(); label++) {
            IntArrays.mergeSort(holders.columns(), holders.start(label), holders.end(label), this::mostTakenFirst);
        }
    }

    /** The numbers of those names that the catalogue has. */
    public int[] named(List<String> names) {
        return names.isEmpty()
                ? new int[0]
                : names.stream()
                        .mapToInt(name -> numbers.getOrDefault(Terms.ofLabel(name.strip()), -1))
                        .filter(label -> label >= 0 && holders.length(label) > 0)
                        .distinct()
                        .toArray();
    }

    /**
     * 0 for an item that has none of the labels, and otherwise from a half to 1. It is measured against each label's own
     * best seller, so that a small genre gets its turn beside a large one.
     */
    public float match(int item, int[] chosen) {
        float best = 0;
        for (int i = 0; i < chosen.length && item < features.rowCount(); i++) {
            if (has(item, chosen[i])) {
                float most = popular.count(holders.columns()[holders.start(chosen[i])]);
                best = Math.max(best, (1 + popular.count(item) / Math.max(1, most)) / 2);
            }
        }
        return best;
    }

    /** Passes on the most taken eligible items of each label. */
    public void forBest(int[] chosen, int limit, IntPredicate eligible, IntConsumer action) {
        int[] few = FewItems.of(eligible);
        for (int label : chosen) {
            IntStream ordered = few == null
                    ? Arrays.stream(holders.columns(), holders.start(label), holders.end(label))
                    : holdersAmong(few, label);
            ordered.filter(eligible).limit(limit).forEach(action);
        }
    }

    private IntStream holdersAmong(int[] items, int label) {
        int[] some = Arrays.stream(items)
                .filter(item -> item < features.rowCount() && has(item, label))
                .toArray();
        IntArrays.mergeSort(some, this::mostTakenFirst);
        return Arrays.stream(some);
    }

    private boolean has(int item, int label) {
        return Arrays.binarySearch(features.columns(), features.start(item), features.end(item), label) >= 0;
    }

    private int mostTakenFirst(int left, int right) {
        return Float.compare(popular.count(right), popular.count(left));
    }

    public long[] labels() {
        return labels;
    }
}
