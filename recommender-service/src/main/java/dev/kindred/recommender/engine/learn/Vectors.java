package dev.kindred.recommender.engine.learn;

/**
 * Loops in the one shape that the JIT compiler of Java 17 turns into SIMD instructions: every array is read at the same
 * index, and nothing is summed across it.
 */
final class Vectors {
    /** How many vectors one pass combines, which saves loading and storing the sum for each. */
    static final int BATCH = 4;

    private Vectors() {}

    static void scale(float[] source, float factor, float[] target) {
        for (int i = 0; i < target.length; i++) {
            target[i] = source[i] * factor;
        }
    }

    static void add(float[] source, float[] sum, int from) {
        for (int i = from; i < sum.length; i++) {
            sum[i] += source[i];
        }
    }

    static void addFour(float[] a, float[] b, float[] c, float[] d, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += (a[i] + b[i]) + (c[i] + d[i]);
        }
    }

    /** Adds {@code factors[k] * rows[k]} for the four k from {@code first}, at indexes from {@code from} to {@code to}. */
    static void addMultiples(float[][] rows, float[] factors, int first, float[] sum, int from, int to) {
        float[] a = rows[first];
        float[] b = rows[first + 1];
        float[] c = rows[first + 2];
        float[] d = rows[first + 3];
        float timesA = factors[first];
        float timesB = factors[first + 1];
        float timesC = factors[first + 2];
        float timesD = factors[first + 3];
        for (int i = from; i < to; i++) {
            sum[i] += (timesA * a[i] + timesB * b[i]) + (timesC * c[i] + timesD * d[i]);
        }
    }
}
