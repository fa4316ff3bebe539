package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A sparse matrix of zeros and ones: row r holds {@code columns[offsets[r]]} up to {@code offsets[r + 1]}. */
public record SparseRows(int columnCount, int[] offsets, int[] columns) {
    public int rowCount() {
        return offsets.length - 1;
    }

    public int size() {
        return columns.length;
    }

    public int start(int row) {
        return offsets[row];
    }

    public int end(int row) {
        return offsets[row + 1];
    }

    public int length(int row) {
        return offsets[row + 1] - offsets[row];
    }

    public int[] row(int row) {
        return Arrays.copyOfRange(columns, start(row), end(row));
    }

    @Internal
    public int[] rowLengths() {
        return IntStream.range(0, rowCount()).map(this::length).toArray();
    }

    /** How many entries each column has. */
    public int[] columnLengths() {
        int[] lengths = new int[columnCount];
        for (int column : columns) {
            lengths[column]++;
        }
        return lengths;
    }

    /** How many columns have an entry. */
    @Internal
    public int usedColumnCount() {
        return (int) Arrays.stream(columnLengths()).filter(length -> length > 0).count();
    }

    /** The transpose, whose rows ascend. */
    public SparseRows transpose() {
        int[] starts = new int[columnCount + 1];
        int[] lengths = columnLengths();
        for (int column = 0; column < columnCount; column++) {
            starts[column + 1] = starts[column] + lengths[column];
        }
        int[] next = starts.clone();
        int[] rows = new int[columns.length];
        for (int row = 0; row < rowCount(); row++) {
            for (int entry = start(row); entry < end(row); entry++) {
                rows[next[columns[entry]]++] = row;
            }
        }
        return new SparseRows(rowCount(), starts, rows);
    }

    /** The entries whose position in {@link #columns} passes the test. */
    public SparseRows filter(IntPredicate keep) {
        int keptCount = (int) IntStream.range(0, size()).filter(keep).count();
        if (keptCount == size()) {
            return this;
        }
        int[] starts = new int[offsets.length];
        int[] kept = new int[keptCount];
        int next = 0;
        for (int row = 0; row < rowCount(); row++) {
            for (int entry = start(row); entry < end(row); entry++) {
                if (keep.test(entry)) {
                    kept[next++] = columns[entry];
                }
            }
            starts[row + 1] = next;
        }
        return new SparseRows(columnCount, starts, kept);
    }

    /** The summed weights of the columns that two ascending rows share. */
    public float sharedWeight(int first, int second, float[] columnWeights) {
        float shared = 0;
        int left = start(first);
        int right = start(second);
        while (left < end(first) && right < end(second)) {
            int order = Integer.compare(columns[left], columns[right]);
            shared += order == 0 ? columnWeights[columns[left]] : 0;
            left += order <= 0 ? 1 : 0;
            right += order >= 0 ? 1 : 0;
        }
        return shared;
    }

    public void writeTo(BinaryWriter out) throws IOException {
        out.writeInt(columnCount);
        out.writeInts(offsets);
        out.writeInts(columns);
    }

    public static SparseRows readFrom(BinaryReader in) throws IOException {
        return new SparseRows(in.readInt(), in.readInts(), in.readInts());
    }

    /** Collects a matrix row by row. */
    public static final class Builder {
        private final int columnCount;
        private final IntArrayList offsets = IntArrayList.of(0);
        private final IntArrayList columns = new IntArrayList();

        public Builder(int columnCount) {
            this.columnCount = columnCount;
        }

        public void add(int column) {
            columns.add(column);
        }

        public void endRow() {
            offsets.add(columns.size());
        }

        public SparseRows build() {
            return new SparseRows(columnCount, offsets.toIntArray(), columns.toIntArray());
        }
    }
}
