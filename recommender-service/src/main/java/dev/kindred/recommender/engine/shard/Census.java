package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.shared.Internal;
import java.util.function.IntConsumer;

/** How often each item occurs among all users. Of a popular item an even sample is read, the same however users are divided. */
@Internal
public final class Census {
    private static final int MAX_READ = 2_000;

    private final SparseRows own;
    private final int[] totals;
    private final int[] earlier;

    /** @param own a row for each item, of its occurrences among this member's users */
    public Census(Crew crew, SparseRows own) {
        this.own = own;
        int[] counts = own.rowLengths();
        totals = new int[counts.length];
        earlier = new int[counts.length];
        Crew.Desk<int[], int[]> desk = crew.open(Form.INTS, Form.INTS, nothing -> counts);
        for (int member = 0; member < crew.size(); member++) {
            int[] theirs = desk.ask(member, new int[0]);
            for (int item = 0; item < totals.length; item++) {
                totals[item] += theirs[item];
                earlier[item] += member < crew.self() ? theirs[item] : 0;
            }
        }
        desk.close();
    }

    public int itemCount() {
        return totals.length;
    }

    public int count(int item) {
        return totals[item];
    }

    /** How many occurrences each one of the sample stands for. */
    public int stride(int item) {
        return totals[item] / MAX_READ + 1;
    }

    /** Passes on the entries of the item's own row that are in the sample. */
    public void forSample(int item, IntConsumer action) {
        int stride = stride(item);
        for (int entry = own.start(item) + Math.floorMod(-earlier[item], stride);
                entry < own.end(item);
                entry += stride) {
            action.accept(entry);
        }
    }
}
