package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import java.util.Arrays;

/** Finds each item's nearest items by Jaccard similarity over genres and tags, through an inverted index. */
final class ContentSearch {
    private static final int MAX_POSTINGS = 5000;

    private ContentSearch() {}

    static SparseRows jaccard(SparseRows features, int limit, Parallel parallel) throws InterruptedException {
        SparseRows postings = features.transpose();
        int[][] nearest = new int[features.rowCount()][];
        parallel.forEachWith(nearest.length, () -> {
            Tally shared = new Tally();
            TopK best = new TopK();
            return item -> {
                shared.reset(nearest.length);
                for (int feature : features.row(item)) {
                    int from = postings.start(feature);
                    shared.addAll(postings.columns(), from, Math.min(postings.end(feature), from + MAX_POSTINGS), 1);
                }
                best.reset(limit);
                for (int i = 0; i < shared.size(); i++) {
                    int other = shared.index(i);
                    if (other != item) {
                        float both = shared.get(other);
                        best.offer(other, both / (features.length(item) + features.length(other) - both));
                    }
                }
                nearest[item] = best.sortedIndexes();
            };
        });
        SparseRows.Builder rows = new SparseRows.Builder(nearest.length);
        for (int[] row : nearest) {
            Arrays.stream(row).forEach(rows::add);
            rows.endRow();
        }
        return rows.build();
    }
}
