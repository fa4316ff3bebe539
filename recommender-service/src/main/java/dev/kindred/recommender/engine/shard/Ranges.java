package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Indexes, cut into ranges that follow each other: one for each member, or for each block of a member's work. */
@Internal
public record Ranges(int[] starts) {
    /** Adds the rows of one range. */
    public interface RowsSource {
        void fill(int from, int to, WeightedRows.Builder into);
    }

    static Ranges ofSizes(int[] sizes) {
        int[] starts = new int[sizes.length + 1];
        for (int range = 0; range < sizes.length; range++) {
            starts[range + 1] = Math.addExact(starts[range], sizes[range]);
        }
        return new Ranges(starts);
    }

    /** So many ranges of about the same cost. Some may be empty. */
    public static Ranges even(int indexes, IntToLongFunction cost, int count) {
        long total = IntStream.range(0, indexes).mapToLong(cost).sum();
        int[] starts = new int[count + 1];
        long spent = 0;
        int index = 0;
        for (int range = 1; range < count; range++) {
            for (; spent < total * range / count; index++) {
                spent += cost.applyAsLong(index);
            }
            starts[range] = index;
        }
        starts[count] = indexes;
        return new Ranges(starts);
    }

    /** Ranges that each end as soon as their cost reaches the limit. */
    public static Ranges blocks(int from, int to, IntToLongFunction cost, long limit) {
        IntArrayList starts = IntArrayList.of(from);
        long spent = 0;
        for (int index = from; index < to; index++) {
            spent += cost.applyAsLong(index);
            if (spent >= limit || index == to - 1) {
                starts.add(index + 1);
                spent = 0;
            }
        }
        return new Ranges(starts.toIntArray());
    }

    /** One of the ranges, cut into {@link #blocks}. */
    public Ranges blocksOf(int range, IntToLongFunction cost, long limit) {
        return blocks(from(range), to(range), cost, limit);
    }

    public int count() {
        return starts.length - 1;
    }

    public int from(int range) {
        return starts[range];
    }

    public int to(int range) {
        return starts[range + 1];
    }

    public int size(int range) {
        return to(range) - from(range);
    }

    /** Where the last range ends. */
    public int end() {
        return starts[count()];
    }

    public int rangeOf(int index) {
        int range = 0;
        while (index >= to(range)) {
            range++;
        }
        return range;
    }

    /** A row for each index, computed range by range, with one source for each thread. */
    public WeightedRows rows(int columnCount, Parallel parallel, Supplier<RowsSource> sources)
            throws InterruptedException {
        WeightedRows[] parts = new WeightedRows[count()];
        parallel.forEachWith(parts.length, () -> {
            RowsSource source = sources.get();
            return range -> {
                WeightedRows.Builder part = new WeightedRows.Builder(columnCount);
                source.fill(from(range), to(range), part);
                parts[range] = part.build();
            };
        });
        return WeightedRows.concat(columnCount, List.of(parts));
    }
}
