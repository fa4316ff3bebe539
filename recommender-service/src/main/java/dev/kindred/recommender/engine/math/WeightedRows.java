package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** A sparse matrix: {@code weights} runs parallel to the columns of {@code links}. */
public record WeightedRows(SparseRows links, float[] weights) {
    public int rowCount() {
        return links.rowCount();
    }

    /** So many rows and columns, and no entry. */
    @Internal
    public static WeightedRows empty(int size) {
        return new WeightedRows(new SparseRows(size, new int[size + 1], new int[0]), new float[0]);
    }

    /** The rows of all parts, in order. */
    public static WeightedRows concat(int columnCount, List<WeightedRows> parts) {
        if (parts.size() == 1) {
            return parts.get(0);
        }
        int[] offsets = new int[parts.stream().mapToInt(WeightedRows::rowCount).sum() + 1];
        int[] columns =
                new int[parts.stream().mapToInt(part -> part.links.size()).reduce(0, Math::addExact)];
        float[] weights = new float[columns.length];
        int row = 0;
        for (WeightedRows part : parts) {
            int base = offsets[row];
            System.arraycopy(part.links.columns(), 0, columns, base, part.links.size());
            System.arraycopy(part.weights, 0, weights, base, part.links.size());
            for (int local = 0; local < part.rowCount(); local++) {
                offsets[++row] = base + part.links.end(local);
            }
        }
        return new WeightedRows(new SparseRows(columnCount, offsets, columns), weights);
    }

    /** Computes rows {@code from} up to {@code to} in parallel, with one source for each thread. */
    public static WeightedRows compute(
            int from, int to, int columnCount, Parallel parallel, Supplier<RowSource> sources)
            throws InterruptedException {
        int rowsPerTask = 64;
        WeightedRows[] parts = new WeightedRows[(to - from + rowsPerTask - 1) / rowsPerTask];
        parallel.forEachWith(parts.length, () -> {
            RowSource source = sources.get();
            return task -> {
                Builder part = new Builder(columnCount);
                int first = from + task * rowsPerTask;
                for (int row = first; row < Math.min(to, first + rowsPerTask); row++) {
                    source.fill(row, part);
                    part.endRow();
                }
                parts[task] = part.build();
            };
        });
        return concat(columnCount, List.of(parts));
    }

    public WeightedRows transpose() {
        SparseRows flipped = links.transpose();
        int[] next = flipped.offsets().clone();
        float[] moved = new float[weights.length];
        for (int entry = 0; entry < weights.length; entry++) {
            moved[next[links.columns()[entry]]++] = weights[entry];
        }
        return new WeightedRows(flipped, moved);
    }

    public void writeTo(BinaryWriter out) throws IOException {
        links.writeTo(out);
        out.writeFloats(weights);
    }

    public static WeightedRows readFrom(BinaryReader in) throws IOException {
        return new WeightedRows(SparseRows.readFrom(in), in.readFloats());
    }

    /** Adds the entries of one row. */
    public interface RowSource {
        void fill(int row, Builder into);
    }

    /** Collects a matrix row by row. */
    public static final class Builder {
        private final SparseRows.Builder links;
        private final FloatArrayList weights = new FloatArrayList();

        public Builder(int columnCount) {
            links = new SparseRows.Builder(columnCount);
        }

        public void add(int column, float weight) {
            links.add(column);
            weights.add(weight);
        }

        /** Adds the best entries, best first. */
        public void addSorted(TopK best) {
            int count = best.sort();
            for (int position = 0; position < count; position++) {
                add(best.index(position), best.score(position));
            }
        }

        public void endRow() {
            links.endRow();
        }

        public WeightedRows build() {
            return new WeightedRows(links.build(), weights.toFloatArray());
        }
    }
}
