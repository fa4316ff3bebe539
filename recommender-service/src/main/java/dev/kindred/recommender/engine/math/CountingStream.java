package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.LongConsumer;

/** Counts the bytes that pass through it. */
@Internal
public final class CountingStream extends OutputStream {
    private final OutputStream out;
    private final LongConsumer listener;
    private long count;

    /** @param listener hears the count after each array */
    public CountingStream(OutputStream out, LongConsumer listener) {
        this.out = out;
        this.listener = listener;
    }

    public long count() {
        return count;
    }

    @Override
    public void write(int value) throws IOException {
        out.write(value);
        count++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        count += length;
        listener.accept(count);
    }
}
