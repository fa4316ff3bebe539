package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A tall matrix, of which each member of a crew holds the rows of some of the {@link Orthonormaliser}'s slices. */
final class SharedBasis {
    private static final int PIECE_VALUES = 1 << 19;
    private static final float[] ELSEWHERE = {};

    /** A member's rows within a range, and some of their columns. It has no values when it asks for them. */
    private record Patch(int from, int to, int column, int width, float[] values) {
        static final Form<Patch> FORM = new Form<>(
                (patch, out) -> {
                    out.writeInts(new int[] {patch.from, patch.to, patch.column, patch.width});
                    out.writeFloats(patch.values);
                },
                in -> {
                    int[] place = in.readInts();
                    return new Patch(place[0], place[1], place[2], place[3], in.readFloats());
                });

        Patch with(float[] given) {
            return new Patch(from, to, column, width, given);
        }
    }

    private final Crew crew;
    private final int rank;
    private final float[][] rows;
    private final Crew.Desk<Patch, float[]> reads;
    private final Crew.Desk<Patch, float[]> writes;

    /** It starts with random rows. */
    SharedBasis(Crew crew, int[] seeds, int rank) {
        this.crew = crew;
        this.rank = rank;
        rows = new float[seeds.length][];
        Arrays.setAll(rows, row -> memberOf(row) == crew.self() ? Subspace.randomRow(rank, seeds[row]) : ELSEWHERE);
        reads = crew.open(Patch.FORM, Form.FLOATS, patch -> pack(patch, crew.self(), rows, 0, patch.column));
        writes = crew.open(Patch.FORM, Form.FLOATS, patch -> {
            unpack(patch, crew.self(), rows, 0, patch.column);
            return ELSEWHERE;
        });
    }

    private int memberOf(int row) {
        return Orthonormaliser.sliceOf(row) % crew.size();
    }

    /** Fills the last {@code width} places of each row of the target, from this row of the matrix on. */
    void read(int firstRow, int column, int width, float[][] target) {
        forPatches(firstRow, firstRow + target.length, column, width, patch -> {
            for (int member = 0; member < crew.size(); member++) {
                unpack(patch.with(reads.ask(member, patch)), member, target, firstRow, target[0].length - width);
            }
        });
    }

    /** The reverse, for all rows. */
    void write(int column, int width, float[][] source) {
        forPatches(0, rows.length, column, width, patch -> {
            for (int member = 0; member < crew.size(); member++) {
                writes.ask(member, patch.with(pack(patch, member, source, 0, source[0].length - width)));
            }
        });
    }

    private static void forPatches(int from, int to, int column, int width, Consumer<Patch> action) {
        int step = PIECE_VALUES / width;
        for (int row = from; row < to; row += step) {
            action.accept(new Patch(row, Math.min(to, row + step), column, width, ELSEWHERE));
        }
    }

    private int[] rowsOf(Patch patch, int member) {
        return IntStream.range(patch.from, patch.to)
                .filter(row -> memberOf(row) == member)
                .toArray();
    }

    private float[] pack(Patch patch, int member, float[][] source, int firstRow, int at) {
        int[] held = rowsOf(patch, member);
        float[] values = new float[held.length * patch.width];
        for (int i = 0; i < held.length; i++) {
            System.arraycopy(source[held[i] - firstRow], at, values, i * patch.width, patch.width);
        }
        return values;
    }

    private void unpack(Patch patch, int member, float[][] target, int firstRow, int at) {
        int[] held = rowsOf(patch, member);
        for (int i = 0; i < held.length; i++) {
            System.arraycopy(patch.values, i * patch.width, target[held[i] - firstRow], at, patch.width);
        }
    }

    /** Waits until all have written, and returns when all may read. */
    void orthonormalise(Parallel parallel) throws InterruptedException {
        crew.meet();
        Orthonormaliser.apply(crew, rows, rank, parallel);
        crew.meet();
    }

    void close() {
        reads.close();
        writes.close();
    }
}
