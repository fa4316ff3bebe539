package dev.kindred.recommender.engine.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.shard.LocalCrew;
import dev.kindred.recommender.engine.shard.Ranges;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ShardedRegressionTest {
    private static final int USERS = 300;
    private static final int ITEMS = 400;
    private static final GraphJob.Penalty PENALTY = new GraphJob.Penalty(5, 0.5, 0.3);

    /** The budgets are so small that fans are read in part, neighbours' fans are sampled, and long rows add no candidates. */
    @Property(seed = "1", tries = 12)
    void aBlockFetchesAllThatItsRegressionsRead(
            @ForAll @IntRange(min = 50, max = 3_000) int budget,
            @ForAll @IntRange(min = 1, max = 4) int members,
            @ForAll long seed)
            throws Exception {
        Random random = new Random(seed);
        int[][] users = new int[USERS][];
        Arrays.setAll(
                users,
                user -> random.doubles(user % 25 == 0 ? 900 : random.nextInt(12))
                        .mapToInt(draw -> (int) (ITEMS * draw * draw))
                        .distinct()
                        .toArray());
        Ranges ofUsers = Ranges.even(USERS, user -> 1, members);
        Ranges items = Ranges.even(ITEMS, item -> 1 + item % 7, members);

        List<WeightedRows> parts = LocalCrew.run(
                members,
                crew -> new ShardedRegression(
                                crew,
                                items,
                                rows(users, ofUsers.from(crew.self()), ofUsers.to(crew.self())),
                                PENALTY,
                                taken -> budget)
                        .inBlocks(20L * budget, new Parallel(2), share -> {}));

        Interactions data = Interactions.of(rows(users, 0, USERS), PENALTY.userDamping());
        WeightedRows expected =
                WeightedRows.compute(0, ITEMS, ITEMS, new Parallel(1), () -> GraphJob.solver(data, budget, PENALTY));
        assertThat(expected.weights()).isNotEmpty();
        assertThat(Form.WEIGHTED_ROWS.bytesOf(WeightedRows.concat(ITEMS, parts)))
                .isEqualTo(Form.WEIGHTED_ROWS.bytesOf(expected));
    }

    private static SparseRows rows(int[][] users, int from, int to) {
        SparseRows.Builder rows = new SparseRows.Builder(ITEMS);
        for (int user = from; user < to; user++) {
            Arrays.stream(users[user]).forEach(rows::add);
            rows.endRow();
        }
        return rows.build();
    }
}
