package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.WeightedRows;

/** Solves a neighbourhood's ridge regression by conjugate gradients, preconditioned by the diagonal. */
final class Ridge {
    private static final int MAX_STEPS = 12;
    private static final float TOLERANCE = 1e-4f;

    private final float[] weights = new float[Neighbourhood.MAX_SIZE];
    private final float[] penalties = new float[Neighbourhood.MAX_SIZE];
    private final float[] residual = new float[Neighbourhood.MAX_SIZE];
    private final float[] scaled = new float[Neighbourhood.MAX_SIZE];
    private final float[] direction = new float[Neighbourhood.MAX_SIZE];
    private final float[] product = new float[Neighbourhood.MAX_SIZE];

    /** Without negative links, a like never counts against an item, and lists lose nothing by it. */
    void addLinks(Neighbourhood problem, GraphJob.Penalty penalty, WeightedRows.Builder row) {
        solve(problem, (float) penalty.constant(), (float) penalty.share());
        for (int slot = 0; slot < problem.size; slot++) {
            if (weights[slot] > 0) {
                row.add(problem.items[slot], weights[slot]);
            }
        }
    }

    /** Each neighbour's penalty is {@code constant + share * its mass}. The result is valid until the next call. */
    float[] solve(Neighbourhood problem, float constant, float share) {
        int size = problem.size;
        for (int i = 0; i < size; i++) {
            penalties[i] = constant + share * problem.masses[i];
            residual[i] = problem.overlaps[i];
            weights[i] = 0;
            direction[i] = 0;
        }
        float error = precondition(problem);
        float goal = error * TOLERANCE;
        float momentum = 0;
        for (int step = 0; step < MAX_STEPS && error > goal; step++) {
            for (int i = 0; i < size; i++) {
                direction[i] = scaled[i] + momentum * direction[i];
            }
            advance(problem, error);
            float remaining = precondition(problem);
            momentum = remaining / error;
            error = remaining;
        }
        return weights;
    }

    private void advance(Neighbourhood problem, float error) {
        problem.multiply(direction, product);
        float curvature = 0;
        for (int i = 0; i < problem.size; i++) {
            product[i] += penalties[i] * direction[i];
            curvature += product[i] * direction[i];
        }
        float stride = error / curvature;
        for (int i = 0; i < problem.size; i++) {
            weights[i] += stride * direction[i];
            residual[i] -= stride * product[i];
        }
    }

    private float precondition(Neighbourhood problem) {
        float error = 0;
        for (int i = 0; i < problem.size; i++) {
            scaled[i] = residual[i] / (problem.masses[i] + penalties[i]);
            error += scaled[i] * residual[i];
        }
        return error;
    }
}
