package dev.kindred.recommender.transfer.table;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Lets a stream be read from its start again. Understanding a file takes several looks at its beginning, so the bytes
 * are kept until the last pass starts: in memory, or in a temporary file if the looks go far.
 */
final class Spool implements Closeable {
    private static final int MEMORY_BYTES = 4 << 20;
    private static final int BLOCK_BYTES = 64 << 10;

    private final InputStream source;
    private byte[] memory = new byte[0];
    private @Nullable Path path;
    private @Nullable FileChannel file;
    private long kept;
    private boolean keeping = true;

    Spool(InputStream source) {
        this.source = source;
    }

    /** A stream from the first byte. Closing it leaves the source open. */
    InputStream replay() {
        return new BlockInput() {
            private long position;

            @Override
            protected int readBlock(byte[] into, int offset, int length) throws IOException {
                int count = position < kept ? recall(position, into, offset, length) : fetch(into, offset, length);
                position += Math.max(count, 0);
                return count;
            }
        };
    }

    /** After this, only one more stream may be read. */
    void stopKeeping() {
        keeping = false;
    }

    /** Everything as a file, for formats that are read from their end. */
    Path toFile() throws IOException {
        spill();
        byte[] block = new byte[BLOCK_BYTES];
        int count = 0;
        while (count >= 0) {
            count = fetch(block, 0, block.length);
        }
        return requireNonNull(path);
    }

    private int recall(long position, byte[] into, int offset, int length) throws IOException {
        int count = (int) Math.min(length, kept - position);
        if (file != null) {
            return file.read(ByteBuffer.wrap(into, offset, count), position);
        }
        System.arraycopy(memory, (int) position, into, offset, count);
        return count;
    }

    private int fetch(byte[] into, int offset, int length) throws IOException {
        int count = source.read(into, offset, length);
        if (count > 0 && keeping) {
            if (file == null && kept + count <= MEMORY_BYTES) {
                memory = ByteArrays.grow(memory, (int) kept + count);
                System.arraycopy(into, offset, memory, (int) kept, count);
            } else {
                append(spill(), ByteBuffer.wrap(into, offset, count));
            }
            kept += count;
        }
        return count;
    }

    private FileChannel spill() throws IOException {
        if (file == null) {
            path = Files.createTempFile("kindred-import", null);
            file = FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
            append(file, ByteBuffer.wrap(memory, 0, (int) kept));
        }
        return file;
    }

    private static void append(FileChannel channel, ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
        if (path != null) {
            Files.deleteIfExists(path);
        }
    }
}
