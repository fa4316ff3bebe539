package dev.kindred.recommender.engine.math;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Comparator;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class TopKTest {
    @Property(seed = "1", tries = 300)
    void agreesWithSortingAndBreaksTiesByTheLowerIndex(
            @ForAll long seed, @ForAll @IntRange(max = 40) int k, @ForAll @IntRange(max = 300) int count) {
        Random random = new Random(seed);
        int[] scores = random.ints(count, -10, 10).toArray();
        TopK best = new TopK().reset(k);

        for (int index : IntArrays.shuffle(IntStream.range(0, count).toArray(), random)) {
            best.offer(index, scores[index] == 0 && random.nextBoolean() ? -0f : scores[index]);
        }

        assertThat(best.sortedIndexes())
                .containsExactly(IntStream.range(0, count)
                        .boxed()
                        .sorted(Comparator.comparing(index -> -scores[index]))
                        .limit(k)
                        .mapToInt(index -> index)
                        .toArray());
    }
}
