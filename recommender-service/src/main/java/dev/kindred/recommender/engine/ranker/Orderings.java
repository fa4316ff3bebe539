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
import dev.kindred.recommender.engine.source.Knowledge;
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
public record Orderings(Ordering unseen, Ordering withSeen, Optional<Basis> basis, boolean owed) {
    /** Fewer users than this cannot tell one mix from another, and fewer than the next cannot teach a ranker. */
    private static final int MIN_USERS = 30;

    private static final int MIN_USERS_FOR_A_RANKER = 250;

    private static final long EXAMPLE_BYTES = 8_000;

    /** @param recipe the blend's settings and the features that the data has, as text to compare */
    public record Basis(Counts counts, int minute, String recipe) {
        static Basis of(TrainingData data, Knowledge knowledge, TunedSettings settings) {
            return new Basis(
                    data.counts(),
                    knowledge.activity().now(),
                    settings.values() + " "
                            + features(knowledge).stream().map(Feature::name).toList());
        }

        boolean holdsFor(Basis today) {
            return recipe.equals(today.recipe)
                    && counts.isNear(today.counts)
                    && (long) today.minute - minute < HalfLife.MONTH.minutes();
        }
    }

    /** What can serve at once: the previous build's while that holds, and otherwise a stand-in. */
    public static Orderings draft(
            TrainingData data, Knowledge knowledge, TunedSettings settings, Optional<Orderings> previous) {
        Optional<Orderings> learned = previous.filter(kept -> kept.basis.isPresent());
        Basis today = Basis.of(data, knowledge, settings);
        if (learned.isPresent() && learned.get().basis.orElseThrow().holdsFor(today)) {
            return learned.get().owing(false);
        }
        boolean learnable =
                Moments.of(data.particulars().timelines()).userCount() >= MIN_USERS || isDescribed(data, knowledge);
        return learned.filter(kept -> learnable)
                .orElseGet(() -> fallback(knowledge))
                .owing(learnable);
    }

    public static Orderings fallback(Knowledge knowledge) {
        Ordering plain = Ordering.of(Mix.fallback(knowledge));
        return new Orderings(plain, plain, Optional.empty(), false);
    }

    private Orderings owing(boolean learning) {
        return new Orderings(unseen, withSeen, basis, learning);
    }

    /** Whether a mix has anything to weigh in data without times, and enough users to weigh it by. */
    private static boolean isDescribed(TrainingData data, Knowledge knowledge) {
        return data.userCount() >= MIN_USERS_FOR_A_RANKER
                && (Sources.WORDS.isAvailable(knowledge) || Sources.VECTOR.isAvailable(knowledge));
    }

    private static List<Feature> features(Knowledge knowledge) {
        return Features.ALL.stream()
                .filter(feature -> feature.isAvailable(knowledge))
                .toList();
    }

    /** About the most heap that the examples take, beside the drafted model and the second build that {@link #learn} makes. */
    public static long heapForExamples(Counts counts) {
        return Math.min(Moments.MAX_MOMENTS, counts.interactions() / 4) * EXAMPLE_BYTES;
    }

    /** Takes several times as long as a build. */
    public static Orderings learn(TrainingData data, Knowledge knowledge, TunedSettings settings, FitOptions options)
            throws InterruptedException {
        Parallel parallel = new Parallel(options.threads());
        Optional<Basis> basis = Optional.of(Basis.of(data, knowledge, settings));
        Moments moments = Moments.of(data.particulars().timelines());
        boolean plenty = moments.userCount() >= MIN_USERS_FOR_A_RANKER;
        Mix mix = Mix.fallback(knowledge);
        if (!plenty && isDescribed(data, knowledge)) {
            // What words are worth does not depend on time, so every user can help to tell, not only the few of late.
            mix = MixTuning.content(
                    mix,
                    new ListEvaluator(Replay.atRandom(data, ValidationSplit.of(data, parallel), settings, options)));
        }
        if (moments.userCount() < MIN_USERS) {
            return new Orderings(Ordering.of(mix), Ordering.of(mix), basis, false);
        }
        List<Feature> features = plenty ? features(knowledge) : List.of();
        Replay.Examples examples = Replay.inTime(data, moments, knowledge, features, settings, options);
        Ordering unseen = Ordering.learn(examples.unseen(), mix, features, parallel);
        examples.unseen().clear();
        return new Orderings(
                unseen, Ordering.learn(examples.withSeen(), unseen.mix(), features, parallel), basis, false);
    }

    public Ordering of(boolean includeSeen) {
        return includeSeen ? withSeen : unseen;
    }

    public void writeTo(BinaryWriter out) throws IOException {
        unseen.writeTo(out);
        withSeen.writeTo(out);
        out.writeInts(basis.map(known ->
                        new int[] {known.counts.users(), known.counts.items(), known.counts.interactions(), known.minute
                        })
                .orElse(new int[0]));
        out.writeText(basis.map(Basis::recipe).orElse(""));
        out.writeInt(owed ? 1 : 0);
    }

    public static Orderings readFrom(BinaryReader in) throws IOException {
        Ordering unseen = Ordering.readFrom(in);
        Ordering withSeen = Ordering.readFrom(in);
        int[] numbers = in.readInts();
        String recipe = in.readText();
        Optional<Basis> basis = numbers.length == 0
                ? Optional.empty()
                : Optional.of(new Basis(new Counts(numbers[0], numbers[1], numbers[2]), numbers[3], recipe));
        return new Orderings(unseen, withSeen, basis, in.readInt() != 0);
    }
}
