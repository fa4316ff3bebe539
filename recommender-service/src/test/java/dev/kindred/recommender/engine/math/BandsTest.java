package dev.kindred.recommender.engine.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.IntPredicate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BandsTest {
    @Property(seed = "1", tries = 300)
    void theBestAreThoseOfOfferingEveryEligibleIndex(@ForAll long seed, @ForAll @IntRange(max = 60) int limit) {
        Random random = new Random(seed);
        Tally tally = new Tally().reset(500);
        random.ints(random.nextInt(300), 0, 500).forEach(index -> tally.add(index, 1));
        float[] scores = new float[tally.size()];
        TopK all = new TopK().reset(limit);
        IntPredicate eligible = index -> index % 3 > 0;
        for (int i = 0; i < scores.length; i++) {
            scores[i] = (random.nextInt(8) - 2) * (float) Math.pow(10, random.nextInt(10) - 7);
            if (eligible.test(tally.index(i))) {
                all.offer(tally.index(i), scores[i]);
            }
        }
        TopK best = new TopK().reset(limit);

        new Bands().fill(tally, scores).offerBest(best, limit, eligible);

        assertThat(best.sortedIndexes()).isEqualTo(all.sortedIndexes());
    }
}
