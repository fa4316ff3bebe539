package dev.kindred.recommender.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Seeded simulations of experiments that are looked at every day. */
class AnalysisTest {

    private static final int DAYS = 30;

    /** One user's outcome in a variant. */
    private interface Behaviour {
        double outcome(int variant, SplittableRandom random);
    }

    private static List<Analysis.Judgement> run(
            long seed, int variants, int usersADay, double lostInLast, Behaviour behaviour) {
        double[] shares =
                DoubleStream.generate(() -> 1.0 / variants).limit(variants).toArray();
        return run(seed, shares, DAYS, usersADay, lostInLast, behaviour);
    }

    /** The judgement of each day. */
    private static List<Analysis.Judgement> run(
            long seed, double[] shares, int days, int usersADay, double lostInLast, Behaviour behaviour) {
        int variants = shares.length;
        SplittableRandom random = new SplittableRandom(seed);
        long[] users = new long[variants];
        List<List<Double>> outcomes =
                Stream.<List<Double>>generate(ArrayList::new).limit(variants).toList();
        List<Analysis.Judgement> looks = new ArrayList<>();
        for (int day = 0; day < days; day++) {
            for (int user = 0; user < usersADay; user++) {
                int variant = draw(shares, random);
                double outcome = behaviour.outcome(variant, random);
                if (variant < variants - 1 || random.nextDouble() >= lostInLast) {
                    users[variant]++;
                    if (outcome > 0) {
                        outcomes.get(variant).add(outcome);
                    }
                }
            }
            looks.add(Analysis.judge(
                    IntStream.range(0, variants)
                            .mapToObj(variant -> new Analysis.Arm(
                                    shares[variant],
                                    users[variant],
                                    outcomes.get(variant).stream()
                                            .mapToDouble(Double::doubleValue)
                                            .toArray()))
                            .toList(),
                    0));
        }
        return looks;
    }

    private static int draw(double[] shares, SplittableRandom random) {
        int variant = 0;
        for (double rest = random.nextDouble() - shares[0]; rest >= 0 && variant < shares.length - 1; ) {
            rest -= shares[++variant];
        }
        return variant;
    }

    private static long everOf(
            int tests, IntFunction<List<Analysis.Judgement>> test, Predicate<Analysis.Judgement> claim) {
        return IntStream.range(0, tests)
                .mapToObj(test)
                .filter(looks -> looks.stream().anyMatch(claim))
                .count();
    }

    private static double converts(double rate, SplittableRandom random) {
        return random.nextDouble() < rate ? 1 : 0;
    }

    private static double spends(SplittableRandom random) {
        return converts(0.04, random) * Math.exp(3 + 1.2 * random.nextGaussian());
    }

    @Test
    void ofAThousandTestsOfEqualVariantsAtMostFivePercentEverNameAWinner() {
        Predicate<Analysis.Judgement> won = look -> look.winner().isPresent();
        long ofRates = everOf(1_000, seed -> run(seed, 2, 300, 0, (variant, random) -> converts(0.05, random)), won);
        long ofRevenue = everOf(1_000, seed -> run(seed, 2, 200, 0, (variant, random) -> spends(random)), won);
        long ofFour = everOf(1_000, seed -> run(seed, 4, 200, 0, (variant, random) -> converts(0.05, random)), won);

        System.out.printf(
                "False winners of 1,000: %d of rates, %d of revenue, %d of four variants%n",
                ofRates, ofRevenue, ofFour);
        assertThat(List.of(ofRates, ofRevenue, ofFour)).allMatch(winners -> winners <= 50);
    }

    /** 500 users a day for 40 days, of whom 2% buy in the control, for amounts with a long tail. */
    private static List<Analysis.Judgement> holdout(long seed, double controlShare, double lift) {
        return run(
                seed,
                new double[] {controlShare, 1 - controlShare},
                40,
                500,
                0,
                (variant, random) -> random.nextDouble() < 0.02 * (1 + variant * lift)
                        ? Math.exp(3 + 1.5 * random.nextGaussian())
                        : 0);
    }

    @ParameterizedTest
    @CsvSource({"0.05, 5", "0.1, 120", "0.2, 190", "0.3, 190", "0.5, 190", "0.9, 120"})
    void unevenSharesOfRevenueFlatterNeitherArmAndStillFindARealLift(double controlShare, int leastFound) {
        Predicate<Analysis.Judgement> found = look -> look.winner().orElse(0) == 1;

        long falseWinners = everOf(
                1_000,
                seed -> holdout(seed, controlShare, 0),
                look -> look.winner().isPresent());
        long ofDouble = everOf(200, seed -> holdout(seed, controlShare, 1), found);
        long ofTriple = everOf(200, seed -> holdout(seed, controlShare, 2), found);

        System.out.printf(
                "Control %.0f%%: %d false winners of 1,000; of 200, found %d doublings and %d triplings%n",
                100 * controlShare, falseWinners, ofDouble, ofTriple);
        assertThat(falseWinners).isLessThanOrEqualTo(50);
        assertThat(ofTriple).isGreaterThanOrEqualTo(leastFound);
    }

    @Test
    void aRealLiftIsFoundAndItsIntervalHoldsItAtEveryLook() {
        List<List<Analysis.Judgement>> tests = IntStream.range(0, 100)
                .mapToObj(seed ->
                        run(seed, 2, 1_000, 0, (variant, random) -> converts(variant == 0 ? 0.05 : 0.065, random)))
                .toList();

        assertThat(everOf(100, tests::get, look -> look.winner().orElse(0) == 1))
                .isGreaterThanOrEqualTo(95);
        assertThat(everOf(100, tests::get, look -> look.winner().orElse(1) == 0 || look.skewed()))
                .isZero();
        assertThat(everOf(100, tests::get, look -> {
                    Analysis.Lift lift = look.results().get(1).lift();
                    return lift != null && (lift.low() > 0.3 || (lift.high() != null && lift.high() < 0.3));
                }))
                .isLessThanOrEqualTo(5);
    }

    @Test
    void theControlWinsOverAWorseVariant() {
        assertThat(run(1, 2, 500, 0, (variant, random) -> converts(variant == 0 ? 0.1 : 0.05, random))
                        .get(DAYS - 1)
                        .winner())
                .hasValue(0);
    }

    @Test
    void aSkewedSplitWithholdsEvenAClearWinner() {
        Analysis.Judgement last = run(
                        1, 2, 1_000, 0.1, (variant, random) -> converts(variant == 0 ? 0.05 : 0.1, random))
                .get(DAYS - 1);

        assertThat(last.skewed()).isTrue();
        assertThat(last.winner()).isEmpty();
    }

    @Test
    void oneHugeOrderNeitherMakesAWinnerNorHidesOne() {
        double[] usual =
                DoubleStream.iterate(20, value -> value + 0.1).limit(200).toArray();
        double[] withHuge =
                DoubleStream.concat(Arrays.stream(usual), DoubleStream.of(5e6)).toArray();
        double[] twice =
                DoubleStream.concat(Arrays.stream(usual), Arrays.stream(usual)).toArray();

        Analysis.Judgement equal =
                Analysis.judge(List.of(new Analysis.Arm(0.5, 5_000, usual), new Analysis.Arm(0.5, 5_000, withHuge)), 0);
        Analysis.Judgement better =
                Analysis.judge(List.of(new Analysis.Arm(0.5, 5_000, withHuge), new Analysis.Arm(0.5, 5_000, twice)), 0);

        assertThat(equal.winner()).isEmpty();
        assertThat(equal.results().get(1).lift().estimate()).isBetween(0.0, 0.02);
        assertThat(better.winner()).hasValue(1);
    }

    @Test
    void aCapIsReportedBesideThePlainMeanAndOnlyWhereItLowersSomeone() {
        Analysis.Arm small = new Analysis.Arm(0.5, 10, new double[] {20});

        Analysis.Judgement capped = Analysis.judge(List.of(small, new Analysis.Arm(0.5, 10, new double[] {900})), 0);

        assertThat(capped.cap()).isEqualTo(new Analysis.Cap(20, 1));
        assertThat(capped.results().get(1).value()).isEqualTo(2);
        assertThat(capped.results().get(1).uncappedValue()).isEqualTo(90);
        assertThat(Analysis.judge(List.of(small, small), 0).cap()).isNull();
    }
}
