package dev.kindred.recommender.engine.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.TopK;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

/** Holds each fast path against the plain computation that it stands for. */
class AlgebraTest {
    private static final Parallel PARALLEL = new Parallel(2);

    @Property(seed = "1", tries = 20)
    void theRegressionAgreesWithADenseSolve(@ForAll long seed) {
        Interactions data = Interactions.of(random(seed, 200, 40, 0.1), 0.3);
        Neighbourhood problem = new Neighbourhood(data.weights(), 100_000);
        problem.load(data, 1);
        problem.load(data, 0);

        float[] weights = new Ridge().solve(problem, 5, 0.5f);

        DMatrixRMaj system = new DMatrixRMaj(problem.size, problem.size);
        DMatrixRMaj expected = new DMatrixRMaj(problem.size, 1);
        for (int row = 0; row < problem.size; row++) {
            expected.set(row, gram(data, problem.items[row], 0));
            for (int column = 0; column < problem.size; column++) {
                system.set(row, column, gram(data, problem.items[row], problem.items[column]));
            }
            system.add(row, row, 5 + 0.5 * system.get(row, row));
        }
        CommonOps_DDRM.solve(system, expected.copy(), expected);
        assertThat(IntStream.range(0, problem.size)
                        .mapToDouble(slot -> weights[slot])
                        .toArray())
                .isNotEmpty()
                .containsExactly(expected.data, within(2e-3));
    }

    @Test
    void aSampledGramMatrixIsCloseToTheWholeOne() {
        Interactions data = Interactions.of(random(1, 4000, 40, 0.2), 0.3);
        Neighbourhood whole = new Neighbourhood(data.weights(), 100_000);
        Neighbourhood sampled = new Neighbourhood(data.weights(), 16_000);
        whole.load(data, 0);
        sampled.load(data, 0);
        float[] ones = new float[Neighbourhood.MAX_SIZE];
        Arrays.fill(ones, 1);
        float[] exact = new float[ones.length];
        float[] estimate = new float[ones.length];

        whole.multiply(ones, exact);
        sampled.multiply(ones, estimate);

        assertThat(estimate).isNotEqualTo(exact).containsExactly(exact, within(exact[0] * 0.12f));
    }

    @Test
    void longRowsCountForTheCandidatesThatShortOnesHaveFound() {
        SparseRows.Builder rows = new SparseRows.Builder(5_000);
        for (int user = 0; user < 6; user++) {
            int first = 500 * user;
            IntStream.concat(IntStream.range(0, 50), IntStream.range(first, user < 3 ? 0 : first + 300))
                    .forEach(rows::add);
            rows.endRow();
        }
        Interactions data = Interactions.of(rows.build(), 0.3);
        Neighbourhood narrow = new Neighbourhood(data.weights(), 300);

        for (int item : new int[] {0, 1}) {
            narrow.load(data, item);

            assertThat(narrow.size).isEqualTo(49);
            assertThat(Arrays.copyOf(narrow.overlaps, 49)).containsOnly(new float[] {gram(data, 0, 1)}, within(1e-4f));
        }
    }

    private static float gram(Interactions data, int first, int second) {
        return data.itemUsers().sharedWeight(first, second, data.weights().users());
    }

    @Test
    void theSubspaceIsOrthonormal() throws InterruptedException {
        float[][] basis = Subspace.of(random(1, 300, 201, 0.05), 32, PARALLEL);

        for (int pair = 0; pair < 32 * 32; pair++) {
            int first = pair / 32;
            int second = pair % 32;
            assertThat(Arrays.stream(basis)
                            .mapToDouble(row -> row[first] * row[second])
                            .sum())
                    .isCloseTo(first == second ? 1 : 0, within(1e-3));
        }
    }

    @Test
    void readingAheadInALargeCatalogueChangesNoNumber() {
        SparseRows users = random(2, 300, 201, 0.05);

        assertThat(product(users, Subspace.ITEMS_TO_READ_AHEAD)).isDeepEqualTo(product(users, 201));
    }

    /** The rows of the users' items after one step, in a catalogue that may have more. */
    private static float[][] product(SparseRows users, int items) {
        float[][] rows = new float[users.columnCount()][];
        new Subspace(
                        action -> action.accept(users),
                        IntStream.generate(() -> 1).limit(items).toArray())
                .iterate(
                        8,
                        1,
                        panel -> Arrays.setAll(panel, item -> Subspace.randomRow(16, item)),
                        panel -> Arrays.setAll(rows, item -> panel[item]));
        return rows;
    }

    /** Users who each keep to one of eight shelves make the shelves the top singular vectors. A random basis holds 8% of one. */
    @Test
    void theSubspaceHoldsTheDirectionsThatTheDataHas() throws InterruptedException {
        int shelf = 50;
        Random random = new Random(4);
        SparseRows.Builder users = new SparseRows.Builder(8 * shelf);
        for (int user = 0; user < 1_600; user++) {
            int first = user % 8 * shelf;
            IntStream.range(first, first + shelf)
                    .filter(item -> random.nextInt(4) == 0)
                    .forEach(users::add);
            users.endRow();
        }

        float[][] basis = Subspace.of(users.build(), 32, PARALLEL);

        for (int first = 0; first < basis.length; first += shelf) {
            List<float[]> rows = Arrays.asList(basis).subList(first, first + shelf);
            double held = IntStream.range(0, 32)
                    .mapToDouble(column -> Math.pow(
                                    rows.stream()
                                            .mapToDouble(row -> row[column])
                                            .sum(),
                                    2)
                            / shelf)
                    .sum();
            assertThat(held).isBetween(0.98, 1.001);
        }
    }

    @Property(seed = "2", tries = 30)
    void packedCosinesAndBlendsAgreeWithFloats(@ForAll long seed) throws InterruptedException {
        Random random = new Random(seed);
        float[][] vectors = new float[3][512];
        for (int i = 0; i < 512; i++) {
            vectors[0][i] = (float) random.nextGaussian();
            vectors[1][i] = vectors[0][i] + (float) random.nextGaussian();
            vectors[2][i] = 3 * (float) random.nextGaussian() - vectors[1][i];
        }

        Embeddings packed = Embeddings.of(vectors, 512, PARALLEL);

        assertThat(packed.cosinesWith(0).applyAsDouble(1)).isCloseTo(cosine(vectors[0], vectors[1]), within(0.03));
        assertThat(packed.cosinesWith(2).applyAsDouble(1)).isCloseTo(cosine(vectors[2], vectors[1]), within(0.03));
        assertThat((double) packed.blend(new int[] {0, 2}, new float[] {2, -0.5f}, 2)
                        .dots(new int[] {1})[0])
                .isCloseTo(
                        2 * packed.cosinesWith(0).applyAsDouble(1)
                                - 0.5f * packed.cosinesWith(2).applyAsDouble(1),
                        within(0.01));
    }

    private static double cosine(float[] first, float[] second) {
        return dot(first, second) / Math.sqrt(dot(first, first) * dot(second, second));
    }

    private static double dot(float[] first, float[] second) {
        return IntStream.range(0, first.length)
                .mapToDouble(i -> first[i] * second[i])
                .sum();
    }

    @Property(seed = "3", tries = 30)
    void theContentSearchAgreesWithComparingAllPairs(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int featureCount) throws InterruptedException {
        SparseRows features = random(seed, 80, featureCount, 0.3);
        float[] ones = new float[featureCount];
        Arrays.fill(ones, 1);

        SparseRows nearest = new ContentSearch(
                        features,
                        ones,
                        ContentSearch.Measure.JACCARD,
                        IntStream.range(0, 80).toArray())
                .nearest(10, PARALLEL)
                .links();

        for (int item = 0; item < 80; item++) {
            TopK all = new TopK().reset(10);
            for (int other = 0; other < 80; other++) {
                float shared = features.sharedWeight(item, other, ones);
                if (other != item && shared > 0) {
                    all.offer(other, shared / (features.length(item) + features.length(other) - shared));
                }
            }
            assertThat(nearest.row(item)).containsExactly(all.sortedIndexes());
        }
    }

    private static SparseRows random(long seed, int rows, int columns, double density) {
        Random random = new Random(seed);
        SparseRows.Builder matrix = new SparseRows.Builder(columns);
        for (int row = 0; row < rows; row++) {
            IntStream.range(0, columns)
                    .filter(column -> random.nextDouble() < density)
                    .forEach(matrix::add);
            matrix.endRow();
        }
        return matrix.build();
    }
}
