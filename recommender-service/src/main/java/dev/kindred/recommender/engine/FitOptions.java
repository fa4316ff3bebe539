package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.learn.GraphRunner;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to build a model. Start from {@link #defaults()}.
 *
 * @param previous the last model's tuning, which is kept until the data or the pinned settings change substantially
 * @param threads has no effect on the result
 * @param runner where the per-item work runs, which has no effect on the result either
 */
public record FitOptions(
        ClassicWeights classicWeights,
        Map<Setting, Double> pinned,
        @Nullable Tuning previous,
        int threads,
        GraphRunner runner) {

    public FitOptions {
        pinned = Map.copyOf(pinned);
        pinned.forEach(Setting::check);
        if (threads < 1) {
            throw new IllegalArgumentException("a build needs at least 1 thread, not " + threads);
        }
    }

    public static FitOptions defaults() {
        return new FitOptions(
                ClassicWeights.DEFAULT, Map.of(), null, Runtime.getRuntime().availableProcessors(), GraphRunner.LOCAL);
    }

    public FitOptions withClassicWeights(ClassicWeights classicWeights) {
        return new FitOptions(classicWeights, pinned, previous, threads, runner);
    }

    public FitOptions withPinned(Map<Setting, Double> pinned) {
        return new FitOptions(classicWeights, pinned, previous, threads, runner);
    }

    public FitOptions withPrevious(@Nullable Tuning previous) {
        return new FitOptions(classicWeights, pinned, previous, threads, runner);
    }

    public FitOptions withThreads(int threads) {
        return new FitOptions(classicWeights, pinned, previous, threads, runner);
    }

    public FitOptions withRunner(GraphRunner runner) {
        return new FitOptions(classicWeights, pinned, previous, threads, runner);
    }
}
