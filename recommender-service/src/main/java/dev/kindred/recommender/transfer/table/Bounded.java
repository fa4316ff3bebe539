package dev.kindred.recommender.transfer.table;

import dev.kindred.shared.Problem;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/** Holds a stream to a size, and reports damage to the compression under it as the file's fault. */
final class Bounded extends BlockInput {
    private static final int BLOCK_BYTES = 64 << 10;

    private final InputStream source;
    private final long limit;
    private long count;

    Bounded(InputStream source, long limit) {
        this.source = source;
        this.limit = limit;
    }

    static InputStream gunzip(InputStream compressed, long limit) throws IOException {
        // GZIPInputStream takes "nothing available yet" for the end of the file when one member ends.
        InputStream neverDry = new FilterInputStream(compressed) {
            @Override
            public int available() {
                return 1;
            }
        };
        try {
            return new Bounded(new GZIPInputStream(neverDry, BLOCK_BYTES), limit);
        } catch (ZipException | EOFException e) {
            throw damage();
        }
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
        try {
            int read = source.read(into, offset, length);
            count += Math.max(read, 0);
            if (count > limit) {
                throw Problem.tooLarge("the file is larger than the limit of " + (Source.FILE_BYTES >> 30)
                        + " GiB after decompression; split it");
            }
            return read;
        } catch (ZipException | EOFException e) {
            throw damage();
        }
    }

    private static Problem damage() {
        return Refusals.damaged("the compressed file is damaged or cut short");
    }

    @Override
    public void close() throws IOException {
        source.close();
    }
}
