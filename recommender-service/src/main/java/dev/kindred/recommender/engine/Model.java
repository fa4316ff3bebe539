package dev.kindred.recommender.engine;

import java.util.function.IntToDoubleFunction;

/** Everything that a build produces. */
record Model(TrainingData data, Tuning tuning, ClassicModel classic, TunedModel tuned, Chart trending) {
    static Model fit(TrainingData data, FitOptions options) throws InterruptedException {
        Tuning tuning = Tuner.choose(data, options);
        Learner learner = new Learner(data, options);
        TunedModel tuned = learner.tuned(tuning.settings());
        return new Model(data, tuning, learner.classic(), tuned, new Chart(data.trend()));
    }

    Scores score(History history, Profile profile, Scratch scratch) {
        if (!history.likesAnything()) {
            return classic.popular();
        }
        return switch (profile) {
            case TUNED -> tuned.score(history, scratch);
            case CLASSIC -> classic.score(history, scratch);
        };
    }

    /** Items are alike if either their descriptions or their audiences are. */
    IntToDoubleFunction likenessTo(int item) {
        IntToDoubleFunction described = tuned.features.cosinesWith(item);
        IntToDoubleFunction latent = tuned.parts.embeddings().cosinesWith(item);
        return other -> Math.max(described.applyAsDouble(other), latent.applyAsDouble(other));
    }
}
