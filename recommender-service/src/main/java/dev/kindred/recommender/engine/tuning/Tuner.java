package dev.kindred.recommender.engine.tuning;

import dev.kindred.recommender.engine.Evaluation;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Holdout;
import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.Tuning;
import dev.kindred.recommender.engine.Validation;
import dev.kindred.recommender.engine.blend.Learner;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Scorer;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Chooses the tuned profile's settings, by climbing each setting's ladder of values in turn on a validation split. A
 * move is made only if it helps by more than the noise among users, so with little data the fallbacks stand.
 */
@Internal
public final class Tuner {
    private static final int MIN_USERS = 50;
    private static final int REPORTED_LENGTH = 20;

    private final Learner learner;
    private final SettingsEvaluator trials;
    private final int itemCount;
    private SettingsEvaluator.Trial best;

    private Tuner(Learner learner, SettingsEvaluator trials, int itemCount, TunedSettings start)
            throws InterruptedException {
        this.learner = learner;
        this.trials = trials;
        this.itemCount = itemCount;
        best = trials.run(start);
    }

    public static Tuning choose(TrainingData data, FitOptions options) throws InterruptedException {
        Tuning previous = options.previous();
        if (previous != null && stillHolds(previous, data, options.pinned())) {
            return previous;
        }
        TunedSettings start = TunedSettings.FALLBACK.with(options.pinned());
        Set<Setting> pinned = options.pinned().keySet();
        Holdout split = ValidationSplit.of(data, new Parallel(options.threads()));
        if (split.cases().size() < MIN_USERS) {
            return new Tuning(start, pinned, data.counts(), data.traits(), null);
        }
        Learner learner = new Learner(split.training(), options);
        if (!pinned.contains(Setting.LATENT_RANK)) {
            learner.prepareRanks(Setting.LATENT_RANK.ladder());
        }
        SettingsEvaluator trials = new SettingsEvaluator(learner, split.cases(), new Parallel(options.threads()));
        Tuner tuner = new Tuner(learner, trials, data.itemCount(), start);
        Set<Trait> traits = data.traits();
        tuner.search(Arrays.stream(Setting.values())
                .filter(setting -> !pinned.contains(setting) && traits.contains(setting.needs()))
                .toList());
        return new Tuning(tuner.best.settings(), pinned, data.counts(), traits, tuner.validate(split, options));
    }

    public static boolean stillHolds(Tuning previous, TrainingData data, Map<Setting, Double> pinned) {

        return previous.validation() != null
                && previous.pinned().equals(pinned.keySet())
                && previous.settings().with(pinned).equals(previous.settings())
                && previous.traits().equals(data.traits())
                && previous.chosenOn().isNear(data.counts());
    }

    /** Cheap settings get several turns, and costly ones a single turn in between. */
    private void search(List<Setting> free) throws InterruptedException {
        climbAll(free, Setting.Cost.REWEIGHING);
        for (Setting.Cost cost : List.of(Setting.Cost.SCORING, Setting.Cost.REGRESSION)) {
            if (climbAll(free, cost)) {
                climbAll(free, Setting.Cost.REWEIGHING);
            }
        }
    }

    private boolean climbAll(List<Setting> free, Setting.Cost cost) throws InterruptedException {
        boolean moved = false;
        for (Setting setting : free) {
            if (setting.cost() == cost) {
                moved |= climb(setting, -1) || climb(setting, 1);
            }
        }
        return moved;
    }

    /**
     * Follows the ladder for as long as it rises, and moves there if the whole rise is clear. Testing each step alone would
     * stop on a gentle slope, and leave another setting to make up for it badly.
     */
    private boolean climb(Setting setting, int direction) throws InterruptedException {
        double[] ladder = setting.ladder();
        SettingsEvaluator.Trial top = best;
        int start = Arrays.binarySearch(ladder, best.settings().get(setting));
        for (int rung = start + direction; rung >= 0 && rung < ladder.length; rung += direction) {
            TunedSettings settings = best.settings().with(Map.of(setting, ladder[rung]));
            SettingsEvaluator.Trial trial =
                    setting.cost() == Setting.Cost.REWEIGHING ? trials.reweigh(best, settings) : trials.run(settings);
            if (trial.total() <= top.total()) {
                break;
            }
            top = trial;
        }
        boolean moved = top.clearlyBeats(best);
        if (moved) {
            best = top;
        }
        learner.keep(best.settings());
        return moved;
    }

    private Validation validate(Holdout split, FitOptions options) throws InterruptedException {
        Evaluation report = new Evaluation(split.cases(), itemCount, REPORTED_LENGTH, options.threads());
        return new Validation(
                split.cases().size(),
                REPORTED_LENGTH,
                report.measure(lister(learner.tuned(best.settings()), REPORTED_LENGTH)),
                report.measure(lister(learner.classic(), REPORTED_LENGTH)),
                report.measure(lister((history, scratch) -> learner.popular(), REPORTED_LENGTH)));
    }

    private Evaluation.Lister lister(Scorer scorer, int length) {
        return history -> {
            Scratch scratch = Scratch.forHistory(history, itemCount);
            Scores scores = history.likesAnything() ? scorer.score(history, scratch) : learner.popular();
            return scores.best(length, new Eligibility(Query.ALL_ITEMS, false, scratch.seen), scratch);
        };
    }
}
