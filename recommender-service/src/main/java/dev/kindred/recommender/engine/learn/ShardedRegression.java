package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.MatrixShare;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.recommender.engine.shard.Regrouping;
import dev.kindred.recommender.engine.shard.RowExchange;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;

/**
 * A {@link GraphJob} across a crew, with the same result. Without room for the whole matrix, each member holds its users' items
 * and its items' fans. For a block of its items it fetches their fans' rows, to find the neighbours, and then as many of the
 * neighbours' fans as are sampled.
 */
@Internal
public final class ShardedRegression {
    /** The most entries that a block fetches. Each fetch also takes time for every user and item, so more of those raise it. */
    private static final int BLOCK_ENTRIES = 4 << 20;

    private static final int BLOCK_ENTRIES_PER_ROW = 4;

    private final Crew crew;
    private final Ranges items;
    private final GraphJob.Penalty penalty;
    private final int first;
    private final int budget;

    /** By the users' shuffled numbers. */
    private final int[] lengths;

    private final SparseRows fans;
    private final Interactions.Weights weights;
    private final RowExchange userRows;
    private final RowExchange itemRows;

    ShardedRegression(
            Crew crew, Ranges items, SparseRows own, GraphJob.Penalty penalty, IntUnaryOperator budgetOfTaken) {
        this.crew = crew;
        this.items = items;
        this.penalty = penalty;
        first = items.from(crew.self());
        Ranges users = crew.number(own.rowCount());
        int firstUser = users.from(crew.self());
        int[] order = Interactions.shuffledOrder(users.end());
        int[] unshuffled = crew.concat(own.rowLengths());
        lengths = Arrays.stream(order).map(user -> unshuffled[user]).toArray();
        fans = fansOf(own, order, firstUser);
        weights = weigh(crew.sum(own.columnLengths()));
        budget = budgetOfTaken.applyAsInt(
                (int) Arrays.stream(weights.fanCounts()).filter(n -> n > 0).count());
        userRows = new RowExchange(
                crew,
                own,
                new RowExchange.Layout(
                        user -> users.rangeOf(order[user]),
                        user -> order[user] - firstUser,
                        (row, whole) -> own.length(row)));
        itemRows = new RowExchange(
                crew, fans, new RowExchange.Layout(items::rangeOf, item -> item - first, this::fansBelow));
    }

    /**
     * For each of this member's items, the items that predict it.
     *
     * @param done hears the share of this member's items
     */
    public static WeightedRows predictors(
            Crew crew,
            Ranges items,
            MatrixShare matrix,
            GraphJob.Penalty penalty,
            Parallel parallel,
            DoubleConsumer done)
            throws InterruptedException {
        if (!matrix.roomForAll()) {
            ShardedRegression regression = new ShardedRegression(crew, items, matrix.own(), penalty, GraphJob::budget);
            long rows = (long) regression.lengths.length + items.end();
            return regression.inBlocks(Math.max(BLOCK_ENTRIES, BLOCK_ENTRIES_PER_ROW * rows), parallel, done);
        }
        int first = items.from(crew.self());
        Interactions all = Interactions.of(crew.concat(matrix.own()), penalty.userDamping());
        int budget = GraphJob.budget(all.userItems().usedColumnCount());
        return WeightedRows.compute(first, items.to(crew.self()), items.end(), parallel, () -> {
            WeightedRows.RowSource solver = GraphJob.solver(all, budget, penalty);
            return (item, row) -> {
                done.accept((double) (item - first) / items.size(crew.self()));
                solver.fill(item, row);
            };
        });
    }

    WeightedRows inBlocks(long blockEntries, Parallel parallel, DoubleConsumer done) throws InterruptedException {
        WeightedRows rows = items.blocksOf(crew.self(), this::entriesFor, blockEntries)
                .rows(items.end(), parallel, () -> new Solver(done));
        userRows.close();
        itemRows.close();
        return rows;
    }

    private SparseRows fansOf(SparseRows own, int[] order, int firstUser) {
        int[] shuffled = new int[order.length];
        for (int place = 0; place < order.length; place++) {
            shuffled[order[place]] = place;
        }
        SparseRows flipped = own.transpose();
        SparseRows rows = new Regrouping(crew, items, flipped)
                .rows(order.length, entry -> shuffled[firstUser + flipped.columns()[entry]]);
        for (int row = 0; row < rows.rowCount(); row++) {
            Arrays.sort(rows.columns(), rows.start(row), rows.end(row));
        }
        return rows;
    }

    private Interactions.Weights weigh(int[] fanCounts) {
        float[] userWeights = Interactions.userWeights(lengths, penalty.userDamping());
        float[] masses = new float[items.end()];
        Interactions.addMasses(fans, userWeights, masses, first);
        return new Interactions.Weights(userWeights, crew.merge(masses), fanCounts);
    }

    private int fansBelow(int row, int user) {
        int found = Arrays.binarySearch(fans.columns(), fans.start(row), fans.end(row), user);
        return (found < 0 ? -found - 1 : found) - fans.start(row);
    }

    private int fansToRead(int item) {
        return Neighbourhood.fansToRead(fans, item - first, fan -> lengths[fan], budget);
    }

    private long entriesFor(int item) {
        int from = fans.start(item - first);
        int count = fansToRead(item);
        return count == 0
                ? 0
                : budget
                        + Arrays.stream(fans.columns(), from, from + count)
                                .mapToLong(fan -> lengths[fan])
                                .sum();
    }

    private final class Solver implements Ranges.RowsSource {
        private final Neighbourhood problem = new Neighbourhood(weights, budget);
        private final Ridge ridge = new Ridge();
        private final int[] wantedUsers = new int[lengths.length];
        private final int[] wantedItems = new int[items.end()];
        private final DoubleConsumer done;

        Solver(DoubleConsumer done) {
            this.done = done;
        }

        @Override
        public void fill(int from, int to, WeightedRows.Builder into) {
            done.accept((double) (from - first) / items.size(crew.self()));
            for (int item = from; item < to; item++) {
                int start = fans.start(item - first);
                Arrays.stream(fans.columns(), start, start + fansToRead(item)).forEach(fan -> wantedUsers[fan] = 1);
            }
            SparseRows ofFans = userRows.fetch(wantedUsers).links();
            wantFans(from, to);
            Interactions data =
                    new Interactions(ofFans, itemRows.fetch(wantedItems).links(), weights);
            WeightedRows neighbours = findNeighbours(data, from, to);
            wantFans(from, to);
            data = new Interactions(ofFans, itemRows.fetch(wantedItems).links(), weights);
            for (int item = from; item < to; item++) {
                problem.load(data, item, neighbours, item - from);
                ridge.addLinks(problem, penalty, into);
                into.endRow();
            }
        }

        /** Also notes how many of each neighbour's fans are wanted. */
        private WeightedRows findNeighbours(Interactions data, int from, int to) {
            WeightedRows.Builder found = new WeightedRows.Builder(items.end());
            for (int item = from; item < to; item++) {
                problem.findNeighbours(data, item);
                int sampled = problem.sampledUsers();
                for (int slot = 0; slot < problem.size; slot++) {
                    found.add(problem.items[slot], problem.overlaps[slot]);
                    want(problem.items[slot], sampled);
                }
                found.endRow();
            }
            return found.build();
        }

        private void wantFans(int from, int to) {
            for (int item = from; item < to; item++) {
                int count = fansToRead(item);
                want(item, count == 0 ? 0 : fans.columns()[fans.start(item - first) + count - 1] + 1);
            }
        }

        private void want(int item, int fansBelow) {
            wantedItems[item] = Math.max(wantedItems[item], fansBelow);
        }
    }
}
