package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds each item's nearest items by genres and tags, without comparing all pairs. Items with the same features form a
 * group that is searched once, through an inverted index, from its rarest feature on, and only until the rest can bring
 * no nearer group. The search is exact unless that takes more than its budget; then the commonest features are read in
 * part, and the best finds are measured again.
 */
public final class ContentSearch {
    private static final int TOTAL_BUDGET = 500_000_000;
    private static final int MIN_BUDGET = 3000;
    private static final int SHORTLIST_FACTOR = 3;

    private final Measure measure;
    private final float[] featureWeights;
    private final int[] preference;
    private final int[] groupOfItem;
    private final SparseRows groupFeatures;
    private final SparseRows groupMembers;
    private final SparseRows featureGroups;
    private final float[] masses;

    /** A similarity, from the summed weights of the shared features and of each side's own. */
    public interface Measure {
        Measure JACCARD = (shared, first, second) -> shared / (first + second - shared);
        Measure COSINE = (shared, first, second) -> shared / (float) Math.sqrt(first * second);

        float of(float shared, float first, float second);
    }

    /** @param preference all items, in the order in which they win ties */
    public ContentSearch(SparseRows features, float[] featureWeights, Measure measure, int[] preference) {
        this.measure = measure;
        this.featureWeights = featureWeights;
        this.preference = preference;
        groupOfItem = new int[features.rowCount()];
        Map<IntList, Integer> groups = new HashMap<>();
        SparseRows.Builder distinct = new SparseRows.Builder(features.columnCount());
        for (int item : preference) {
            groupOfItem[item] = groups.computeIfAbsent(IntArrayList.wrap(features.row(item)), row -> {
                row.forEach(distinct::add);
                distinct.endRow();
                return groups.size();
            });
        }
        groupFeatures = distinct.build();
        featureGroups = groupFeatures.transpose();
        int[] groupOfPlace =
                Arrays.stream(preference).map(item -> groupOfItem[item]).toArray();
        groupMembers = new SparseRows(
                        groups.size(),
                        IntStream.rangeClosed(0, preference.length).toArray(),
                        groupOfPlace)
                .transpose();
        masses = new float[groups.size()];
        for (int group = 0; group < masses.length; group++) {
            masses[group] = sharedWeight(group, group);
        }
    }

    /** A row for each item, of up to {@code limit} other items that share a feature with it, nearest first. */
    public WeightedRows nearest(int limit, Parallel parallel) throws InterruptedException {
        // One more than asked for, since an item is among the nearest to its own group.
        WeightedRows byGroup = WeightedRows.compute(0, masses.length, preference.length, parallel, () -> {
            Tally shared = new Tally();
            TopK groups = new TopK();
            TopK places = new TopK();
            return (group, row) -> row.addSorted(nearestPlaces(group, limit + 1, shared, groups, places));
        });
        return WeightedRows.compute(0, preference.length, preference.length, parallel, () -> (item, row) -> {
            SparseRows found = byGroup.links();
            int added = 0;
            for (int entry = found.start(groupOfItem[item]); entry < found.end(groupOfItem[item]); entry++) {
                int other = preference[found.columns()[entry]];
                if (other != item && added++ < limit) {
                    row.add(other, byGroup.weights()[entry]);
                }
            }
        });
    }

    /** The nearest items, each named by its place in the order of preference. */
    private TopK nearestPlaces(int group, int limit, Tally shared, TopK groups, TopK places) {
        boolean exact = tallyShared(group, limit, shared);
        groups.reset(exact ? limit : limit * SHORTLIST_FACTOR);
        for (int i = 0; i < shared.size(); i++) {
            int other = shared.index(i);
            groups.offer(other, measure.of(shared.get(other), masses[group], masses[other]));
        }
        places.reset(limit);
        int count = groups.cut();
        for (int position = 0; position < count; position++) {
            int other = groups.index(position);
            float similarity = exact
                    ? groups.score(position)
                    : measure.of(sharedWeight(group, other), masses[group], masses[other]);
            int first = groupMembers.start(other);
            for (int member = first; member < Math.min(groupMembers.end(other), first + limit); member++) {
                places.offer(groupMembers.columns()[member], similarity);
            }
        }
        return places;
    }

    /** Returns whether all that the groups found share with this one was counted. */
    private boolean tallyShared(int group, int limit, Tally shared) {
        shared.reset(masses.length);
        int[] rarestFirst = groupFeatures.row(group);
        IntArrays.mergeSort(
                rarestFirst, (left, right) -> Integer.compare(featureGroups.length(left), featureGroups.length(right)));
        int budget = Math.max(MIN_BUDGET, TOTAL_BUDGET / masses.length);
        boolean exact = true;
        for (int i = 0; i < rarestFirst.length; i++) {
            int feature = rarestFirst[i];
            if (exact
                    && featureGroups.length(feature) > shared.size()
                    && isSettled(group, rarestFirst, i, limit, shared)) {
                addToFound(rarestFirst, i, shared);
                return true;
            }
            int count = Math.min(featureGroups.length(feature), budget / (rarestFirst.length - i));
            // A partial read is centred on the group itself, so that all groups are found equally often.
            int own = Arrays.binarySearch(
                    featureGroups.columns(), featureGroups.start(feature), featureGroups.end(feature), group);
            int from = Math.max(
                    featureGroups.start(feature), Math.min(own - count / 2, featureGroups.end(feature) - count));
            shared.addAll(featureGroups.columns(), from, from + count, featureWeights[feature]);
            exact &= count == featureGroups.length(feature);
            budget -= count;
        }
        return exact;
    }

    /** Whether enough groups are nearer already than any can be that shares only the features from this position on. */
    private boolean isSettled(int group, int[] features, int from, int limit, Tally shared) {
        float rest = 0;
        for (int i = from; i < features.length; i++) {
            rest += featureWeights[features[i]];
        }
        float bound = measure.of(rest, masses[group], rest);
        int nearer = 0;
        for (int i = 0; i < shared.size() && nearer < limit; i++) {
            int other = shared.index(i);
            float all = shared.get(other) + weightAmong(other, features, from);
            nearer += measure.of(all, masses[group], masses[other]) > bound ? groupMembers.length(other) : 0;
        }
        return nearer >= limit;
    }

    private void addToFound(int[] features, int from, Tally shared) {
        for (int i = 0; i < shared.size(); i++) {
            shared.add(shared.index(i), weightAmong(shared.index(i), features, from));
        }
    }

    /** The weight of those features, from this position on, that the group has. */
    private float weightAmong(int group, int[] features, int from) {
        float weight = 0;
        for (int i = from; i < features.length; i++) {
            int found = Arrays.binarySearch(
                    groupFeatures.columns(), groupFeatures.start(group), groupFeatures.end(group), features[i]);
            weight += found >= 0 ? featureWeights[features[i]] : 0;
        }
        return weight;
    }

    private float sharedWeight(int first, int second) {
        return groupFeatures.sharedWeight(first, second, featureWeights);
    }
}
