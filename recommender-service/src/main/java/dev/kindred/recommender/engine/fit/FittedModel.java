package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Tuning;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.activity.HalfLife;
import dev.kindred.recommender.engine.blend.Learner;
import dev.kindred.recommender.engine.classic.ClassicModel;
import dev.kindred.recommender.engine.cohort.Cohorts;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.engine.evidence.Evidence;
import dev.kindred.recommender.engine.evidence.PairCounts;
import dev.kindred.recommender.engine.learn.Carryover;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.profile.ClassicProfile;
import dev.kindred.recommender.engine.profile.RankingProfile;
import dev.kindred.recommender.engine.profile.TunedProfile;
import dev.kindred.recommender.engine.ranker.RankingModels;
import dev.kindred.recommender.engine.ranker.Substitutes;
import dev.kindred.recommender.engine.ranker.WordWorth;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.FirstList;
import dev.kindred.recommender.engine.source.SharedFansSource;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.recommender.engine.tuning.Tuner;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/** Everything that a build produces. */
@Internal
public record FittedModel(
        TrainingData data,
        Tuning tuning,
        ClassicModel classic,
        FeatureStore featureStore,
        RankingModels rankingModels,
        Drift drift,
        Substitutes substitutes,
        PairCounts pairCounts) {
    /** Works out what follows from the rest. */
    FittedModel(
            TrainingData data,
            Tuning tuning,
            ClassicModel classic,
            FeatureStore featureStore,
            RankingModels rankingModels,
            Drift drift) {
        this(
                data,
                tuning,
                classic,
                featureStore,
                rankingModels,
                drift,
                new Substitutes(
                        new SharedFansSource(classic.audience()),
                        WordWorth.of(featureStore.descriptions().text(), classic.audience())),
                new PairCounts());
    }

    /** All but learning how to order lists, which may be owed afterwards. */
    public static FittedModel draft(
            Sources sources, TrainingData data, FitOptions options, Optional<RankingModels> previous)
            throws InterruptedException {
        Tuning tuning = Tuner.choose(data, options);
        Learner learner = new Learner(data, options);
        FeatureStore featureStore = FeatureStore.of(
                sources, data, learner.tuned(tuning.settings()), Cohorts.learn(data), new Parallel(options.threads()));
        return new FittedModel(
                data.stored(),
                tuning,
                learner.classic(),
                featureStore,
                RankingModels.draft(data, featureStore, tuning.settings(), previous),
                Drift.none(data));
    }

    /** A draft that keeps what still holds of this model. Empty if the data or the settings call for a full build. */
    public Optional<FittedModel> updated(TrainingData now, FitOptions options, int[] indexesNow)
            throws InterruptedException {
        Optional<Drift.Step> step =
                Tuner.stillHolds(tuning, now, options.pinned()) ? drift.stepTo(now, indexesNow) : Optional.empty();
        if (step.isEmpty()) {
            return Optional.empty();
        }
        Carryover carryover = step.get().carryover();
        boolean sameLabels = carryover.hasSameRows(data.features(), now.features());
        Parallel parallel = new Parallel(options.threads());
        Parallel.Pending<Activity> activity = parallel.ahead(
                () -> featureStore.activity().recounted(now.particulars().timelines(), now.itemCount()));
        Learner learner = new Learner(now, options);
        FeatureStore later = featureStore.updated(
                now,
                learner.updated(featureStore.blend().parts, tuning.settings(), carryover, sameLabels),
                activity.await(),
                carryover,
                parallel);
        return Optional.of(new FittedModel(
                now.stored(),
                tuning,
                sameLabels ? learner.classic(carryover.renumbered(classic.contentNeighbours())) : learner.classic(),
                later,
                RankingModels.draft(now, later, tuning.settings(), Optional.of(rankingModels)),
                step.get().next()));
    }

    /** With the ranker that this draft of the data owes. */
    public FittedModel completed(TrainingData drafted, FitOptions options) throws InterruptedException {
        return with(RankingModels.learn(drafted, featureStore, tuning.settings(), options));
    }

    public FittedModel with(RankingModels learned) {
        return new FittedModel(data, tuning, classic, featureStore, learned, drift, substitutes, pairCounts);
    }

    public FittedModel with(FeatureStore later) {
        return new FittedModel(data, tuning, classic, later, rankingModels, drift, substitutes, pairCounts);
    }

    public int updates() {
        return drift.updates();
    }

    public RankingProfile profile(Profile profile) {
        RankingProfile tuned = new TunedProfile(featureStore, rankingModels, substitutes);
        return switch (profile) {
            case TUNED -> tuned;
            case CLASSIC -> new ClassicProfile(classic, tuned);
        };
    }

    public Scores score(Intent intent, History history, Profile profile, boolean includeSeen, Scratch scratch) {
        if (intent == Intent.TRENDING) {
            return featureStore.activity().counts(HalfLife.WEEK);
        }
        if (intent == Intent.POPULAR) {
            // Best sellers are those of the user's peers, whatever the user's own interests.
            return FirstList.of(
                    featureStore, popular(), new UserContext(history.context().facts(), List.of()), scratch);
        }
        if (intent == Intent.TOGETHER) {
            // Another size of the same boot does not go with it.
            for (int position = 0; position < history.size(); position++) {
                int own = history.item(position);
                Arrays.stream(featureStore.descriptions().variantsOf(own))
                        .filter(item -> item != own)
                        .forEach(scratch.seen::add);
            }
        }
        if (history.likesAnything()) {
            return profile(profile).score(intent, history, includeSeen, scratch);
        }
        return intent == Intent.FOR_USER ? profile(profile).forNewcomer(history.context(), scratch) : popular();
    }

    public Evidence evidence(Intent intent, History history, Scratch scratch) {
        return new Evidence(featureStore, classic.audience(), pairCounts, intent, history, scratch);
    }

    public PopularityRanking popular() {
        return featureStore.blend().popular;
    }

    /** Items are alike if either their descriptions or their audiences are. */
    public IntToDoubleFunction likenessTo(int item) {
        if (item >= data.itemCount()) {
            return other -> 0;
        }
        IntToDoubleFunction described = featureStore.blend().features.cosinesWith(item);
        IntToDoubleFunction latent = featureStore.blend().parts.embeddings().cosinesWith(item);
        return other ->
                other >= data.itemCount() ? 0 : Math.max(described.applyAsDouble(other), latent.applyAsDouble(other));
    }
}
