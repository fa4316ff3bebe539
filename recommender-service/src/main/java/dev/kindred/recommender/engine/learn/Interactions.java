package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.SparseRows;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The user-item matrix as the regressions read it. Users are shuffled, so that the start of any item's list of users
 * is a fair sample of it, and each user weighs less the more items they have.
 */
final class Interactions {
    final SparseRows userItems;
    final SparseRows itemUsers;

    /** The square of the factor by which each user's row is scaled. They average 1 over all interactions. */
    final float[] userWeights;

    /** The diagonal of the Gram matrix: the summed weights of each item's users. */
    final float[] itemMasses;

    Interactions(SparseRows rows, double userDamping) {
        userItems = shuffled(rows);
        itemUsers = userItems.transpose();
        userWeights = new float[userItems.rowCount()];
        double total = 0;
        for (int user = 0; user < userWeights.length; user++) {
            userWeights[user] = (float) StrictMath.pow(Math.max(1, userItems.length(user)), -userDamping);
            total += (double) userWeights[user] * userItems.length(user);
        }
        itemMasses = new float[itemUsers.rowCount()];
        for (int user = 0; user < userWeights.length; user++) {
            userWeights[user] *= (float) (userItems.size() / total);
            for (int entry = userItems.start(user); entry < userItems.end(user); entry++) {
                itemMasses[userItems.columns()[entry]] += userWeights[user];
            }
        }
    }

    private static SparseRows shuffled(SparseRows rows) {
        int[] order = IntArrays.shuffle(IntStream.range(0, rows.rowCount()).toArray(), new Random(0));
        int[] offsets = new int[order.length + 1];
        int[] columns = new int[rows.size()];
        for (int row = 0; row < order.length; row++) {
            System.arraycopy(rows.columns(), rows.start(order[row]), columns, offsets[row], rows.length(order[row]));
            offsets[row + 1] = offsets[row] + rows.length(order[row]);
        }
        return new SparseRows(rows.columnCount(), offsets, columns);
    }
}
