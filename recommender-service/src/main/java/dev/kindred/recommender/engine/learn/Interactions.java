package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.SparseRows;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The user-item matrix as the regressions read it. Users are shuffled, so that the start of any item's list of users
 * is a fair sample of it, and each user weighs less the more items they have. In a crew, the two matrices hold only
 * what one block of items reads.
 */
record Interactions(SparseRows userItems, SparseRows itemUsers, Weights weights) {
    /**
     * What is known of the whole matrix.
     *
     * @param users the square of the factor by which each user's row is scaled. They average 1 over all interactions
     * @param masses the diagonal of the Gram matrix: the summed weights of each item's users
     */
    record Weights(float[] users, float[] masses, int[] fanCounts) {}

    static Interactions of(SparseRows rows, double userDamping) {
        SparseRows userItems = shuffled(rows);
        SparseRows itemUsers = userItems.transpose();
        float[] userWeights = userWeights(userItems.rowLengths(), userDamping);
        float[] masses = new float[itemUsers.rowCount()];
        addMasses(itemUsers, userWeights, masses, 0);
        return new Interactions(userItems, itemUsers, new Weights(userWeights, masses, itemUsers.rowLengths()));
    }

    static float[] userWeights(int[] lengths, double userDamping) {
        float[] weights = new float[lengths.length];
        double total = 0;
        for (int user = 0; user < weights.length; user++) {
            weights[user] = (float) StrictMath.pow(Math.max(1, lengths[user]), -userDamping);
            total += (double) weights[user] * lengths[user];
        }
        Vectors.scale(weights, (float) (Arrays.stream(lengths).asLongStream().sum() / total), weights);
        return weights;
    }

    /** @param fans a row for each item from {@code firstItem} on */
    static void addMasses(SparseRows fans, float[] userWeights, float[] masses, int firstItem) {
        for (int row = 0; row < fans.rowCount(); row++) {
            for (int entry = fans.start(row); entry < fans.end(row); entry++) {
                masses[firstItem + row] += userWeights[fans.columns()[entry]];
            }
        }
    }

    /** The user in each place. */
    static int[] shuffledOrder(int users) {
        return IntArrays.shuffle(IntStream.range(0, users).toArray(), new Random(0));
    }

    private static SparseRows shuffled(SparseRows rows) {
        int[] order = shuffledOrder(rows.rowCount());
        int[] offsets = new int[order.length + 1];
        int[] columns = new int[rows.size()];
        for (int row = 0; row < order.length; row++) {
            System.arraycopy(rows.columns(), rows.start(order[row]), columns, offsets[row], rows.length(order[row]));
            offsets[row + 1] = offsets[row] + rows.length(order[row]);
        }
        return new SparseRows(rows.columnCount(), offsets, columns);
    }
}
