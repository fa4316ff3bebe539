package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.TopK;
import java.util.List;
import java.util.function.IntPredicate;

/** The scores of all items for one request. They live in the thread's scratch space, so only until its next request. */
interface Scores {
    /** Offers each eligible item that may be among the best {@code limit}, once. */
    void offerBest(TopK best, int limit, IntPredicate eligible);

    float score(int item);

    /** The signals and reasons of these items. */
    List<Scored> explain(int[] items);
}
