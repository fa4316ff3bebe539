package dev.kindred.recommender.engine.ranker;

import java.util.function.BiFunction;

/** Chooses a {@link WeightedHybrid}'s weights, one at a time, each from a short ladder. */
final class HybridTuning {
    private static final float[] WORDS = {0.1f, 0.25f, 0.5f, 1, 2, 4};
    private static final float[] VECTOR = {0.1f, 0.3f, 1, 3};

    /** The top rungs leave little but that one source, so the hybrid is never much worse than it. */
    private static final float[] LATELY = {0, 0.1f, 0.3f, 1, 3, 10, 100};

    private static final float[] OWN = {0.5f, 2, 6, 20, 100};
    private static final float[] THIS_VISIT = {0, 0.5f, 1.5f, 4, 12};

    private HybridTuning() {}

    static WeightedHybrid time(WeightedHybrid start, ListEvaluator trials) {
        WeightedHybrid hybrid = noWorseThanPlain(best(start, LATELY, trials, WeightedHybrid::withLately), trials);
        hybrid = best(
                hybrid,
                OWN,
                trials,
                (old, weight) -> new WeightedHybrid(
                        old.blend(), old.words(), old.vector(), old.lately(), weight, old.basket(), old.thisVisit()));
        return best(
                hybrid,
                THIS_VISIT,
                trials,
                (old, weight) -> new WeightedHybrid(
                        old.blend(), old.words(), old.vector(), old.lately(), old.own(), old.basket(), weight));
    }

    /** Leaves the weights of time where they are only if neither plain list, the blend or the best sellers, does better. */
    private static WeightedHybrid noWorseThanPlain(WeightedHybrid hybrid, ListEvaluator trials) {
        ListEvaluator.Outcome[] rungs = new ListEvaluator.Outcome[LATELY.length];
        int top = 0;
        for (int rung = 0; rung < rungs.length; rung++) {
            rungs[rung] = trials.of(hybrid.withLately(LATELY[rung]));
            top = rungs[rung].beats(rungs[top]) ? rung : top;
        }
        ListEvaluator.Outcome before = trials.of(hybrid);
        return rungs[0].beats(before) || rungs[rungs.length - 1].beats(before)
                ? hybrid.withLately(LATELY[top])
                : hybrid;
    }

    static WeightedHybrid content(WeightedHybrid start, ListEvaluator trials) {
        WeightedHybrid hybrid = best(
                start,
                VECTOR,
                trials,
                (old, weight) -> new WeightedHybrid(
                        old.blend(), old.words(), weight, old.lately(), old.own(), old.basket(), old.thisVisit()));
        return best(
                hybrid,
                WORDS,
                trials,
                (old, weight) -> new WeightedHybrid(
                        old.blend(), weight, old.vector(), old.lately(), old.own(), old.basket(), old.thisVisit()));
    }

    /** Moves only for a clear gain, so with few examples the fallback stands. */
    private static WeightedHybrid best(
            WeightedHybrid start,
            float[] ladder,
            ListEvaluator trials,
            BiFunction<WeightedHybrid, Float, WeightedHybrid> change) {
        ListEvaluator.Outcome before = trials.of(start);
        ListEvaluator.Outcome top = before;
        WeightedHybrid best = start;
        for (float weight : ladder) {
            WeightedHybrid tried = change.apply(start, weight);
            ListEvaluator.Outcome outcome = trials.of(tried);
            if (outcome.beats(top) && outcome.clearlyBeats(before)) {
                top = outcome;
                best = tried;
            }
        }
        return best;
    }
}
