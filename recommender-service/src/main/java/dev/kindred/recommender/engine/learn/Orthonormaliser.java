package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** Makes the columns of a tall matrix orthonormal in place, by Cholesky QR: each column depends only on earlier ones. */
final class Orthonormaliser {
    /** Fixed, so that sums are taken in the same order whatever the number of threads. */
    private static final int SLICES = 16;

    private static final int ROWS_PER_BLOCK = 16;

    /** Added to the diagonal, relatively, so that columns that depend on others fade instead of failing. */
    private static final double FIRST_SHIFT = 1e-6;

    private static final int SHIFT_GROWTH = 10;

    private static final Form<float[][]> GRAM = new Form<>(
            (rows, out) -> {
                out.writeInt(rows.length);
                for (float[] row : rows) {
                    out.writeFloats(row);
                }
            },
            in -> {
                float[][] rows = new float[in.readInt()][];
                for (int row = 0; row < rows.length; row++) {
                    rows[row] = in.readFloats();
                }
                return rows;
            });

    private Orthonormaliser() {}

    static int sliceOf(int row) {
        return row / ROWS_PER_BLOCK % SLICES;
    }

    /** The members of the crew take the slices in turn, and each needs only the rows of its own. */
    static void apply(Crew crew, float[][] matrix, int width, Parallel parallel) throws InterruptedException {
        IntPredicate own = slice -> slice % crew.size() == crew.self();
        float[][][] partialGrams = new float[SLICES][][];
        parallel.forEach(SLICES, slice -> {
            if (own.test(slice)) {
                partialGrams[slice] = gram(matrix, width, slice);
            }
        });
        Crew.Desk<int[], float[][]> grams = crew.open(Form.INTS, GRAM, slice -> partialGrams[slice[0]]);
        float[][] inverse = inverseFactor(slice -> grams.ask(slice % crew.size(), new int[] {slice}), width);
        grams.close();
        parallel.forEachWith((matrix.length + ROWS_PER_BLOCK - 1) / ROWS_PER_BLOCK, () -> {
            float[][] products = new float[ROWS_PER_BLOCK][width];
            return block -> {
                if (own.test(block % SLICES)) {
                    multiply(matrix, block * ROWS_PER_BLOCK, inverse, products);
                }
            };
        });
    }

    /** The lower triangle of the Gram matrix of every {@value #SLICES}th block of rows. */
    private static float[][] gram(float[][] matrix, int width, int slice) {
        float[][] gram = new float[width][width];
        float[][] block = new float[ROWS_PER_BLOCK][];
        float[] factors = new float[ROWS_PER_BLOCK];
        float[] zeros = new float[width];
        for (int first = slice * ROWS_PER_BLOCK; first < matrix.length; first += SLICES * ROWS_PER_BLOCK) {
            for (int row = 0; row < ROWS_PER_BLOCK; row++) {
                block[row] = first + row < matrix.length ? matrix[first + row] : zeros;
            }
            for (int column = 0; column < width; column++) {
                for (int row = 0; row < ROWS_PER_BLOCK; row++) {
                    factors[row] = block[row][column];
                }
                for (int row = 0; row < ROWS_PER_BLOCK; row += Vectors.BATCH) {
                    Vectors.addMultiples(block, factors, row, gram[column], 0, column + 1);
                }
            }
        }
        return gram;
    }

    /** The inverse of the upper triangular R for which the Gram matrix is R'R. */
    private static float[][] inverseFactor(IntFunction<float[][]> partialGrams, int width) {
        DMatrixRMaj gram = new DMatrixRMaj(width, width);
        for (int slice = 0; slice < SLICES; slice++) {
            float[][] partial = partialGrams.apply(slice);
            for (int row = 0; row < width; row++) {
                for (int column = 0; column <= row; column++) {
                    gram.add(row, column, partial[row][column]);
                    gram.set(column, row, gram.get(row, column));
                }
            }
        }
        DMatrixRMaj lower = cholesky(gram);
        TriangularSolver_DDRM.invertLower(lower.data, width);
        float[][] inverse = new float[width][width];
        for (int row = 0; row < width; row++) {
            for (int column = row; column < width; column++) {
                inverse[row][column] = (float) lower.get(column, row);
            }
        }
        return inverse;
    }

    private static DMatrixRMaj cholesky(DMatrixRMaj gram) {
        for (double shift = FIRST_SHIFT; shift < SHIFT_GROWTH; shift *= SHIFT_GROWTH) {
            DMatrixRMaj shifted = gram.copy();
            for (int i = 0; i < gram.numRows; i++) {
                shifted.add(i, i, shift * gram.get(i, i) + Float.MIN_NORMAL);
            }
            CholeskyDecomposition_F64<DMatrixRMaj> factors = DecompositionFactory_DDRM.chol(true);
            if (factors.decompose(shifted)) {
                return factors.getT(null);
            }
        }
        throw new IllegalStateException("a Gram matrix is not positive definite even with its diagonal doubled");
    }

    private static void multiply(float[][] matrix, int first, float[][] inverse, float[][] products) {
        int rows = Math.min(ROWS_PER_BLOCK, matrix.length - first);
        int width = inverse.length;
        for (int column = 0; column < width; column += Vectors.BATCH) {
            for (int row = 0; row < rows; row++) {
                Vectors.addMultiples(inverse, matrix[first + row], column, products[row], column, width);
            }
        }
        for (int row = 0; row < rows; row++) {
            System.arraycopy(products[row], 0, matrix[first + row], 0, width);
            Arrays.fill(products[row], 0);
        }
    }
}
