package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** An array of the stored model, of which each member holds a part. Whoever writes it fetches one piece at a time. */
@Internal
public final class Joined implements Section {
    private static final int PIECE_BYTES = 1 << 20;

    private interface Slice {
        void put(ByteBuffer into, int from, int count);
    }

    private final Ranges parts;
    private final int width;
    private final Crew.Desk<int[], byte[]> pieces;

    private Joined(Crew crew, int length, int width, Slice slice) {
        this.width = width;
        parts = crew.number(length);
        pieces = crew.open(Form.INTS, Form.BYTES, wanted -> {
            ByteBuffer piece = ByteBuffer.allocate(wanted[1] * width).order(ByteOrder.LITTLE_ENDIAN);
            slice.put(piece, wanted[0], wanted[1]);
            return piece.array();
        });
    }

    public static Section of(Crew crew, byte[] own) {
        return new Joined(crew, own.length, Byte.BYTES, (into, from, count) -> into.put(own, from, count));
    }

    public static Section of(Crew crew, char[] own) {
        return new Joined(
                crew,
                own.length,
                Character.BYTES,
                (into, from, count) -> into.asCharBuffer().put(own, from, count));
    }

    public static Section of(Crew crew, int[] own) {
        return new Joined(
                crew,
                own.length,
                Integer.BYTES,
                (into, from, count) -> into.asIntBuffer().put(own, from, count));
    }

    public static Section of(Crew crew, float[] own) {
        return new Joined(
                crew,
                own.length,
                Float.BYTES,
                (into, from, count) -> into.asFloatBuffer().put(own, from, count));
    }

    public static Section of(Crew crew, long[] own) {
        return new Joined(
                crew,
                own.length,
                Long.BYTES,
                (into, from, count) -> into.asLongBuffer().put(own, from, count));
    }

    /** All members' rows, as {@link SparseRows#writeTo} writes them. */
    public static Section of(Crew crew, SparseRows own) {
        int before = crew.number(own.size()).from(crew.self());
        int[] offsets = Arrays.stream(own.offsets())
                .skip(crew.self() == 0 ? 0 : 1)
                .map(offset -> before + offset)
                .toArray();
        return Section.of(out -> out.writeInt(own.columnCount()), of(crew, offsets), of(crew, own.columns()));
    }

    public static Section of(Crew crew, WeightedRows own) {
        return Section.of(of(crew, own.links()), of(crew, own.weights()));
    }

    @Override
    public void writeTo(BinaryWriter out) throws IOException {
        out.writeInt(parts.end());
        int step = PIECE_BYTES / width;
        for (int member = 0; member < parts.count(); member++) {
            for (int from = 0; from < parts.size(member); from += step) {
                out.stream().write(pieces.ask(member, new int[] {from, Math.min(step, parts.size(member) - from)}));
            }
        }
    }

    @Override
    public long size() {
        return Integer.BYTES + (long) parts.end() * width;
    }
}
