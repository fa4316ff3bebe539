package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.learn.Links;
import dev.kindred.recommender.engine.math.WeightedRows;

/** Links between items, strongest first in each row, and the factor that makes them comparable to another graph's. */
record ItemGraph(WeightedRows rows, float scale) {
    static ItemGraph of(WeightedRows rows) {
        return new ItemGraph(rows, 1 / Links.typicalStrength(rows));
    }

    static ItemGraph empty(int itemCount) {
        return of(WeightedRows.empty(itemCount));
    }

    ItemGraph times(double weight) {
        return new ItemGraph(rows, (float) (scale * weight));
    }

    boolean counts() {
        return scale > 0 && rows.links().size() > 0;
    }
}
