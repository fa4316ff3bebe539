package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.CountingStream;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** A part of a stored model, wherever it lies until it is written. */
@Internal
public interface Section {
    void writeTo(BinaryWriter out) throws IOException;

    /** In bytes. */
    default long size() {
        CountingStream counter = new CountingStream(OutputStream.nullOutputStream(), bytes -> {});
        try {
            writeTo(new BinaryWriter(counter));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return counter.count();
    }

    /** One after the other. */
    static Section of(Section... parts) {
        return new Section() {
            @Override
            public void writeTo(BinaryWriter out) throws IOException {
                for (Section part : parts) {
                    part.writeTo(out);
                }
            }

            @Override
            public long size() {
                return Arrays.stream(parts).mapToLong(Section::size).sum();
            }
        };
    }
}
