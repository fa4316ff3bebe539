package dev.kindred.recommender.model.store;

import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** A model, or a job of a build, as pieces of at most 1 MiB, each led by a CRC-32C of its version, its position and its bytes. */
@Internal
public final class Chunks {
    /** A little under 1 MiB, so that a chunk fits in G1's smallest region. */
    public static final int PAYLOAD_BYTES = (1 << 20) - 256;

    /** Gives the chunk at a position, or null if it is lost. */
    public interface Source {
        byte @Nullable [] get(int position) throws IOException;
    }

    /** Writes what is to be cut. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Takes each chunk as it is cut, so that they need not all be held at once. */
    public interface Sink {
        void put(int position, byte[] chunk) throws IOException;
    }

    private Chunks() {}

    /** Returns the number of chunks. */
    public static int cut(long version, Content content, Sink sink) throws IOException {
        Cutter cutter = new Cutter(version, sink);
        content.writeTo(cutter);
        cutter.cut();
        return cutter.count;
    }

    /** Reading fails if any chunk is missing or damaged, so that nobody serves half a model. */
    public static InputStream join(long version, Source source) {
        return new Joiner(version, source);
    }

    /** What a chunk is called in a map. */
    public static String key(long version, int position) {
        return version + "/" + position;
    }

    /** The bytes of a chunk, behind its checksum. */
    static ByteBuffer open(long version, int position, byte @Nullable [] chunk) throws IOException {
        if (chunk == null || chunk.length <= Integer.BYTES) {
            throw new IOException("chunk " + position + " of model " + version + " is missing");
        }
        ByteBuffer bytes = ByteBuffer.wrap(chunk);
        if (bytes.getInt() != checksum(version, position, chunk)) {
            throw new IOException("chunk " + position + " of model " + version + " is damaged");
        }
        return bytes;
    }

    private static int checksum(long version, int position, byte[] chunk) {
        CRC32C crc = new CRC32C();
        crc.update(ByteBuffer.allocate(Long.BYTES + Integer.BYTES)
                .putLong(version)
                .putInt(position)
                .flip());
        crc.update(chunk, Integer.BYTES, chunk.length - Integer.BYTES);
        return (int) crc.getValue();
    }

    private static final class Cutter extends OutputStream {
        private final long version;
        private final Sink sink;
        private final ByteBuffer open =
                ByteBuffer.allocate(Integer.BYTES + PAYLOAD_BYTES).position(Integer.BYTES);

        private int count;

        Cutter(long version, Sink sink) {
            this.sink = sink;
            this.version = version;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; ) {
                if (!open.hasRemaining()) {
                    cut();
                }
                int piece = Math.min(length - done, open.remaining());
                open.put(bytes, offset + done, piece);
                done += piece;
            }
        }

        void cut() throws IOException {
            byte[] chunk = new byte[open.position()];
            open.get(0, chunk).position(Integer.BYTES);
            ByteBuffer.wrap(chunk).putInt(checksum(version, count, chunk));
            sink.put(count++, chunk);
        }
    }

    private static final class Joiner extends InputStream {
        private final long version;
        private final Source source;
        private ByteBuffer open = ByteBuffer.allocate(0);
        private int next;

        Joiner(long version, Source source) {
            this.version = version;
            this.source = source;
        }

        @Override
        public int read() throws IOException {
            return Byte.toUnsignedInt(unread().get());
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            if (length == 0) {
                return 0;
            }
            int count = Math.min(length, unread().remaining());
            open.get(bytes, offset, count);
            return count;
        }

        private ByteBuffer unread() throws IOException {
            if (!open.hasRemaining()) {
                open = open(version, next, source.get(next));
                next++;
            }
            return open;
        }
    }
}
