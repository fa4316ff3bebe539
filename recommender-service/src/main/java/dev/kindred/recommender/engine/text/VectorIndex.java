package dev.kindred.recommender.engine.text;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The caller's own vectors, at a byte a dimension. Each also has a sketch: on which side of 128 fixed random planes it
 * lies (Charikar 2002). Comparing sketches takes two popcounts, so a search reads them all and measures only the nearest.
 */
@Internal
public final class VectorIndex {
    private static final int SKETCH_WORDS = 2;
    private static final int PLANES = SKETCH_WORDS * Long.SIZE;

    /** @param planes for each dimension, its part in each plane; they pass through the mean, where the vectors lie */
    private record Space(float[] mean, float[][] planes) {
        static Space around(float[] mean) {
            Random random = new Random(0);
            float[][] planes = new float[mean.length][PLANES];
            for (float[] dimension : planes) {
                for (int plane = 0; plane < PLANES; plane++) {
                    dimension[plane] = (float) random.nextGaussian();
                }
            }
            return new Space(mean, planes);
        }

        void sketch(float[] direction, long[] sketches, int row) {
            float[] sides = new float[PLANES];
            for (int dimension = 0; dimension < mean.length; dimension++) {
                float offset = direction[dimension] - mean[dimension];
                float[] parts = planes[dimension];
                for (int plane = 0; plane < PLANES; plane++) {
                    sides[plane] += offset * parts[plane];
                }
            }
            for (int plane = 0; plane < PLANES; plane++) {
                sketches[row * SKETCH_WORDS + plane / Long.SIZE] |= (sides[plane] > 0 ? 1L : 0L) << (plane % Long.SIZE);
            }
        }
    }

    /** A vector is empty for an item that has lost its own, and kept but not used if it has another length than the rest. */
    private record Part(
            int[] items, Int2IntOpenHashMap rows, byte[][] vectors, float[] inverseLengths, long[] sketches) {
        static final Part NONE =
                new Part(new int[0], new Int2IntOpenHashMap(), new byte[0][], new float[0], new long[0]);

        /** Only the given vectors are sketched; the others are copied. */
        Part with(int[] written, List<byte[]> given, Space space) {
            Int2IntOpenHashMap laterRows = rows.clone();
            for (int item : written) {
                laterRows.putIfAbsent(item, laterRows.size());
            }
            int size = laterRows.size();
            Part later = new Part(
                    Arrays.copyOf(items, size),
                    laterRows,
                    Arrays.copyOf(vectors, size),
                    Arrays.copyOf(inverseLengths, size),
                    Arrays.copyOf(sketches, size * SKETCH_WORDS));
            for (int i = 0; i < written.length; i++) {
                later.set(laterRows.get(written[i]), written[i], given.get(i), space);
            }
            return later;
        }

        private void set(int row, int item, byte[] vector, Space space) {
            items[row] = item;
            vectors[row] = vector;
            inverseLengths[row] = vector.length > 0 && vector.length == space.mean.length ? inverseLength(vector) : 0;
            Arrays.fill(sketches, row * SKETCH_WORDS, (row + 1) * SKETCH_WORDS, 0);
            if (isUsed(row)) {
                float[] direction = new float[vector.length];
                add(vector, inverseLengths[row], direction);
                space.sketch(direction, sketches, row);
            }
        }

        boolean isUsed(int row) {
            return row >= 0 && inverseLengths[row] > 0;
        }

        /** -1 for an item that it lacks. */
        int rowOf(int item) {
            return rows.getOrDefault(item, -1);
        }
    }

    private final Space space;
    private final Part built;
    private final Part recent;

    private VectorIndex(Space space, Part built, Part recent) {
        this.space = space;
        this.built = built;
        this.recent = recent;
    }

    /** Vectors of another length than most have are left out. */
    static VectorIndex of(List<byte[]> vectors) {
        int dimensions = usualLength(vectors);
        int[] items = IntStream.range(0, vectors.size())
                .filter(item -> dimensions > 0 && vectors.get(item).length == dimensions)
                .toArray();
        return of(items, Arrays.stream(items).mapToObj(vectors::get).toArray(byte[][]::new));
    }

    private static VectorIndex of(int[] items, byte[][] vectors) {
        float[] mean = new float[items.length == 0 ? 0 : vectors[0].length];
        for (byte[] vector : vectors) {
            add(vector, inverseLength(vector) / items.length, mean);
        }
        Space space = Space.around(mean);
        return new VectorIndex(space, Part.NONE.with(items, Arrays.asList(vectors), space), Part.NONE);
    }

    private static int usualLength(List<byte[]> vectors) {
        Int2IntOpenHashMap counts = new Int2IntOpenHashMap();
        vectors.stream().filter(vector -> vector.length > 0).forEach(vector -> counts.addTo(vector.length, 1));
        return counts.keySet()
                .intStream()
                .sorted()
                .reduce((best, next) -> counts.get(next) > counts.get(best) ? next : best)
                .orElse(0);
    }

    /** With these items too, or in place of their older selves. */
    VectorIndex with(int[] items, List<byte[]> vectors) {
        if (vectors.stream().allMatch(vector -> vector.length == 0)
                && Arrays.stream(items).allMatch(item -> partOf(item).rowOf(item) < 0)) {
            return this;
        }
        Part later = recent.with(items, vectors, space);
        boolean fit = vectors.stream().allMatch(vector -> vector.length == space.mean.length);
        List<byte[]> all = Arrays.asList(later.vectors);
        int dimensions = built.items.length > 0 || fit ? space.mean.length : usualLength(all);
        if (dimensions == space.mean.length) {
            return new VectorIndex(space, built, later);
        }
        Space first = Space.around(new float[dimensions]);
        return new VectorIndex(first, built, Part.NONE.with(later.items, all, first));
    }

    public boolean isEmpty() {
        return space.mean.length == 0;
    }

    /** The direction of a weighted sum of items; all 0 if none has a vector. */
    public float[] profile(int[] items, float[] weights) {
        float[] profile = new float[space.mean.length];
        for (int i = 0; i < items.length; i++) {
            Part part = partOf(items[i]);
            int row = part.rowOf(items[i]);
            if (part.isUsed(row)) {
                add(part.vectors[row], weights[i] * part.inverseLengths[row], profile);
            }
        }
        float squares = Float.MIN_NORMAL;
        for (float value : profile) {
            squares += value * value;
        }
        for (int i = 0; i < profile.length; i++) {
            profile[i] /= (float) Math.sqrt(squares);
        }
        return profile;
    }

    public float cosine(int item, float[] profile) {
        Part part = partOf(item);
        int row = part.rowOf(item);
        if (!part.isUsed(row)) {
            return 0;
        }
        byte[] vector = part.vectors[row];
        float sum = 0;
        for (int i = 0; i < vector.length; i++) {
            sum += vector[i] * profile[i];
        }
        return sum * part.inverseLengths[row];
    }

    /** Offers the eligible items by how many planes they share a side of with the profile. */
    public void search(float[] profile, IntPredicate eligible, TopK nearest) {
        long[] wanted = new long[SKETCH_WORDS];
        space.sketch(profile, wanted, 0);
        int[] few = FewItems.of(eligible);
        for (Part part : List.of(built, recent)) {
            for (int i = 0; i < (few == null ? part.items.length : few.length); i++) {
                int row = few == null ? i : part.rowOf(few[i]);
                if (part.isUsed(row)) {
                    int agreeing = PLANES
                            - Long.bitCount(part.sketches[row * SKETCH_WORDS] ^ wanted[0])
                            - Long.bitCount(part.sketches[row * SKETCH_WORDS + 1] ^ wanted[1]);
                    int item = part.items[row];
                    if (agreeing >= nearest.floor() && partOf(item).equals(part) && eligible.test(item)) {
                        nearest.offer(item, agreeing);
                    }
                }
            }
        }
    }

    private Part partOf(int item) {
        return recent.rows.containsKey(item) ? recent : built;
    }

    private static void add(byte[] vector, float factor, float[] sum) {
        for (int i = 0; i < vector.length; i++) {
            sum[i] += factor * vector[i];
        }
    }

    private static float inverseLength(byte[] vector) {
        int squares = 0;
        for (byte value : vector) {
            squares += value * value;
        }
        return (float) (1 / Math.sqrt(squares));
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeInts(built.items);
        for (byte[] vector : built.vectors) {
            out.writeBytes(vector);
        }
    }

    static VectorIndex readFrom(BinaryReader in) throws IOException {
        int[] items = in.readInts();
        byte[][] vectors = new byte[items.length][];
        for (int row = 0; row < items.length; row++) {
            vectors[row] = in.readBytes();
        }
        return of(items, vectors);
    }
}
