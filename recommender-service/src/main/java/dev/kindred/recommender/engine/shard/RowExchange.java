package dev.kindred.recommender.engine.shard;

import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntUnaryOperator;

/** A matrix whose rows lie with several members. A block of work fetches the starts of those that it will read. */
@Internal
public final class RowExchange {
    /**
     * @param memberOf each row of the whole matrix
     * @param ownRow for such a row, its number in its member's part
     * @param length how many entries of one of this member's own rows a limit asks for
     */
    public record Layout(IntUnaryOperator memberOf, IntUnaryOperator ownRow, IntBinaryOperator length) {}

    private final int members;
    private final WeightedRows own;
    private final Layout layout;
    private final Crew.Desk<int[], WeightedRows> desk;

    /** For rows without weights. What is fetched has none either. */
    public RowExchange(Crew crew, SparseRows own, Layout layout) {
        this(crew, new WeightedRows(own, new float[0]), layout);
    }

    public RowExchange(Crew crew, WeightedRows own, Layout layout) {
        this.members = crew.size();
        this.own = own;
        this.layout = layout;
        desk = crew.open(Form.INTS, Form.WEIGHTED_ROWS, this::excerpt);
    }

    /** @param wanted pairs of a row and its limit */
    private WeightedRows excerpt(int[] wanted) {
        int[] starts = new int[wanted.length / 2];
        int[] offsets = new int[starts.length + 1];
        for (int i = 0; i < starts.length; i++) {
            int row = layout.ownRow.applyAsInt(wanted[2 * i]);
            starts[i] = own.links().start(row);
            offsets[i + 1] = offsets[i] + layout.length.applyAsInt(row, wanted[2 * i + 1]);
        }
        WeightedRows excerpt = blank(offsets, own.weights().length > 0);
        for (int i = 0; i < starts.length; i++) {
            copy(own, starts[i], excerpt, i);
        }
        return excerpt;
    }

    /**
     * The whole matrix, with only the wanted entries.
     *
     * @param limits for each row; 0 for one that is not wanted. All are 0 afterwards
     */
    public WeightedRows fetch(int[] limits) {
        IntArrayList[] wanted = new IntArrayList[members];
        Arrays.setAll(wanted, member -> new IntArrayList());
        for (int row = 0; row < limits.length; row++) {
            if (limits[row] > 0) {
                IntArrayList pairs = wanted[layout.memberOf.applyAsInt(row)];
                pairs.add(row);
                pairs.add(limits[row]);
                limits[row] = 0;
            }
        }
        WeightedRows[] parts = new WeightedRows[members];
        int[] offsets = new int[limits.length + 1];
        for (int member = 0; member < members; member++) {
            parts[member] = desk.ask(member, wanted[member].toIntArray());
            for (int i = 0; i < parts[member].rowCount(); i++) {
                offsets[wanted[member].getInt(2 * i) + 1] =
                        parts[member].links().length(i);
            }
        }
        for (int row = 0; row < limits.length; row++) {
            offsets[row + 1] += offsets[row];
        }
        WeightedRows whole = blank(offsets, Arrays.stream(parts).anyMatch(part -> part.weights().length > 0));
        for (int member = 0; member < members; member++) {
            for (int i = 0; i < parts[member].rowCount(); i++) {
                copy(parts[member], parts[member].links().start(i), whole, wanted[member].getInt(2 * i));
            }
        }
        return whole;
    }

    private WeightedRows blank(int[] offsets, boolean weighted) {
        int size = offsets[offsets.length - 1];
        return new WeightedRows(
                new SparseRows(own.links().columnCount(), offsets, new int[size]), new float[weighted ? size : 0]);
    }

    private static void copy(WeightedRows source, int from, WeightedRows target, int row) {
        SparseRows links = target.links();
        System.arraycopy(source.links().columns(), from, links.columns(), links.start(row), links.length(row));
        if (source.weights().length > 0) {
            System.arraycopy(source.weights(), from, target.weights(), links.start(row), links.length(row));
        }
    }

    /** Waits until all have fetched what they need. */
    public void close() {
        desk.close();
    }
}
