package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.classic.ClassicModel;
import dev.kindred.recommender.engine.learn.ContentSearch;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Each item's genres and tags, as a unit vector in which rare ones weigh more. */
@Internal
public final class LabelVectors {
    /** Keeps the cost of a request bounded when items carry hundreds of tags. */
    private static final int MAX_TASTE_FEATURES = 64;

    private final SparseRows all;
    private final SparseRows rarest;
    private final float[] ones;
    private final float[] squaredWeights;
    private final float[] inverseLengths;

    public LabelVectors(SparseRows all) {
        this.all = all;
        int[] frequencies = all.columnLengths();
        squaredWeights = new float[frequencies.length];
        for (int feature = 0; feature < frequencies.length; feature++) {
            double weight = StrictMath.log((all.rowCount() + 1.0) / Math.max(1, frequencies[feature]));
            squaredWeights[feature] = (float) (weight * weight);
        }
        ones = new float[frequencies.length];
        Arrays.fill(ones, 1);
        rarest = rarest(all, frequencies);
        inverseLengths = new float[all.rowCount()];
        for (int item = 0; item < inverseLengths.length; item++) {
            float squares = rarest.sharedWeight(item, item, squaredWeights);
            inverseLengths[item] = squares == 0 ? 0 : (float) (1 / Math.sqrt(squares));
        }
    }

    /** Leaves out features that only one item has, since they link it to nothing. */
    private static SparseRows rarest(SparseRows all, int[] frequencies) {
        SparseRows.Builder kept = new SparseRows.Builder(all.columnCount());
        TopK best = new TopK();
        for (int item = 0; item < all.rowCount(); item++) {
            best.reset(MAX_TASTE_FEATURES);
            for (int feature : all.row(item)) {
                if (frequencies[feature] > 1) {
                    best.offer(feature, -frequencies[feature]);
                }
            }
            Arrays.stream(best.sortedIndexes()).sorted().forEach(kept::add);
            kept.endRow();
        }
        return kept.build();
    }

    boolean linkAnything() {
        return rarest.size() > 0;
    }

    /** Each item's nearest items by Jaccard similarity; of equals, the lower index. */
    public SparseRows classicNeighbours(Parallel parallel) throws InterruptedException {
        int[] byIndex = IntStream.range(0, all.rowCount()).toArray();
        return new ContentSearch(all, ones, ContentSearch.Measure.JACCARD, byIndex)
                .nearest(ClassicModel.CONTENT_NEIGHBOURS, parallel)
                .links();
    }

    /** @param feedbackCounts how many users gave feedback on each item */
    public WeightedRows graph(int[] feedbackCounts, Parallel parallel) throws InterruptedException {
        return ContentGraph.of(this, feedbackCounts, parallel);
    }

    /** Each item's nearest items by cosine, with ties going to the item that comes first in {@code preference}. */
    WeightedRows nearestByCosine(int limit, int[] preference, Parallel parallel) throws InterruptedException {
        return new ContentSearch(rarest, squaredWeights, ContentSearch.Measure.COSINE, preference)
                .nearest(limit, parallel);
    }

    /** A row for each feature, of the items that have it; empty for a feature of more than {@code limit} items. */
    SparseRows holders(int limit) {
        int[] frequencies = rarest.columnLengths();
        return rarest.filter(entry -> frequencies[rarest.columns()[entry]] <= limit)
                .transpose();
    }

    /** Empties the tally, to hold a taste: a weighted sum of items' vectors. */
    Tally newTaste(Tally tally) {
        return tally.reset(all.columnCount());
    }

    void addToTaste(int item, float weight, Tally taste) {
        for (int entry = rarest.start(item); entry < rarest.end(item); entry++) {
            int feature = rarest.columns()[entry];
            taste.add(feature, weight * inverseLengths[item] * squaredWeights[feature]);
        }
    }

    /** The weighted sum of the cosines between this item and those of the taste. */
    float match(int item, Tally taste) {
        float sum = 0;
        for (int entry = rarest.start(item); entry < rarest.end(item); entry++) {
            sum += taste.get(rarest.columns()[entry]);
        }
        return sum * inverseLengths[item];
    }

    /** The same where all labels count alike, since one rare tag in common does not make a pan a shoe. */
    public float overlap(int item, int other) {
        if (Math.max(item, other) >= all.rowCount()) {
            return 0;
        }
        float shared = rarest.sharedWeight(item, other, ones);
        return shared == 0 ? 0 : shared / (float) Math.sqrt(rarest.length(item) * rarest.length(other));
    }

    public IntToDoubleFunction cosinesWith(int item) {
        return other -> rarest.sharedWeight(item, other, squaredWeights) * inverseLengths[item] * inverseLengths[other];
    }
}
