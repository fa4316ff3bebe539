package dev.kindred.recommender.transfer.table;

import java.io.IOException;
import java.io.InputStream;

/** A stream that is defined by how it reads a block. */
public abstract class BlockInput extends InputStream {
    protected BlockInput() {}

    /** Reads at least one byte, or returns -1. The length is never 0. */
    protected abstract int readBlock(byte[] into, int offset, int length) throws IOException;

    @Override
    public final int read(byte[] into, int offset, int length) throws IOException {
        return length == 0 ? 0 : readBlock(into, offset, length);
    }

    @Override
    public final int read() throws IOException {
        byte[] one = new byte[1];
        return readBlock(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }
}
