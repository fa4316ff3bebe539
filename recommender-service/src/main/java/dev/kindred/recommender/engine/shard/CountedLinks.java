package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.util.function.Supplier;

/** An item graph in which each occurrence of an item votes for others, and the item's links follow from the sums. */
@Internal
public interface CountedLinks {
    /** Takes votes, each of a weight above 0. */
    interface Ballot {
        void add(int item, float weight);
    }

    Census census();

    /** Casts the votes of this member's users. */
    void vote(int item, Ballot ballot);

    /** Resets {@code best}, and offers it the item's links. */
    void choose(int item, Tally sums, TopK best);

    /** For a build that holds all users itself. A crew has a {@link Poll}. */
    default Supplier<WeightedRows.RowSource> rows() {
        return () -> {
            Tally sums = new Tally();
            TopK best = new TopK();
            Ballot ballot = sums::add;
            return (item, row) -> {
                sums.reset(census().itemCount());
                vote(item, ballot);
                choose(item, sums, best);
                row.addSorted(best);
            };
        };
    }
}
