package dev.kindred.recommender.engine;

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
    float likeness(int first, int second) {
        return Math.max(
                tuned.features.cosine(first, second), tuned.parts.embeddings().cosine(first, second));
    }
}
