package dev.kindred.recommender.engine.learn;

import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.shard.MatrixShare;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * A {@link Subspace} across a crew, with the same result. The members share out the rows of the basis. For a step they
 * share out its panels of columns instead, and all users stream past each panel.
 */
@Internal
public final class ShardedSubspace {
    /** Each thread holds a panel of all items, however large the crew, so it is narrower than where one process builds. */
    private static final int PANEL = 32;

    private final Crew crew;
    private final int rank;
    private final Parallel parallel;
    private final int[] taken;
    private final int[] takenDegrees;
    private final SharedBasis basis;

    private ShardedSubspace(Crew crew, int[] degrees, int rank, Parallel parallel) {
        this.crew = crew;
        this.rank = rank;
        this.parallel = parallel;
        taken = Subspace.taken(degrees);
        takenDegrees = Arrays.stream(taken).map(item -> degrees[item]).toArray();
        basis = new SharedBasis(crew, taken, rank);
    }

    /**
     * The embeddings of this member's items.
     *
     * @param degrees of each item among all users
     */
    public static Embeddings of(
            Crew crew,
            Ranges items,
            MatrixShare matrix,
            int[] degrees,
            int rank,
            Parallel parallel,
            DoubleConsumer done)
            throws InterruptedException {
        Embeddings embeddings = Embeddings.of(new float[0][], rank, parallel).blank(items.size(crew.self()));
        if (rank > 0) {
            ShardedSubspace space = new ShardedSubspace(crew, degrees, rank, parallel);
            if (matrix.roomForAll()) {
                space.iterateOnAll(crew.concat(Subspace.renumbered(matrix.own(), space.taken)), done);
            } else {
                space.iterateInPieces(piecesOf(Subspace.renumbered(matrix.own(), space.taken)), done);
            }
            space.encode(items.from(crew.self()), items.to(crew.self()), embeddings);
            space.basis.close();
        }
        return embeddings;
    }

    private void iterateOnAll(SparseRows all, DoubleConsumer done) throws InterruptedException {
        iterate(action -> action.accept(all), done);
    }

    private void iterateInPieces(List<SparseRows> own, DoubleConsumer done) throws InterruptedException {
        Ranges all = crew.number(own.size());
        Crew.Desk<int[], SparseRows> pieces =
                crew.open(Form.INTS, Form.ROWS, piece -> own.get(piece[0] - all.from(crew.self())));
        iterate(
                action -> IntStream.range(0, all.end())
                        .forEach(piece -> action.accept(pieces.ask(all.rangeOf(piece), new int[] {piece}))),
                done);
        pieces.close();
    }

    private void iterate(Subspace.Users users, DoubleConsumer done) throws InterruptedException {
        Subspace subspace = new Subspace(users, takenDegrees);
        int stepsInARow = subspace.stepsInARow();
        int width = Math.min(rank, PANEL);
        Ranges panels = Ranges.even(rank / width, panel -> 1, crew.size());
        for (int step = 0; step < Subspace.STEPS; step += stepsInARow) {
            double before = step;
            parallel.forEach(panels.size(crew.self()), task -> {
                done.accept((before + (double) stepsInARow * task / panels.size(crew.self())) / Subspace.STEPS);
                int column = (panels.from(crew.self()) + task) * width;
                subspace.iterate(
                        width,
                        stepsInARow,
                        panel -> basis.read(0, column, width, panel),
                        panel -> basis.write(column, width, panel));
            });
            basis.orthonormalise(parallel);
        }
    }

    private static List<SparseRows> piecesOf(SparseRows rows) {
        Ranges pieces = Ranges.blocks(0, rows.rowCount(), row -> 1L + rows.length(row), Crew.PIECE);
        return IntStream.range(0, pieces.count())
                .mapToObj(piece -> {
                    int first = rows.start(pieces.from(piece));
                    return new SparseRows(
                            rows.columnCount(),
                            Arrays.stream(rows.offsets(), pieces.from(piece), pieces.to(piece) + 1)
                                    .map(offset -> offset - first)
                                    .toArray(),
                            Arrays.copyOfRange(rows.columns(), first, rows.start(pieces.to(piece))));
                })
                .toList();
    }

    private void encode(int fromItem, int toItem, Embeddings into) throws InterruptedException {
        Ranges blocks = Ranges.blocks(rowOf(fromItem), rowOf(toItem), row -> rank, 4L * Crew.PIECE);
        for (int block = 0; block < blocks.count(); block++) {
            float[][] rows = new float[blocks.size(block)][rank];
            basis.read(blocks.from(block), 0, rank, rows);
            Embeddings some = Embeddings.of(rows, rank, parallel);
            for (int row = 0; row < rows.length; row++) {
                into.copy(taken[blocks.from(block) + row] - fromItem, some, row);
            }
        }
    }

    /** The first row of the basis that is this item's or a later one's. */
    private int rowOf(int item) {
        int found = Arrays.binarySearch(taken, item);
        return found < 0 ? -found - 1 : found;
    }
}
