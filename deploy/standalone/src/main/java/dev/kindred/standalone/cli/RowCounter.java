package dev.kindred.standalone.cli;

/** Counts the rows of an export as its text goes by. */
final class RowCounter {
    private final boolean csv;
    private boolean quoted;
    private long lines;

    RowCounter(boolean csv) {
        this.csv = csv;
    }

    /** Returns the number of rows that end in this block. */
    long count(char[] block, int length) {
        long before = total();
        for (int i = 0; i < length; i++) {
            quoted ^= csv && block[i] == '"';
            lines += block[i] == '\n' && !quoted ? 1 : 0;
        }
        return total() - before;
    }

    /** Without the header. */
    long total() {
        return csv ? Math.max(0, lines - 1) : lines;
    }
}
