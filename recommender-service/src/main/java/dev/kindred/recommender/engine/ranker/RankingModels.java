package dev.kindred.recommender.engine.ranker;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.activity.HalfLife;
import dev.kindred.recommender.engine.feature.Feature;
import dev.kindred.recommender.engine.feature.Features;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.recommender.engine.tuning.ValidationSplit;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * What was learned about ordering a user's lists. It outlives builds, until the data has changed substantially.
 *
 * @param withSeen for lists that may hold the user's own items
 * @param basis what it was learned from; absent for the fallback
 * @param owed whether it is only standing in until there has been time to learn
 */
@Internal
public record RankingModels(
        RankingModel unseen, RankingModel withSeen, NewcomerModel newcomers, Optional<Basis> basis, boolean owed) {
    /** Fewer users than this cannot tell one hybrid from another, and fewer than the next cannot teach a ranker. */
    static final int MIN_USERS = 30;

    private static final int MIN_USERS_FOR_A_RANKER = 250;

    private static final long EXAMPLE_BYTES = 8_000;
    private static final long NEWCOMER_EXAMPLES = 4_000;

    /** @param recipe the blend's settings, and the features and attributes that the data has, as text to compare */
    public record Basis(Counts counts, int minute, String recipe) {
        static Basis of(TrainingData data, FeatureStore featureStore, TunedSettings settings) {
            return new Basis(
                    data.counts(),
                    featureStore.activity().now(),
                    settings.values() + " "
                            + features(featureStore).stream().map(Feature::name).toList() + " "
                            + featureStore.cohorts().usedNames());
        }

        boolean holdsFor(Basis today) {
            return recipe.equals(today.recipe)
                    && counts.isNear(today.counts)
                    && (long) today.minute - minute < HalfLife.MONTH.minutes();
        }
    }

    /** What can serve at once: the previous build's while that holds, and otherwise a stand-in. */
    public static RankingModels draft(
            TrainingData data, FeatureStore featureStore, TunedSettings settings, Optional<RankingModels> previous) {
        Optional<RankingModels> learned = previous.filter(kept -> kept.basis.isPresent());
        Basis today = Basis.of(data, featureStore, settings);
        if (learned.isPresent() && learned.get().basis.orElseThrow().holdsFor(today)) {
            return learned.get().owing(false);
        }
        boolean learnable = TemporalSplits.of(data.particulars().timelines()).userCount() >= MIN_USERS
                || NewcomerTrials.suffice(data);
        return learned.filter(kept -> learnable)
                .orElseGet(() -> fallback(featureStore))
                .owing(learnable);
    }

    public static RankingModels fallback(FeatureStore featureStore) {
        RankingModel plain = RankingModel.of(WeightedHybrid.fallback(featureStore));
        return new RankingModels(plain, plain, NewcomerModel.fallback(featureStore), Optional.empty(), false);
    }

    private RankingModels owing(boolean learning) {
        return new RankingModels(unseen, withSeen, newcomers, basis, learning);
    }

    /** Whether a hybrid has anything to weigh in data without times, and enough users to weigh it by. */
    private static boolean isDescribed(TrainingData data, FeatureStore featureStore) {
        return data.userCount() >= MIN_USERS_FOR_A_RANKER
                && (Sources.WORDS.isAvailable(featureStore) || Sources.VECTOR.isAvailable(featureStore));
    }

    private static List<Feature> features(FeatureStore featureStore) {
        return Features.of(featureStore.sources()).stream()
                .filter(feature -> feature.isAvailable(featureStore))
                .toList();
    }

    /**
     * About the most heap that the examples add to that of a build, which {@link #learn} makes beside the drafted model. The
     * later half of them comes after its last such build, and takes room that this needed only for a while.
     *
     * @param buildBytes as estimated; over a third of that is scaffolding
     */
    public static long heapForExamples(Counts counts, boolean ordered, long buildBytes) {
        long splits = ordered ? Math.min(TemporalSplits.MAX_SPLITS, counts.interactions() / 4) : 0;
        long examples = (splits + Math.min(NEWCOMER_EXAMPLES, counts.users())) * EXAMPLE_BYTES;
        boolean twoBuilds = Replay.blendCuts(counts) == Replay.MIN_CUTS;
        return examples - (twoBuilds ? Math.min(examples / 2, buildBytes / 3) : 0);
    }

    /** Takes several times as long as a build. */
    public static RankingModels learn(
            TrainingData data, FeatureStore featureStore, TunedSettings settings, FitOptions options)
            throws InterruptedException {
        Parallel parallel = new Parallel(options.threads());
        Optional<Basis> basis = Optional.of(Basis.of(data, featureStore, settings));
        TemporalSplits splits = TemporalSplits.of(data.particulars().timelines());
        boolean plenty = splits.userCount() >= MIN_USERS_FOR_A_RANKER;
        WeightedHybrid hybrid = WeightedHybrid.fallback(featureStore);
        if (!plenty && isDescribed(data, featureStore)) {
            // What words are worth does not depend on time, so every user can help to tell, not only the few of late.
            hybrid = HybridTuning.content(
                    hybrid,
                    new ListEvaluator(Replay.atRandom(
                            data, ValidationSplit.of(data, parallel), featureStore, settings, options)));
        }
        List<Feature> features = plenty ? features(featureStore) : List.of();
        NewcomerTrials newcomers = new NewcomerTrials(data, featureStore, splits, features, parallel);
        newcomers.addHeldOut(featureStore, settings, options);
        if (splits.userCount() < MIN_USERS) {
            RankingModel plain = RankingModel.of(hybrid);
            return new RankingModels(plain, plain, newcomers.learn(plain), basis, false);
        }
        Replay.Examples examples = Replay.inTime(data, splits, featureStore, features, settings, options, newcomers);
        RankingModel unseen = RankingModel.learn(examples.unseen(), hybrid, features, parallel);
        examples.unseen().clear();
        NewcomerModel forNewcomers = newcomers.learn(unseen);
        return new RankingModels(
                unseen,
                RankingModel.learn(examples.withSeen(), unseen.hybrid(), features, parallel),
                forNewcomers,
                basis,
                false);
    }

    public RankingModel of(boolean includeSeen) {
        return includeSeen ? withSeen : unseen;
    }

    public void writeTo(BinaryWriter out) throws IOException {
        unseen.writeTo(out);
        withSeen.writeTo(out);
        newcomers.writeTo(out);
        out.writeInts(basis.map(known ->
                        new int[] {known.counts.users(), known.counts.items(), known.counts.interactions(), known.minute
                        })
                .orElse(new int[0]));
        out.writeText(basis.map(Basis::recipe).orElse(""));
        out.writeInt(owed ? 1 : 0);
    }

    public static RankingModels readFrom(BinaryReader in, Sources sources) throws IOException {
        List<Feature> known = Features.of(sources);
        RankingModel unseen = RankingModel.readFrom(in, known);
        RankingModel withSeen = RankingModel.readFrom(in, known);
        NewcomerModel newcomers = NewcomerModel.readFrom(in);
        int[] numbers = in.readInts();
        String recipe = in.readText();
        Optional<Basis> basis = numbers.length == 0
                ? Optional.empty()
                : Optional.of(new Basis(new Counts(numbers[0], numbers[1], numbers[2]), numbers[3], recipe));
        return new RankingModels(unseen, withSeen, newcomers, basis, in.readInt() != 0);
    }
}
