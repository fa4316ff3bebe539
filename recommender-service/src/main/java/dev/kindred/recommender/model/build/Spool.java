package dev.kindred.recommender.model.build;

import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Section;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** Keeps finished parts of a model in a temporary file, which goes with the process. For one thread. */
final class Spool implements AutoCloseable {
    private static final int PIECE_BYTES = 1 << 16;

    private final FileChannel file;

    Spool() throws IOException {
        file = FileChannel.open(
                Files.createTempFile("kindred-model", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    Section put(Section section) {
        try {
            long from = file.position();
            OutputStream out = new BufferedOutputStream(new Pieces(Channels.newOutputStream(file)));
            section.writeTo(new BinaryWriter(out));
            out.flush();
            return new Stored(file, from, file.position() - from);
        } catch (IOException e) {
            throw new UncheckedIOException(
                    "cannot keep a part of the model in " + System.getProperty("java.io.tmpdir") + ": "
                            + e.getMessage(),
                    e);
        }
    }

    /** A channel would first copy a large array as a whole, outside the heap. */
    private static final class Pieces extends OutputStream {
        private final OutputStream out;

        Pieces(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int value) throws IOException {
            out.write(value);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += PIECE_BYTES) {
                out.write(bytes, offset + done, Math.min(PIECE_BYTES, length - done));
            }
        }
    }

    private record Stored(FileChannel file, long from, long size) implements Section {
        @Override
        public void writeTo(BinaryWriter out) throws IOException {
            WritableByteChannel target = Channels.newChannel(out.stream());
            for (long done = 0; done < size; ) {
                done += file.transferTo(from + done, size - done, target);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
