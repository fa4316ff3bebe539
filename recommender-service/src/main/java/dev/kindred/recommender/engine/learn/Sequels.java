package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Census;
import dev.kindred.recommender.engine.shard.CountedLinks;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.shared.Internal;

/** Links each item to those that users took up soon after it. */
public final class Sequels {
    private static final int LINKS = 100;
    private static final double TARGET_DAMPING = 0.3;

    private final SparseRows userItems;
    private final char[] ages;
    private final int window;
    private final SparseRows itemUsers;
    private final Census census;
    private final int[] entries;
    private final float[] targetScales;

    private Sequels(Crew crew, SparseRows userItems, char[] ages, int window) {
        this.userItems = userItems;
        this.ages = ages;
        this.window = window;
        itemUsers = userItems.transpose();
        census = new Census(crew, itemUsers);
        entries = new int[userItems.size()];
        int[] next = itemUsers.offsets().clone();
        for (int entry = 0; entry < entries.length; entry++) {
            entries[next[userItems.columns()[entry]]++] = entry;
        }
        targetScales = new float[userItems.columnCount()];
        for (int item = 0; item < targetScales.length; item++) {
            targetScales[item] = (float) StrictMath.pow(census.count(item) + 1, -TARGET_DAMPING);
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
                0,
                userItems.columnCount(),
                userItems.columnCount(),
                parallel,
                of(Crew.alone(), userItems, ages, window).rows());
    }

    /** @param userItems this member's users */
    @Internal
    public static CountedLinks of(Crew crew, SparseRows userItems, char[] ages, int window) {
        Sequels sequels = new Sequels(crew, userItems, ages, window);
        return new CountedLinks() {
            @Override
            public Census census() {
                return sequels.census;
            }

            @Override
            public void vote(int item, Ballot ballot) {
                sequels.census.forSample(item, occurrence -> sequels.vote(occurrence, ballot));
            }

            @Override
            public void choose(int item, Tally followers, TopK best) {
                sequels.choose(item, followers, best);
            }
        };
    }

    private void vote(int occurrence, CountedLinks.Ballot ballot) {
        int entry = entries[occurrence];
        int newest = Math.max(userItems.start(itemUsers.columns()[occurrence]), entry - window);
        for (int later = newest; later < entry; later++) {
            int distance = ages[entry] - ages[later];
            if (distance > 0 && distance <= window) {
                ballot.add(userItems.columns()[later], 1 - distance / (window + 1f));
            }
        }
    }

    private void choose(int item, Tally followers, TopK best) {
        float sourceScale = census.stride(item) / (float) Math.sqrt(census.count(item) + 1);
        best.reset(LINKS);
        for (int i = 0; i < followers.size(); i++) {
            int follower = followers.index(i);
            best.offer(follower, followers.get(follower) * sourceScale * targetScales[follower]);
        }
    }
}
