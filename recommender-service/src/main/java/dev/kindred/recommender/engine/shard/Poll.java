package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Learns {@link CountedLinks} across a crew. An item's member collects the votes from all, a block of items at a time.
 * Votes travel one by one, because sums of each member's own would be rounded differently for each size of crew.
 */
@Internal
public final class Poll {
    /** Each casts some dozens of votes. */
    private static final int OCCURRENCES_PER_BLOCK = 20_000;

    private Poll() {}

    /** The rows of this member's items. */
    public static WeightedRows of(Crew crew, Ranges items, CountedLinks links, Parallel parallel)
            throws InterruptedException {
        Census census = links.census();
        Crew.Desk<int[], SparseRows> desk = crew.open(Form.INTS, Form.ROWS, block -> votes(links, block[0], block[1]));
        Ranges blocks =
                items.blocksOf(crew.self(), item -> census.count(item) / census.stride(item), OCCURRENCES_PER_BLOCK);
        WeightedRows rows = blocks.rows(census.itemCount(), parallel, () -> {
            Tally sums = new Tally();
            TopK best = new TopK();
            return (from, to, into) -> {
                List<SparseRows> votes = IntStream.range(0, crew.size())
                        .mapToObj(member -> desk.ask(member, new int[] {from, to}))
                        .toList();
                for (int item = from; item < to; item++) {
                    sums.reset(census.itemCount());
                    for (SparseRows some : votes) {
                        count(some, item - from, sums);
                    }
                    links.choose(item, sums, best);
                    into.addSorted(best);
                    into.endRow();
                }
            };
        });
        desk.close();
        return rows;
    }

    private static SparseRows votes(CountedLinks links, int from, int to) {
        Votes votes = new Votes(links.census().itemCount());
        for (int item = from; item < to; item++) {
            links.vote(item, votes);
            votes.endRow();
        }
        return votes.rows.build();
    }

    private static void count(SparseRows votes, int row, Tally sums) {
        float weight = 0;
        for (int entry = votes.start(row); entry < votes.end(row); entry++) {
            int value = votes.columns()[entry];
            if (value < 0) {
                weight = -Float.intBitsToFloat(value);
            } else {
                sums.add(value, weight);
            }
        }
    }

    /** A row holds the items that were voted for, and before each run of one weight the bits of its negation. */
    private static final class Votes implements CountedLinks.Ballot {
        private final SparseRows.Builder rows;
        private float last;

        Votes(int itemCount) {
            rows = new SparseRows.Builder(itemCount);
        }

        @Override
        public void add(int item, float weight) {
            if (weight != last) {
                rows.add(Float.floatToRawIntBits(-weight));
                last = weight;
            }
            rows.add(item);
        }

        void endRow() {
            rows.endRow();
            last = 0;
        }
    }
}
