package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Joined;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * A direction for each item, at four bits a dimension: 256 bytes at rank 512, where floats would take 2 KiB.
 *
 * <p>A row is one header word (the sum of its codes, and the inverse of its length) and then sixteen codes to a word.
 * Code c stands for c - 7.5. Masking every fourth code leaves four 16-bit lanes; multiplying that by a word whose lanes
 * are in reverse order leaves their dot product in the top lane. One multiplication so does the work of four, on any
 * JVM, and in integers, which every processor sums alike.
 */
public final class Embeddings {
    public static final int CODES_PER_WORD = 16;

    private static final long LANES = 0x000F_000F_000F_000FL;
    private static final int HALF_LANES = (int) LANES;
    private static final int CODE_BITS = 4;
    private static final int LANE_BITS = 16;
    private static final int LANE_MAX = 0xFFFF;
    private static final int LANE_COUNT = 4;
    private static final int TOP_LANE = 48;
    private static final int MAX_CODE = 15;
    private static final float CODE_ZERO = 7.5f;
    private static final int BLEND_ZERO = 128;
    private static final int WORDS_PER_CACHE_LINE = 8;

    /** The step, in standard deviations, that loses least when a normal variable is cut into 16 even levels. */
    private static final float STEP = 0.335f;

    private final int words;
    private final long[] rows;
    private final float[] lengths;

    private Embeddings(int words, long[] rows, float[] lengths) {
        this.words = words;
        this.rows = rows;
        this.lengths = lengths;
    }

    /** @param rank how many leading columns to keep: 0, or a power of two from 16 */
    public static Embeddings of(float[][] basis, int rank, Parallel parallel) throws InterruptedException {
        int words = rank / CODES_PER_WORD;
        Embeddings embeddings =
                new Embeddings(words, new long[Math.multiplyExact(basis.length, words + 1)], new float[basis.length]);
        parallel.forEach(basis.length, item -> embeddings.encode(item, Arrays.copyOf(basis[item], rank)));
        return embeddings;
    }

    private void encode(int item, float[] vector) {
        float squares = squares(vector);
        if (squares < Float.MIN_NORMAL) {
            return;
        }
        lengths[item] = (float) Math.sqrt(squares);
        rotate(vector);
        quantise(item, vector, lengths[item]);
    }

    /** @param deviation the root mean square of the vector's coordinates */
    private void quantise(int item, float[] vector, float deviation) {
        float levels = 1 / (STEP * deviation);
        int sum = 0;
        float codeSquares = 0;
        for (int i = 0; i < vector.length; i++) {
            int code = Math.max(0, Math.min(MAX_CODE, Math.round(vector[i] * levels + CODE_ZERO)));
            rows[header(item) + 1 + i / CODES_PER_WORD] |= (long) code << (i % CODES_PER_WORD * CODE_BITS);
            sum += code;
            codeSquares += (code - CODE_ZERO) * (code - CODE_ZERO);
        }
        rows[header(item)] = (long) sum << Integer.SIZE | Float.floatToRawIntBits((float) (1 / Math.sqrt(codeSquares)));
    }

    /** A Hadamard transform keeps angles, and spreads a few large coordinates over all, so that few bits suffice. */
    private static void rotate(float[] vector) {
        for (int half = 1; half < vector.length; half *= 2) {
            for (int start = 0; start < vector.length; start += 2 * half) {
                for (int i = start; i < start + half; i++) {
                    float difference = vector[i] - vector[i + half];
                    vector[i] += vector[i + half];
                    vector[i + half] = difference;
                }
            }
        }
    }

    /** So many items of this rank, none of which has a direction until it is copied or placed. */
    Embeddings blank(int count) {
        return new Embeddings(words, new long[Math.multiplyExact(count, words + 1)], new float[count]);
    }

    void copy(int item, Embeddings source, int sourceItem) {
        System.arraycopy(source.rows, header(sourceItem), rows, header(item), words + 1);
        lengths[item] = source.lengths[sourceItem];
    }

    /** Adds a multiple of the item's direction to the sum. */
    void addTo(float[] sum, int item, float weight) {
        float factor = weight * inverseLength(item);
        for (int i = 0; i < sum.length; i++) {
            long code = rows[header(item) + 1 + i / CODES_PER_WORD] >>> (i % CODES_PER_WORD * CODE_BITS) & MAX_CODE;
            sum[i] += factor * (code - CODE_ZERO);
        }
    }

    /** Gives an item that has no direction that of a sum of others. */
    void place(int item, float[] sum, float length) {
        float squares = squares(sum);
        if (squares >= Float.MIN_NORMAL) {
            lengths[item] = length;
            quantise(item, sum, (float) Math.sqrt(squares / sum.length));
        }
    }

    private static float squares(float[] vector) {
        float squares = 0;
        for (float value : vector) {
            squares += value * value;
        }
        return squares;
    }

    public int rank() {
        return words * CODES_PER_WORD;
    }

    /** The length of the item's vector before it was made a direction; 0 for an item without feedback. */
    public float length(int item) {
        return lengths[item];
    }

    /** The cosine between this item and any other. Preparing it costs about as much as asking once. */
    public IntToDoubleFunction cosinesWith(int item) {
        long[] reversed = reversedLanes(item);
        return other -> cosine(item, other, products(other, reversed));
    }

    private float cosine(int item, int other, long products) {
        return (products - CODE_ZERO * (codeSum(item) + codeSum(other) - CODE_ZERO * rank()))
                * inverseLength(item)
                * inverseLength(other);
    }

    private long[] reversedLanes(int item) {
        long[] reversed = new long[words * LANE_COUNT];
        for (int word = 0; word < words; word++) {
            // Reversing the bytes reverses the lanes, and swaps the two pairs of codes within each.
            long codes = Long.reverseBytes(rows[header(item) + 1 + word]);
            for (int phase = 0; phase < LANE_COUNT; phase++) {
                reversed[word * LANE_COUNT + phase] = lanes(codes, phase ^ 2);
            }
        }
        return reversed;
    }

    /** The dot product of an item's codes with reversed lanes of up to eight bits each. */
    private long products(int item, long[] reversed) {
        long[] all = rows;
        int first = header(item) + 1;
        long products = 0;
        for (int word = 0; word < words; word++) {
            long codes = all[first + word];
            int at = word * LANE_COUNT;
            long sums = lanes(codes, 0) * reversed[at]
                    + lanes(codes, 1) * reversed[at + 1]
                    + lanes(codes, 2) * reversed[at + 2]
                    + lanes(codes, 3) * reversed[at + 3];
            products += sums >>> TOP_LANE;
        }
        return products;
    }

    /** The weighted sum of the first {@code count} items' directions. */
    public Blend blend(int[] items, float[] weights, int count) {
        int[] wholeWeights = new int[count];
        float total = Float.MIN_NORMAL;
        for (int i = 0; i < count; i++) {
            total += Math.abs(weights[i]) * inverseLength(items[i]);
        }
        // Whole weights that add up to no more than this cannot overflow a lane.
        int wholeTotal = LANE_MAX / MAX_CODE - 1;
        float unit = total / wholeTotal;
        for (int i = 0; i < count; i++) {
            wholeWeights[i] = (int) (Math.abs(weights[i]) * inverseLength(items[i]) / unit);
        }
        long[] sums = new long[words * LANE_COUNT];
        int used = 0;
        for (int i = 0; i < count; i++) {
            addCodes(items[i], wholeWeights[i], weights[i] < 0 ? -1L : 0L, sums);
            used += wholeWeights[i];
        }
        return new Blend(sums, used * CODE_ZERO, unit);
    }

    /** Flipping every bit of a code negates the number that it stands for. */
    private void addCodes(int item, int weight, long flip, long[] sums) {
        int first = header(item) + 1;
        for (int word = 0; word < words; word++) {
            long codes = rows[first + word] ^ flip;
            int at = word * LANE_COUNT;
            sums[at] += lanes(codes, 0) * weight;
            sums[at + 1] += lanes(codes, 1) * weight;
            sums[at + 2] += lanes(codes, 2) * weight;
            sums[at + 3] += lanes(codes, 3) * weight;
        }
    }

    private static long lanes(long codes, int phase) {
        return (codes >>> (phase * CODE_BITS)) & LANES;
    }

    private int header(int item) {
        return item * (words + 1);
    }

    private int codeSum(int item) {
        return (int) (rows[header(item)] >>> Integer.SIZE);
    }

    private float inverseLength(int item) {
        return Float.intBitsToFloat((int) rows[header(item)]);
    }

    public void writeTo(BinaryWriter out) throws IOException {
        out.writeInt(words);
        out.writeLongs(rows);
        out.writeFloats(lengths);
    }

    /** With those of the other members' items, as {@link #writeTo} writes them. */
    @Internal
    public Section joined(Crew crew) {
        return Section.of(out -> out.writeInt(words), Joined.of(crew, rows), Joined.of(crew, lengths));
    }

    public static Embeddings readFrom(BinaryReader in) throws IOException {
        return new Embeddings(in.readInt(), in.readLongs(), in.readFloats());
    }

    /** A sum of directions, at eight bits a dimension, with its lanes reversed and ready to multiply. */
    public final class Blend {
        private final int[] firstHalves;
        private final int[] secondHalves;
        private final float scale;
        private final float offset;

        private Blend(long[] sums, float zero, float unit) {
            float largest = 1;
            for (long sum : sums) {
                for (int lane = 0; lane < LANE_COUNT; lane++) {
                    float size = Math.abs((int) (sum >>> (lane * LANE_BITS) & LANE_MAX) - zero);
                    largest = size > largest ? size : largest;
                }
            }
            float levels = (BLEND_ZERO - 1) / largest;
            int total = 0;
            firstHalves = new int[sums.length];
            secondHalves = new int[sums.length];
            for (int i = 0; i < sums.length; i++) {
                long packed = 0;
                for (int lane = 0; lane < LANE_COUNT; lane++) {
                    float value = (int) (sums[i] >>> (lane * LANE_BITS) & LANE_MAX) - zero;
                    int level = (int) (value * levels + BLEND_ZERO + 0.5f);
                    packed = packed << LANE_BITS | level;
                    total += level - BLEND_ZERO;
                }
                firstHalves[i] = (int) (packed >>> Integer.SIZE);
                secondHalves[i] = (int) packed;
            }
            scale = unit / levels;
            offset = CODE_ZERO * total;
        }

        /** For each item, the weighted sum of its cosines with the items of the blend, but for rounding. */
        public float[] dots(int[] items) {
            float[] dots = new float[items.length];
            int[] firsts = new int[items.length];
            prefetch(items, firsts);
            Arrays.setAll(firsts, i -> header(items[i]) + 1);
            int[] low = new int[items.length];
            int[] high = new int[items.length];
            int[] products = new int[items.length];
            for (int word = 0; word < words; word++) {
                gather(firsts, word, low, high);
                addProducts(low, firstHalves, word * LANE_COUNT, products);
                addProducts(high, secondHalves, word * LANE_COUNT, products);
            }
            for (int i = 0; i < items.length; i++) {
                dots[i] = (products[i] - (long) BLEND_ZERO * codeSum(items[i]) - offset)
                        * scale
                        * inverseLength(items[i]);
            }
            return dots;
        }

        /**
         * Reads a word of each cache line of the items, so that the misses overlap. That saves 8% of a list's time in the
         * engine on Gowalla. What it stores means nothing, and keeps the compiler from dropping the reads.
         */
        private void prefetch(int[] items, int[] sink) {
            for (int i = 0; i < items.length; i++) {
                int first = header(items[i]);
                long any = rows[first + words];
                for (int word = 0; word < words; word += WORDS_PER_CACHE_LINE) {
                    any ^= rows[first + word];
                }
                sink[i] = (int) any;
            }
        }

        private void gather(int[] firsts, int word, int[] low, int[] high) {
            long[] all = rows;
            for (int i = 0; i < firsts.length; i++) {
                long codes = all[firsts[i] + word];
                low[i] = (int) codes;
                high[i] = (int) (codes >>> Integer.SIZE);
            }
        }

        /**
         * Half a word of every item at once. With 32-bit numbers, that is the shape of loop that {@link Vectors} describes.
         * It keeps that shape only if it is not inlined, which the launcher's server.options see to.
         */
        private static void addProducts(int[] codes, int[] halves, int at, int[] products) {
            int a = halves[at];
            int b = halves[at + 1];
            int c = halves[at + 2];
            int d = halves[at + 3];
            for (int i = 0; i < codes.length; i++) {
                int half = codes[i];
                products[i] += ((half & HALF_LANES) * a
                                + (half >>> CODE_BITS & HALF_LANES) * b
                                + (half >>> (2 * CODE_BITS) & HALF_LANES) * c
                                + (half >>> (3 * CODE_BITS) & HALF_LANES) * d)
                        >>> LANE_BITS;
            }
        }
    }
}
