package dev.kindred.recommender.transfer.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kindred.shared.Problem;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Supplier;

/** Stops a parser that has read too much since the last row, so that no row can fill the heap. */
final class RowLimit extends Reader {
    static final int ROW_BYTES = 1 << 20;
    static final int COLUMNS = 16_384;

    private static final int BLOCK_CHARS = 8 << 10;
    private static final int READ_AHEAD_CHARS = 4 * BLOCK_CHARS;
    private static final int MAX_BYTES_PER_CHAR = 3;

    private final Reader source;
    private final int limit;
    private long line = 1;
    private int count;

    /** @param markup how many characters of syntax may come with one of content */
    RowLimit(Reader source, int markup) {
        this.source = source;
        this.limit = markup * ROW_BYTES + READ_AHEAD_CHARS;
    }

    void startRow(long startingLine) {
        line = startingLine;
        count = 0;
    }

    /** Refuses a whole row that is over the limit by less than a parser reads ahead. */
    void check(int chars, Supplier<String> text) {
        if (chars > ROW_BYTES / MAX_BYTES_PER_CHAR && text.get().getBytes(UTF_8).length > ROW_BYTES) {
            throw exceeded();
        }
    }

    Problem exceeded() {
        String cause = "the row is larger than the limit of 1 MiB, or a quotation mark in it is never closed";
        return Problem.tooLarge("line " + line + ": " + cause);
    }

    Problem tooWide() {
        return Problem.tooLarge("line " + line + ": the row has more than " + COLUMNS + " columns");
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int read = source.read(into, offset, Math.min(length, BLOCK_CHARS));
        count += Math.max(read, 0);
        if (count > limit) {
            throw exceeded();
        }
        return read;
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
