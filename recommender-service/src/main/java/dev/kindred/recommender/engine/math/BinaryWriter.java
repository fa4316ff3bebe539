package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Writes little-endian numbers, and arrays led by their length, in bulk. {@link BinaryReader} reads them. */
public final class BinaryWriter {
    static final int BUFFER_BYTES = 1 << 16;

    private final OutputStream out;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    public BinaryWriter(OutputStream out) {
        this.out = out;
    }

    /** For bytes that are in this form already. */
    @Internal
    public OutputStream stream() {
        return out;
    }

    public void writeHeader(int magic, int version) throws IOException {
        writeInt(magic);
        writeInt(version);
    }

    public void writeInt(int value) throws IOException {
        out.write(buffer.putInt(0, value).array(), 0, Integer.BYTES);
    }

    public void writeDouble(double value) throws IOException {
        out.write(buffer.putDouble(0, value).array(), 0, Double.BYTES);
    }

    public void writeText(String text) throws IOException {
        writeBytes(text.getBytes(StandardCharsets.UTF_8));
    }

    public void writeBytes(byte[] values) throws IOException {
        writeInt(values.length);
        out.write(values);
    }

    public void writeChars(char[] values) throws IOException {
        writeArray(
                values.length,
                Character.BYTES,
                (from, count) -> buffer.asCharBuffer().put(values, from, count));
    }

    public void writeInts(int[] values) throws IOException {
        writeArray(
                values.length,
                Integer.BYTES,
                (from, count) -> buffer.asIntBuffer().put(values, from, count));
    }

    public void writeFloats(float[] values) throws IOException {
        writeArray(
                values.length,
                Float.BYTES,
                (from, count) -> buffer.asFloatBuffer().put(values, from, count));
    }

    public void writeLongs(long[] values) throws IOException {
        writeArray(
                values.length,
                Long.BYTES,
                (from, count) -> buffer.asLongBuffer().put(values, from, count));
    }

    private void writeArray(int length, int width, Slice slice) throws IOException {
        writeInt(length);
        int step = BUFFER_BYTES / width;
        for (int from = 0; from < length; from += step) {
            int count = Math.min(step, length - from);
            slice.copy(from, count);
            out.write(buffer.array(), 0, count * width);
        }
    }

    /** Copies part of an array of numbers to or from the buffer. */
    interface Slice {
        void copy(int from, int count);
    }
}
