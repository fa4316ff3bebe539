package dev.kindred.recommender.engine.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class OverlapTest {
    private static final int ROWS = 6;
    private static final int LENGTH = 20;

    @Property(seed = "1", tries = 200)
    void agreesWithSetsCountAfterCount(@ForAll long seed, @ForAll @IntRange(min = 1, max = 200) int width) {
        Random random = new Random(seed);
        SparseRows rows = new SparseRows(
                width,
                IntStream.rangeClosed(0, ROWS).map(row -> row * LENGTH).toArray(),
                random.ints(ROWS * LENGTH, 0, width).toArray());
        Overlap overlap = new Overlap();

        for (int round = 0; round < 4; round++) {
            int[] first = random.ints(random.nextInt(3), 0, ROWS + 2).toArray();
            int[] second = random.ints(random.nextInt(3), 0, ROWS + 2).toArray();

            assertThat(overlap.count(rows, first, second))
                    .isEqualTo(columnsOf(rows, first).stream()
                            .filter(columnsOf(rows, second)::contains)
                            .count());
        }
    }

    private static Set<Integer> columnsOf(SparseRows rows, int[] some) {
        return Arrays.stream(some)
                .filter(row -> row < ROWS)
                .flatMap(row -> Arrays.stream(rows.row(row)))
                .boxed()
                .collect(Collectors.toSet());
    }
}
