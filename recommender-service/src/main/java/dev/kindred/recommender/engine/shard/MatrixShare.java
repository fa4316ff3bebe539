package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.shared.Internal;

/**
 * One member's rows of the user-item matrix.
 *
 * @param roomForAll whether every member has heap to spare for a copy of all rows. A step that would fetch the same rows
 *     dozens of times then fetches each once, and gives the same result
 */
@Internal
public record MatrixShare(SparseRows own, boolean roomForAll) {}
