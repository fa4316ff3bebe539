package dev.kindred.recommender.engine.math;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Reads what {@link BinaryWriter} wrote, and not a byte more, so that the stream may go on with other data. */
public final class BinaryReader {
    private final InputStream in;
    private final ByteBuffer buffer =
            ByteBuffer.allocate(BinaryWriter.BUFFER_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    public BinaryReader(InputStream in) {
        this.in = in;
    }

    public void expectHeader(int magic, int version, String what) throws IOException {
        if (readInt() != magic) {
            throw new IOException("the data is not " + what);
        }
        int found = readInt();
        if (found != version) {
            throw new IOException(
                    "the data is " + what + " in format " + found + ", but this release reads " + version);
        }
    }

    public int readInt() throws IOException {
        fill(buffer.array(), Integer.BYTES);
        return buffer.getInt(0);
    }

    public double readDouble() throws IOException {
        fill(buffer.array(), Double.BYTES);
        return buffer.getDouble(0);
    }

    public String readText() throws IOException {
        return new String(readBytes(), StandardCharsets.UTF_8);
    }

    public byte[] readBytes() throws IOException {
        byte[] values = new byte[readLength()];
        fill(values, values.length);
        return values;
    }

    public char[] readChars() throws IOException {
        char[] values = new char[readLength()];
        readArray(
                values.length,
                Character.BYTES,
                (from, count) -> buffer.asCharBuffer().get(values, from, count));
        return values;
    }

    public int[] readInts() throws IOException {
        int[] values = new int[readLength()];
        readArray(
                values.length,
                Integer.BYTES,
                (from, count) -> buffer.asIntBuffer().get(values, from, count));
        return values;
    }

    public float[] readFloats() throws IOException {
        float[] values = new float[readLength()];
        readArray(
                values.length,
                Float.BYTES,
                (from, count) -> buffer.asFloatBuffer().get(values, from, count));
        return values;
    }

    public long[] readLongs() throws IOException {
        long[] values = new long[readLength()];
        readArray(
                values.length,
                Long.BYTES,
                (from, count) -> buffer.asLongBuffer().get(values, from, count));
        return values;
    }

    private int readLength() throws IOException {
        int length = readInt();
        if (length < 0) {
            throw new IOException("the data is damaged: an array has length " + length);
        }
        return length;
    }

    private void readArray(int length, int width, BinaryWriter.Slice slice) throws IOException {
        int step = BinaryWriter.BUFFER_BYTES / width;
        for (int from = 0; from < length; from += step) {
            int count = Math.min(step, length - from);
            fill(buffer.array(), count * width);
            slice.copy(from, count);
        }
    }

    private void fill(byte[] target, int count) throws IOException {
        if (in.readNBytes(target, 0, count) < count) {
            throw new EOFException("the data ends early");
        }
    }
}
