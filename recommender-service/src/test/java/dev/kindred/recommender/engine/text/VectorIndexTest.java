package dev.kindred.recommender.engine.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.TopK;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class VectorIndexTest {
    @Property(seed = "1", tries = 50)
    void aCosineIsThatOfTheCallersNumbersAtAnyScale(
            @ForAll long seed, @ForAll @IntRange(min = -200, max = 200) int exponent) {
        Random random = new Random(seed);
        double[] first = random.doubles(32, -1, 1).toArray();
        double[] second = random.doubles(32, -1, 1).toArray();
        double[] scaled = IntStream.range(0, 32)
                .mapToDouble(i -> second[i] * Math.pow(10, exponent))
                .toArray();

        VectorIndex index = VectorIndex.of(List.of(codes(first), codes(scaled)));

        assertThat((double) index.cosine(1, profile(index, 0))).isCloseTo(cosine(first, second), within(0.01));
    }

    /** All vectors lean the same way, as those of many models do. */
    @Test
    void theShortlistHoldsNearlyAllOfTheTrulyNearest() {
        Random random = new Random(1);
        List<double[]> centres = Stream.generate(() -> random.doubles(48, 1, 3).toArray())
                .limit(40)
                .toList();
        List<double[]> vectors = IntStream.range(0, 2000)
                .mapToObj(item -> IntStream.range(0, 48)
                        .mapToDouble(i -> centres.get(item % 40)[i] + 0.5 * random.nextGaussian())
                        .toArray())
                .toList();
        VectorIndex index =
                VectorIndex.of(vectors.stream().map(VectorIndexTest::codes).toList());

        long found = 0;
        for (int item = 0; item < 10; item++) {
            double[] wanted = vectors.get(item);
            double[] cosines =
                    vectors.stream().mapToDouble(each -> cosine(wanted, each)).toArray();
            found += IntStream.range(0, vectors.size())
                    .boxed()
                    .sorted(Comparator.comparingDouble(other -> -cosines[other]))
                    .limit(20)
                    .filter(search(index, item, 80, any -> true)::contains)
                    .count();
        }

        assertThat(found).isGreaterThan(180);
    }

    @Test
    void vectorsOfAnOddLengthOrWithoutADirectionAreLeftOut() {
        VectorIndex index = VectorIndex.of(List.of(
                codes(1, 0), codes(1, 1), codes(1, 1, 1), codes(0, 0), codes(Double.NaN, 1), codes(1 / 0.0, 1)));

        assertThat(search(index, 0, 10, any -> true)).containsExactlyInAnyOrder(0, 1);
        assertThat(index.cosine(2, profile(index, 0))).isZero();
        assertThat(index.cosine(0, profile(index, 3))).isZero();
    }

    @Test
    void itemsWrittenSinceTakeThePlaceOfTheirOlderSelves() {
        VectorIndex index = VectorIndex.of(List.of(codes(1, 0), codes(1, 0), codes(1, 0)))
                .with(new int[] {1, 2, 3, 4}, List.of(codes(0, 1), codes(), codes(1, 0), codes(1, 0)));

        assertThat(index.cosine(1, profile(index, 0))).isZero();
        assertThat(index.cosine(3, profile(index, 0))).isCloseTo(1, within(1e-5f));
        assertThat(search(index, 0, 10, item -> item != 4)).containsExactly(0, 3, 1);
    }

    @Test
    void theFirstVectorsMayComeAfterTheBuild() {
        VectorIndex built = VectorIndex.of(List.of(codes()));

        VectorIndex index = built.with(new int[] {1, 2, 3}, List.of(codes(1, 0), codes(-1, 0), codes(1, 0.1)));

        assertThat(built.isEmpty()).isTrue();
        assertThat(search(index, 1, 10, any -> true)).containsExactly(1, 3, 2);
    }

    @Test
    void vectorsThatComeOneByOneCountByTheLengthThatMostHaveSoFar() {
        VectorIndex index = VectorIndex.of(List.of(codes()))
                .with(new int[] {1}, List.of(codes(1, 0)))
                .with(new int[] {2}, List.of(codes(1, 0, 0)))
                .with(new int[] {3}, List.of(codes(1, 0.1, 0)))
                .with(new int[] {4}, List.of(codes(-1, 0, 0)));

        assertThat(search(index, 2, 10, any -> true)).containsExactly(2, 3, 4);
        assertThat(search(index.with(new int[] {3}, List.of(codes())), 2, 10, any -> true))
                .containsExactly(2, 4);
        assertThat(search(index, 2, 10, FewItems.among(new int[] {0, 1, 4}, any -> true)))
                .containsExactly(4);
    }

    private static List<Integer> search(VectorIndex index, int item, int limit, IntPredicate eligible) {
        TopK nearest = new TopK().reset(limit);
        index.search(profile(index, item), eligible, nearest);
        return IntList.of(nearest.sortedIndexes());
    }

    private static float[] profile(VectorIndex index, int item) {
        return index.profile(new int[] {item}, new float[] {1});
    }

    private static byte[] codes(double... vector) {
        return Description.of(Terms.NONE, vector, History.UNDATED).vector();
    }

    private static double cosine(double[] left, double[] right) {
        return dot(left, right) / Math.sqrt(dot(left, left) * dot(right, right));
    }

    private static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
