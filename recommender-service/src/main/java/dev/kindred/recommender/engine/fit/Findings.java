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
import java.util.function.BooleanSupplier;

/** What a crew takes from the model of a sample of the users. It is small, and the next build keeps what still holds of it. */
@Internal
public record Findings(Tuning tuning, RankingModels rankingModels, Cohorts cohorts, Optional<HalfLife> interestSpan) {
    public static FittedModel fit(
            TrainingData data,
            FitOptions options,
            Optional<Findings> earlier,
            BooleanSupplier roomForRanker,
            Progress progress)
            throws InterruptedException {
        progress.at(Progress.Stage.TUNING, 0);
        FittedModel draft = FittedModel.draft(
                Sources.STANDARD,
                data,
                options.withPrevious(earlier.map(Findings::tuning).orElse(null)),
                earlier.map(Findings::rankingModels));
        if (!draft.rankingModels().owed() || !roomForRanker.getAsBoolean()) {
            return draft;
        }
        progress.at(Progress.Stage.RANKER, 0);
        return draft.completed(data, options);
    }

    public static Findings of(FittedModel model) {
        return new Findings(
                model.tuning(),
                model.rankingModels(),
                model.featureStore().cohorts(),
                model.featureStore().activity().interestSpan());
    }
}
