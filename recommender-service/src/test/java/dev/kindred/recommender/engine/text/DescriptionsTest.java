package dev.kindred.recommender.engine.text;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.engine.timeline.Timeline;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class DescriptionsTest {
    private static final int BUILT = 20;
    private static final int ALL = 25;

    @Property(seed = "1", tries = 100)
    void theNewestAreThoseOfTodaysDatesWhetherBuiltOrWrittenSince(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 30) int limit) {
        Random random = new Random(seed);
        int[] dates = new int[ALL];
        Descriptions.Builder built = new Descriptions.Builder(BUILT);
        SortedMap<Integer, Description> written = new TreeMap<>();
        for (int item = 0; item < ALL; item++) {
            if (item < BUILT) {
                built.add(item, dated(dates, item, random));
            }
            if (item >= BUILT || random.nextInt(3) == 0) {
                written.put(item, dated(dates, item, random));
            }
        }

        Descriptions descriptions = built.build().with(written);
        for (int item : random.ints(10, 0, ALL).toArray()) {
            descriptions = descriptions.with(new TreeMap<>(Map.of(item, dated(dates, item, random))));
        }

        assertThat(descriptions.itemCount()).isEqualTo(ALL);
        assertThat(Arrays.stream(descriptions.newest(limit, item -> item % 4 > 0))
                        .mapToObj(item -> dates[item])
                        .toList())
                .isEqualTo(IntStream.range(0, ALL)
                        .filter(item -> item % 4 > 0 && dates[item] != Timeline.UNDATED)
                        .mapToObj(item -> dates[item])
                        .sorted(Comparator.reverseOrder())
                        .limit(limit)
                        .toList());
    }

    private static Description dated(int[] dates, int item, Random random) {
        dates[item] = random.nextInt(4) == 0 ? Timeline.UNDATED : random.nextInt(1000);
        return new Description(Terms.NONE, new byte[0], dates[item], Variants.NO_PRODUCT);
    }
}
