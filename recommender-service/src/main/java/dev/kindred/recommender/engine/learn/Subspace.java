package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.shard.Crew;
import java.util.Arrays;
import java.util.Objects;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * An orthonormal basis that leans towards the top singular vectors of the degree-normalised user-item matrix: the
 * low-pass filter of GF-CF (Shen et al. 2021). It comes from a few steps of subspace iteration on random vectors. That
 * is far from converged, and ranks as well as the exact vectors do. The first k columns are the basis of rank k.
 */
public final class Subspace {
    static final int STEPS = 4;
    private static final int PANEL = 64;
    private static final int ENTRIES_AHEAD = 256;

    /** Reading ahead saves up to a third of a step with 500,000 items. With 40,000, which stay in the cache, it costs a fifth. */
    static final int ITEMS_TO_READ_AHEAD = 1 << 17;

    /** Below this mean eigenvalue, two steps in a row would push the lesser directions out of a float's precision. */
    private static final double FLAT_SPECTRUM = 0.04;

    /** Passes on all users' rows in their order, some at a time. */
    interface Users {
        void forEach(Consumer<SparseRows> action);
    }

    private final Users users;
    private final float[] itemScales;
    private final Queue<float[][]> sparePanels = new ConcurrentLinkedQueue<>();

    Subspace(Users users, int[] degrees) {
        this.users = users;
        itemScales = new float[degrees.length];
        for (int item = 0; item < degrees.length; item++) {
            itemScales[item] = (float) (1 / Math.sqrt(degrees[item]));
        }
    }

    /** A row of {@code rank} numbers for each item. Those without a user cost nothing, and share one row of zeros. */
    public static float[][] of(SparseRows userItems, int rank, Parallel parallel) throws InterruptedException {
        int[] degrees = userItems.columnLengths();
        int[] taken = taken(degrees);
        float[][] rows = ofTaken(
                taken.length == degrees.length ? userItems : renumbered(userItems, taken), taken, rank, parallel);
        float[][] basis = new float[degrees.length][];
        Arrays.fill(basis, new float[rank]);
        for (int row = 0; row < taken.length; row++) {
            basis[taken[row]] = rows[row];
        }
        return basis;
    }

    static int[] taken(int[] degrees) {
        return IntStream.range(0, degrees.length)
                .filter(item -> degrees[item] > 0)
                .toArray();
    }

    static SparseRows renumbered(SparseRows userItems, int[] taken) {
        int[] places = new int[userItems.columnCount()];
        for (int place = 0; place < taken.length; place++) {
            places[taken[place]] = place;
        }
        int[] columns = new int[userItems.size()];
        Arrays.setAll(columns, entry -> places[userItems.columns()[entry]]);
        return new SparseRows(taken.length, userItems.offsets(), columns);
    }

    private static float[][] ofTaken(SparseRows userItems, int[] seeds, int rank, Parallel parallel)
            throws InterruptedException {
        if (rank == 0 || seeds.length == 0) {
            return new float[seeds.length][rank];
        }
        float[][] basis = new float[seeds.length][];
        parallel.forEach(basis.length, item -> basis[item] = randomRow(rank, seeds[item]));
        Subspace subspace = new Subspace(action -> action.accept(userItems), userItems.columnLengths());
        int stepsInARow = subspace.stepsInARow();
        int width = Math.min(rank, PANEL);
        for (int step = 0; step < STEPS; step += stepsInARow) {
            parallel.forEach(
                    rank / width,
                    task -> subspace.iterate(
                            width,
                            stepsInARow,
                            panel -> copy(basis, task * width, panel, width, width),
                            panel -> copy(panel, width, basis, task * width, width)));
            Orthonormaliser.apply(Crew.alone(), basis, rank, parallel);
        }
        return basis;
    }

    private static void copy(float[][] source, int from, float[][] target, int to, int width) {
        for (int row = 0; row < source.length; row++) {
            System.arraycopy(source[row], from, target[row], to, width);
        }
    }

    static float[] randomRow(int rank, int item) {
        SplittableRandom random = new SplittableRandom(item);
        float[] row = new float[rank];
        for (int column = 0; column < rank; column++) {
            row[column] = (float) random.nextInt() / Integer.MAX_VALUE;
        }
        return row;
    }

    /** Between two orthonormalisations. */
    int stepsInARow() {
        double[] trace = {0};
        int[] userCount = {0};
        users.forEach(userItems -> {
            userCount[0] += userItems.rowCount();
            for (int user = 0; user < userItems.rowCount(); user++) {
                for (int entry = userItems.start(user); entry < userItems.end(user); entry++) {
                    float scale = itemScales[userItems.columns()[entry]];
                    trace[0] += scale * scale / userItems.length(user);
                }
            }
        });
        double meanEigenvalue = trace[0] / Math.min(userCount[0], itemScales.length);
        return meanEigenvalue >= FLAT_SPECTRUM ? 2 : 1;
    }

    /**
     * Works on a panel of columns, copied out so that it is compact in the cache. No matrix of users is needed. The first
     * half of an item's row is read and the second takes the product, so that one miss of the cache finds both.
     *
     * @param width the same in every call
     * @param fill puts the columns into the second half of the panel's rows, and {@code drain} takes them from there
     */
    void iterate(int width, int steps, Consumer<float[][]> fill, Consumer<float[][]> drain) {
        float[][] panel =
                Objects.requireNonNullElseGet(sparePanels.poll(), () -> new float[itemScales.length][2 * width]);
        fill.accept(panel);
        for (int step = 0; step < steps; step++) {
            for (int item = 0; item < panel.length; item++) {
                float[] row = panel[item];
                Vectors.scale(row, step == 0 ? itemScales[item] : itemScales[item] * itemScales[item], row);
                System.arraycopy(row, width, row, 0, width);
                Arrays.fill(row, width, row.length, 0);
            }
            users.forEach(userItems -> spread(userItems, panel, width));
        }
        for (int item = 0; item < panel.length; item++) {
            Vectors.scale(panel[item], itemScales[item], panel[item]);
        }
        drain.accept(panel);
        sparePanels.add(panel);
    }

    /** Gives each item the sum, over its users, of the mean of that user's items. */
    private static void spread(SparseRows userItems, float[][] panel, int width) {
        int[] items = userItems.columns();
        float[] sum = new float[width];
        float[] mean = new float[2 * width];
        int fetched = panel.length < ITEMS_TO_READ_AHEAD ? items.length : 0;
        for (int user = 0; user < userItems.rowCount(); user++) {
            int end = userItems.end(user);
            if (end > fetched) {
                int from = fetched;
                fetched = Math.min(items.length, end + ENTRIES_AHEAD);
                // The sum is cleared before it is read, but storing to it keeps the compiler from dropping the reads.
                sum[0] = prefetch(panel, items, from, fetched);
            }
            Arrays.fill(sum, 0);
            int entry = userItems.start(user);
            for (; entry + Vectors.BATCH <= end; entry += Vectors.BATCH) {
                Vectors.addFour(
                        panel[items[entry]],
                        panel[items[entry + 1]],
                        panel[items[entry + 2]],
                        panel[items[entry + 3]],
                        sum);
            }
            for (; entry < end; entry++) {
                Vectors.add(panel[items[entry]], sum, 0);
            }
            Vectors.scale(sum, 1f / Math.max(1, userItems.length(user)), sum);
            System.arraycopy(sum, 0, mean, width, width);
            for (entry = userItems.start(user); entry < end; entry++) {
                Vectors.add(mean, panel[items[entry]], width);
            }
        }
    }

    /** Reads from each quarter of the rows about to be used, so that the misses of the cache overlap instead of queueing. */
    private static int prefetch(float[][] panel, int[] items, int from, int to) {
        int quarter = panel[0].length / 4;
        int any = 0;
        for (int entry = from; entry < to; entry++) {
            float[] row = panel[items[entry]];
            any += Float.floatToRawIntBits(
                    row[quarter - 1] + row[2 * quarter - 1] + row[3 * quarter - 1] + row[4 * quarter - 1]);
        }
        return any;
    }
}
