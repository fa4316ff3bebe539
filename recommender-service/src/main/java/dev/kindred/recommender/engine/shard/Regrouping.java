package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Every member has a part of each item's row. This brings the parts to the item's member, in the order of the members. */
@Internal
public final class Regrouping {
    private final Crew crew;

    /** For each member, where its parts of this member's rows start. */
    private final int[][] theirs;

    private final int[] offsets;

    /** @param own a row for each item */
    public Regrouping(Crew crew, Ranges items, SparseRows own) {
        this.crew = crew;
        Crew.Desk<int[], int[]> desk =
                crew.open(Form.INTS, Form.INTS, range -> Arrays.copyOfRange(own.offsets(), range[0], range[1] + 1));
        theirs = new int[crew.size()][];
        Arrays.setAll(theirs, member -> desk.ask(member, new int[] {items.from(crew.self()), items.to(crew.self())}));
        desk.close();
        offsets = new int[items.size(crew.self()) + 1];
        for (int[] starts : theirs) {
            for (int row = 0; row < offsets.length; row++) {
                offsets[row] += starts[row] - starts[0];
            }
        }
    }

    /** The whole rows of this member's items, with a value for each entry of the parts. */
    public SparseRows rows(int columnCount, IntUnaryOperator valueOfEntry) {
        Crew.Desk<int[], int[]> desk = crew.open(
                Form.INTS,
                Form.INTS,
                range -> IntStream.range(range[0], range[1]).map(valueOfEntry).toArray());
        int[] values = new int[offsets[offsets.length - 1]];
        int[] next = offsets.clone();
        for (int member = 0; member < theirs.length; member++) {
            int[] starts = theirs[member];
            int end = starts[starts.length - 1];
            int row = 0;
            for (int from = starts[0]; from < end; from += Crew.PIECE) {
                int[] piece = desk.ask(member, new int[] {from, Math.min(end, from + Crew.PIECE)});
                for (int i = 0; i < piece.length; i++) {
                    while (from + i >= starts[row + 1]) {
                        row++;
                    }
                    values[next[row]++] = piece[i];
                }
            }
        }
        desk.close();
        return new SparseRows(columnCount, offsets, values);
    }
}
