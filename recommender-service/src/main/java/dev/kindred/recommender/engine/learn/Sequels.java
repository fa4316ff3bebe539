package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.util.function.Supplier;

/** Links each item to those that users took up soon after it. */
public final class Sequels {
    private static final int LINKS = 100;
    private static final int MAX_OCCURRENCES = 2000;
    private static final double TARGET_DAMPING = 0.3;

    private final SparseRows userItems;
    private final char[] ages;
    private final int window;
    private final SparseRows itemUsers;
    private final int[] entries;
    private final float[] targetScales;

    private Sequels(SparseRows userItems, char[] ages, int window) {
        this.userItems = userItems;
        this.ages = ages;
        this.window = window;
        itemUsers = userItems.transpose();
        entries = new int[userItems.size()];
        int[] next = itemUsers.offsets().clone();
        for (int entry = 0; entry < entries.length; entry++) {
            entries[next[userItems.columns()[entry]]++] = entry;
        }
        targetScales = new float[userItems.columnCount()];
        for (int item = 0; item < targetScales.length; item++) {
            targetScales[item] = (float) StrictMath.pow(itemUsers.length(item) + 1, -TARGET_DAMPING);
        }
    }

    /**
     * @param userItems each user's items, newest first
     * @param ages for each entry, its place in that order; equal for entries of the same time
     * @param window how many places later an item still counts as following
     */
    public static WeightedRows graph(SparseRows userItems, char[] ages, int window, Parallel parallel)
            throws InterruptedException {
        return WeightedRows.compute(
                0, userItems.columnCount(), userItems.columnCount(), parallel, rows(userItems, ages, window));
    }

    /** The rows of {@link #graph}, one by one. */
    @Internal
    public static Supplier<WeightedRows.RowSource> rows(SparseRows userItems, char[] ages, int window) {
        Sequels sequels = new Sequels(userItems, ages, window);
        return () -> {
            Tally followers = new Tally();
            TopK best = new TopK();
            return (item, row) -> row.addSorted(sequels.following(item, followers, best));
        };
    }

    private TopK following(int item, Tally followers, TopK best) {
        followers.reset(targetScales.length);
        int stride = itemUsers.length(item) / MAX_OCCURRENCES + 1;
        for (int occurrence = itemUsers.start(item); occurrence < itemUsers.end(item); occurrence += stride) {
            int entry = entries[occurrence];
            int newest = Math.max(userItems.start(itemUsers.columns()[occurrence]), entry - window);
            for (int later = newest; later < entry; later++) {
                int distance = ages[entry] - ages[later];
                if (distance > 0 && distance <= window) {
                    followers.add(userItems.columns()[later], 1 - distance / (window + 1f));
                }
            }
        }
        float sourceScale = stride / (float) Math.sqrt(itemUsers.length(item) + 1);
        best.reset(LINKS);
        for (int i = 0; i < followers.size(); i++) {
            int follower = followers.index(i);
            best.offer(follower, followers.get(follower) * sourceScale * targetScales[follower]);
        }
        return best;
    }
}
