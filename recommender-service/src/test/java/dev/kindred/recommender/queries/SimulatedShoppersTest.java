package dev.kindred.recommender.queries;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Simulated shoppers, not real ones. Twenty items match a query about equally well, and how much each appeals has nothing
 * to do with its place. A shopper looks at place p with a chance of 1/p^steepness, and then clicks and buys by appeal.
 */
class SimulatedShoppersTest {
    private static final int QUERIES = 40;
    private static final int SHOPPERS = 200;
    private static final int ITEMS = 20;

    /** What a full lift is worth, against the gap between the best and the worst of these matches. */
    private static final double LIFT_WORTH = 1;

    private final Random random = new Random(27);

    /** The lessons assume a steepness of 1, and must also help where that is wrong. */
    @ParameterizedTest
    @CsvSource({"0.5, 1.2", "1, 1.4", "2, 1.4"})
    void clicksMoveWhatPeopleWantToTheTop(double steepness, double leastGain) {
        double before = 0;
        double after = 0;
        for (int query = 0; query < QUERIES; query++) {
            double[] appeal =
                    random.doubles(ITEMS).map(draw -> 0.6 * Math.pow(draw, 3)).toArray();
            before += expectedClicks(order(Map.of()), appeal, steepness);
            after += expectedClicks(order(learn(appeal, steepness)), appeal, steepness);
        }
        System.out.printf(
                "Simulated shoppers, steepness %.1f: %.2f clicks a search before, %.2f after%n",
                steepness, before / QUERIES, after / QUERIES);

        assertThat(after / before).isGreaterThan(leastGain);
    }

    private Map<String, Float> learn(double[] appeal, double steepness) {
        List<ResultPage> pages = new ArrayList<>();
        Map<String, Float> lifts = Map.of();
        for (int shopper = 1; shopper <= SHOPPERS; shopper++) {
            pages.add(shop("shopper " + shopper, order(lifts), appeal, steepness));
            if (shopper % 20 == 0) {
                lifts = Lesson.from(pages, lifts.keySet()).lifts();
            }
        }
        return lifts;
    }

    private ResultPage shop(String shopper, List<Integer> order, double[] appeal, double steepness) {
        long clicked = 0;
        long purchased = 0;
        for (int index = 0; index < ITEMS; index++) {
            double liking = appeal[order.get(index)];
            if (random.nextDouble() < liking / Math.pow(index + 1, steepness)) {
                clicked |= 1L << index;
                purchased |= random.nextDouble() < liking / 3 ? 1L << index : 0;
            }
        }
        return new ResultPage(shopper, 0, order.stream().map(String::valueOf).toList(), clicked, 0, purchased);
    }

    private static List<Integer> order(Map<String, Float> lifts) {
        return IntStream.range(0, ITEMS)
                .boxed()
                .sorted(Comparator.comparingDouble(
                        item -> (double) item / ITEMS - LIFT_WORTH * lifts.getOrDefault(item.toString(), 0f)))
                .toList();
    }

    private static double expectedClicks(List<Integer> order, double[] appeal, double steepness) {
        return IntStream.range(0, ITEMS)
                .mapToDouble(index -> appeal[order.get(index)] / Math.pow(index + 1, steepness))
                .sum();
    }
}
