package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Many byte strings in one array: entry i lies between starts[i] and starts[i + 1]. */
@Internal
public record PackedBytes(byte[] bytes, int[] starts) {
    public static final Form<PackedBytes> FORM = new Form<>(
            (packed, out) -> {
                out.writeBytes(packed.bytes);
                out.writeInts(packed.starts);
            },
            in -> new PackedBytes(in.readBytes(), in.readInts()));

    /** These entries, and then the other's. */
    public PackedBytes plus(PackedBytes other) {
        byte[] both = Arrays.copyOf(bytes, Math.addExact(bytes.length, other.bytes.length));
        System.arraycopy(other.bytes, 0, both, bytes.length, other.bytes.length);
        return new PackedBytes(
                both,
                IntStream.concat(
                                Arrays.stream(starts),
                                Arrays.stream(other.starts).skip(1).map(start -> bytes.length + start))
                        .toArray());
    }

    int size() {
        return starts.length - 1;
    }

    int start(int index) {
        return starts[index];
    }

    int end(int index) {
        return starts[index + 1];
    }

    void writeTo(DataOutputStream out) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
        writeInts(starts, out);
    }

    static PackedBytes readFrom(DataInputStream in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new PackedBytes(bytes, readInts(in));
    }

    static void writeInts(int[] values, DataOutputStream out) throws IOException {
        ByteBuffer encoded = ByteBuffer.allocate(values.length * Integer.BYTES);
        encoded.asIntBuffer().put(values);
        out.writeInt(values.length);
        out.write(encoded.array());
    }

    static int[] readInts(DataInputStream in) throws IOException {
        int[] values = new int[in.readInt()];
        byte[] encoded = new byte[values.length * Integer.BYTES];
        in.readFully(encoded);
        ByteBuffer.wrap(encoded).asIntBuffer().get(values);
        return values;
    }

    public static final class Builder {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private final IntArrayList starts = IntArrayList.of(0);

        /** Returns the new entry's index. */
        public int add(byte[] entry) {
            bytes.writeBytes(entry);
            starts.add(bytes.size());
            return starts.size() - 2;
        }

        public PackedBytes build() {
            return new PackedBytes(bytes.toByteArray(), starts.toIntArray());
        }
    }
}
