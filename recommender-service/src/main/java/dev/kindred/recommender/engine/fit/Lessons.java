package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Tuning;
import dev.kindred.recommender.engine.activity.HalfLife;
import dev.kindred.recommender.engine.cohort.Cohorts;
import dev.kindred.recommender.engine.ranker.RankingModels;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.shared.Internal;
import java.util.Optional;

/** What a crew takes from the model of a sample of the users. It is small, and the next build keeps what still holds of it. */
@Internal
public record Lessons(Tuning tuning, RankingModels rankingModels, Cohorts cohorts, Optional<HalfLife> interestSpan) {
    /** @param withRanker whether there is room to learn one */
    public static FittedModel fit(
            TrainingData data, FitOptions options, Optional<Lessons> earlier, boolean withRanker, Progress progress)
            throws InterruptedException {
        progress.at(Progress.Stage.TUNING, 0);
        FittedModel draft = FittedModel.draft(
                Sources.STANDARD,
                data,
                options.withPrevious(earlier.map(Lessons::tuning).orElse(null)),
                earlier.map(Lessons::rankingModels));
        if (!withRanker || !draft.rankingModels().owed()) {
            return draft;
        }
        progress.at(Progress.Stage.RANKER, 0);
        return draft.with(
                RankingModels.learn(data, draft.featureStore(), draft.tuning().settings(), options));
    }

    public static Lessons of(FittedModel model) {
        return new Lessons(
                model.tuning(),
                model.rankingModels(),
                model.featureStore().cohorts(),
                model.featureStore().activity().interestSpan());
    }
}
