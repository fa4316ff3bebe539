package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.shared.Internal;
import java.util.Arrays;

/** Each item's mean opinion, with negative ones as 0, relative to the mean over all feedback. */
@Internal
public final class Approval {
    /** An item's mean starts from this many average opinions. */
    private static final int PRIOR = 5;

    private Approval() {}

    /** @param own this member's users */
    public static float[] of(Crew crew, TrainingData own) {
        SparseRows userItems = own.userItems();
        long[] ownSums = new long[own.itemCount()];
        for (int entry = 0; entry < userItems.size(); entry++) {
            ownSums[userItems.columns()[entry]] += Math.max(0, own.opinions()[entry]);
        }
        long[] sums = crew.sum(ownSums);
        int[] counts = crew.sum(userItems.columnLengths());
        double mean = (double) Math.max(1, Arrays.stream(sums).sum()) / Math.max(1, crew.sum(userItems.size()));
        float[] approval = new float[sums.length];
        for (int item = 0; item < approval.length; item++) {
            approval[item] = (float) ((sums[item] / mean + PRIOR) / (counts[item] + PRIOR));
        }
        return approval;
    }
}
