package dev.kindred.recommender.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges an experiment from its users' outcomes, in a way that stays valid however often it is asked.
 *
 * <p>A usual 95% interval holds for one look that was planned; looked at daily, it sooner or later excludes zero by
 * chance. These intervals are asymptotic confidence sequences (Waudby-Smith et al. 2024): wider, at 3 to 5 standard errors,
 * and with a 5% chance of ever missing the truth. That chance is divided among the variants. The interval of a lift is
 * Fieller's, so it excludes zero exactly when the difference does, and admits that the control's value is uncertain too.
 *
 * <p>A small arm has usually not met its large orders yet, so its mean and its variance are both too low, and it would
 * lose to an equal one. No arm's variance is therefore taken to be below that of the two arms together.
 */
final class Analysis {

    private static final double ERROR_RATE = 0.05;
    private static final double SPLIT_ERROR_RATE = 0.001;

    /** The number of users at which a sequence is tightest. */
    private static final double TIGHTEST_AT = 2_000;

    /** Below these, a mean is too far from normal to be judged. */
    private static final int LEAST_USERS = 30;

    private static final int LEAST_CONVERSIONS = 10;

    /** One buyer in so many is capped, and always the largest. */
    private static final int CAPPED_ONE_IN = 100;

    /** @param outcomes those that are not 0; a rate's are all 1 */
    record Arm(double share, long users, double[] outcomes) {}

    record Lift(
            @Nullable Double estimate, double low, @Nullable Double high) {}

    /** @param value the mean that is judged, with each outcome capped */
    record Result(
            long users,
            long conversions,
            double value,
            double uncappedValue,
            @Nullable Lift lift) {}

    /** @param users those whose outcome is above the amount, and counts as that */
    record Cap(double amount, long users) {}

    /**
     * @param cap null if it lowers nobody's outcome
     * @param skewed whether the users are not divided as they should be
     */
    record Judgement(List<Result> results, @Nullable Cap cap, boolean skewed, OptionalInt winner) {}

    /** @param spread the variance of one user's outcome */
    private record Estimate(double mean, double spread, double users) {
        /** Of the mean. */
        double variance() {
            return spread / (users - 1);
        }

        Estimate noSurerThan(Estimate other) {
            return new Estimate(mean, Math.max(spread, other.spread), users);
        }
    }

    private Analysis() {}

    static Judgement judge(List<Arm> arms, int control) {
        double[] pooled = arms.stream()
                .flatMapToDouble(arm -> Arrays.stream(arm.outcomes()))
                .sorted()
                .toArray();
        double cap = pooled.length == 0
                ? 1
                : pooled[Math.max(0, pooled.length - 1 - Math.max(1, pooled.length / CAPPED_ONE_IN))];
        double typical = Arrays.stream(pooled)
                .map(outcome -> Math.min(cap, outcome))
                .average()
                .orElse(1);
        Arm base = arms.get(control);
        List<Result> results = new ArrayList<>();
        for (int variant = 0; variant < arms.size(); variant++) {
            Arm arm = arms.get(variant);
            boolean judged = variant != control
                    && Math.min(arm.users(), base.users()) >= LEAST_USERS
                    && arm.outcomes().length + base.outcomes().length >= LEAST_CONVERSIONS;
            Lift lift = judged ? compare(arm, base, cap, typical, ERROR_RATE / (arms.size() - 1)) : null;
            results.add(new Result(
                    arm.users(), arm.outcomes().length, mean(arm, cap), mean(arm, Double.POSITIVE_INFINITY), lift));
        }
        boolean skewed = isSkewed(arms);
        long capped = Arrays.stream(pooled).filter(outcome -> outcome > cap).count();
        return new Judgement(
                results,
                capped > 0 ? new Cap(cap, capped) : null,
                skewed,
                skewed ? OptionalInt.empty() : winner(results, control));
    }

    private static Lift compare(Arm arm, Arm base, double cap, double typical, double errorRate) {
        long users = arm.users() + base.users();
        double[] outcomes = DoubleStream.concat(Arrays.stream(arm.outcomes()), Arrays.stream(base.outcomes()))
                .toArray();
        Estimate both = estimate(new Arm(arm.share() + base.share(), users, outcomes), cap, typical);
        return lift(
                mean(arm, cap),
                mean(base, cap),
                estimate(arm, cap, typical).noSurerThan(both),
                estimate(base, cap, typical).noSurerThan(both),
                width(users, errorRate));
    }

    /** The best of those that beat the control, or the control if it beats them all. */
    private static OptionalInt winner(List<Result> results, int control) {
        OptionalInt better = IntStream.range(0, results.size())
                .filter(variant -> Optional.ofNullable(results.get(variant).lift())
                        .filter(lift -> lift.low() > 0)
                        .isPresent())
                .reduce((first, second) ->
                        results.get(second).value() > results.get(first).value() ? second : first);
        boolean allWorse = IntStream.range(0, results.size())
                .filter(variant -> variant != control)
                .allMatch(variant -> Optional.ofNullable(results.get(variant).lift())
                        .map(Lift::high)
                        .filter(high -> high < 0)
                        .isPresent());
        return allWorse ? OptionalInt.of(control) : better;
    }

    private static boolean isSkewed(List<Arm> arms) {
        long users = arms.stream().mapToLong(Arm::users).sum();
        return users >= LEAST_USERS
                && arms.stream()
                        .anyMatch(arm -> Math.abs(arm.users() - users * arm.share())
                                > width(users, SPLIT_ERROR_RATE / (arms.size() - 1))
                                        * Math.sqrt(users * arm.share() * (1 - arm.share())));
    }

    private static double mean(Arm arm, double cap) {
        return Arrays.stream(arm.outcomes())
                        .map(outcome -> Math.min(cap, outcome))
                        .sum()
                / Math.max(1, arm.users());
    }

    /** With one more user who converted and one who did not, so that a variant where all did alike is not taken as certain. */
    private static Estimate estimate(Arm arm, double cap, double typical) {
        double users = arm.users() + 2.0;
        double mean = (mean(arm, cap) * arm.users() + typical) / users;
        double squares = Arrays.stream(arm.outcomes())
                        .map(outcome -> Math.pow(Math.min(cap, outcome), 2))
                        .sum()
                + typical * typical;
        return new Estimate(mean, squares / users - mean * mean, users);
    }

    /** The ratios r for which the variant less r times the control is within so many standard errors of 0. */
    private static Lift lift(double value, double baseValue, Estimate arm, Estimate base, double width) {
        double a = base.mean() * base.mean() - width * width * base.variance();
        double b = arm.mean() * base.mean();
        double c = arm.mean() * arm.mean() - width * width * arm.variance();
        double root = Math.sqrt(Math.max(0, b * b - a * c));
        return new Lift(
                baseValue > 0 ? value / baseValue - 1 : null,
                Math.max(0, c / (b + root)) - 1,
                a > 0 ? (b + root) / a - 1 : null);
    }

    /** In standard errors. */
    private static double width(long users, double errorRate) {
        double mixing = users * (-2 * Math.log(errorRate) + Math.log(1 - 2 * Math.log(errorRate))) / TIGHTEST_AT;
        return Math.sqrt(2 * (1 + 1 / mixing) * Math.log(Math.sqrt(1 + mixing) / errorRate));
    }
}
