package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** How a value travels between the members of a {@link Crew}. */
@Internal
public record Form<T>(Writing<T> writing, Reading<T> reading) {
    public static final Form<byte[]> BYTES = new Form<>((value, out) -> out.writeBytes(value), BinaryReader::readBytes);
    public static final Form<int[]> INTS = new Form<>((value, out) -> out.writeInts(value), BinaryReader::readInts);
    public static final Form<long[]> LONGS = new Form<>((value, out) -> out.writeLongs(value), BinaryReader::readLongs);
    public static final Form<float[]> FLOATS =
            new Form<>((value, out) -> out.writeFloats(value), BinaryReader::readFloats);
    public static final Form<double[]> DOUBLES = new Form<>(
            (value, out) -> out.writeLongs(
                    Arrays.stream(value).mapToLong(Double::doubleToRawLongBits).toArray()),
            in -> Arrays.stream(in.readLongs())
                    .mapToDouble(Double::longBitsToDouble)
                    .toArray());
    public static final Form<SparseRows> ROWS = new Form<>(SparseRows::writeTo, SparseRows::readFrom);
    public static final Form<WeightedRows> WEIGHTED_ROWS = new Form<>(WeightedRows::writeTo, WeightedRows::readFrom);

    public interface Writing<T> {
        void write(T value, BinaryWriter out) throws IOException;
    }

    public interface Reading<T> {
        T read(BinaryReader in) throws IOException;
    }

    public byte[] bytesOf(T value) {
        Section section = out -> writing.write(value, out);
        byte[] bytes = new byte[Math.toIntExact(section.size())];
        try {
            section.writeTo(new BinaryWriter(new FastByteArrayOutputStream(bytes)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes;
    }

    public T from(byte[] bytes) {
        try {
            return reading.read(new BinaryReader(new ByteArrayInputStream(bytes)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
