package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.longs.LongArrays;

/** Counts the columns that rows share. Its bit for each column stays in the processor's cache, where {@link Marks} would not. */
@Internal
public final class Overlap {
    private static final int WORD_LOG2 = 6;

    /** All zero between two counts. */
    private long[] bits = LongArrays.EMPTY_ARRAY;

    /** How many columns are in any of the first rows, and in any of the second too. A row beyond the last is empty. */
    public int count(SparseRows rows, int[] first, int[] second) {
        bits = LongArrays.grow(bits, (rows.columnCount() >>> WORD_LOG2) + 1);
        int[] columns = rows.columns();
        for (int row : first) {
            for (int entry = start(rows, row), end = end(rows, row); entry < end; entry++) {
                bits[columns[entry] >>> WORD_LOG2] |= 1L << columns[entry];
            }
        }
        int shared = 0;
        for (int row : second) {
            for (int entry = start(rows, row), end = end(rows, row); entry < end; entry++) {
                int column = columns[entry];
                shared += (int) (bits[column >>> WORD_LOG2] >>> column & 1);
                bits[column >>> WORD_LOG2] &= ~(1L << column);
            }
        }
        for (int row : first) {
            for (int entry = start(rows, row), end = end(rows, row); entry < end; entry++) {
                bits[columns[entry] >>> WORD_LOG2] = 0;
            }
        }
        return shared;
    }

    private static int start(SparseRows rows, int row) {
        return row < rows.rowCount() ? rows.start(row) : 0;
    }

    private static int end(SparseRows rows, int row) {
        return row < rows.rowCount() ? rows.end(row) : 0;
    }
}
