package dev.kindred.recommender.engine.cohort;

import dev.kindred.recommender.engine.context.FactColumn;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.math.WeightedRows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * What the users of each of one attribute's cohorts took most.
 *
 * @param cohorts ascending
 * @param sizes the users of each
 * @param takers a row for each, the most taken item first
 */
record CohortTable(Grouping grouping, long[] cohorts, int[] sizes, WeightedRows takers) {

    static final int ITEMS = 200;

    /** A smaller cohort's list would be somebody's history. */
    private static final int MIN_USERS = 5;

    /** Of an attribute with more, such as a postcode, the largest are kept. */
    private static final int MAX_COHORTS = 5_000;

    /** @param counted which users */
    static CohortTable of(Grouping grouping, FactColumn column, SparseRows liked, IntPredicate counted) {
        long[] cohortOf = IntStream.range(0, column.size())
                .mapToLong(row -> grouping.cohortOf(column, row))
                .toArray();
        int[] rows = IntStream.range(0, column.size())
                .filter(row -> column.user(row) < liked.rowCount()
                        && liked.length(column.user(row)) > 0
                        && counted.test(column.user(row)))
                .toArray();
        IntArrays.mergeSort(
                rows,
                (left, right) -> cohortOf[left] == cohortOf[right]
                        ? Integer.compare(column.user(left), column.user(right))
                        : Long.compare(cohortOf[left], cohortOf[right]));
        int least =
                leastRows(Arrays.stream(rows).mapToLong(row -> cohortOf[row]).toArray());
        LongArrayList cohorts = new LongArrayList();
        IntArrayList sizes = new IntArrayList();
        WeightedRows.Builder takers = new WeightedRows.Builder(liked.columnCount());
        Tally counts = new Tally();
        Marks ofUser = new Marks();
        TopK best = new TopK();
        for (int start = 0, end = 0; start < rows.length; start = end) {
            counts.reset(liked.columnCount());
            int users = 0;
            for (; end < rows.length && cohortOf[rows[end]] == cohortOf[rows[start]]; end++) {
                int user = column.user(rows[end]);
                if (end == start || user != column.user(rows[end - 1])) {
                    users++;
                    ofUser.reset(liked.columnCount());
                }
                for (int entry = liked.start(user); entry < liked.end(user); entry++) {
                    int item = liked.columns()[entry];
                    if (column.covers(rows[end], item) && ofUser.add(item)) {
                        counts.add(item, 1);
                    }
                }
            }
            if (users >= MIN_USERS && end - start >= least) {
                cohorts.add(cohortOf[rows[start]]);
                sizes.add(users);
                counts.offerTo(best.reset(ITEMS));
                takers.addSorted(best);
                takers.endRow();
            }
        }
        return new CohortTable(grouping, cohorts.toLongArray(), sizes.toIntArray(), takers.build());
    }

    /** How many rows a cohort needs to be among the largest. */
    private static int leastRows(long[] cohortsOfRows) {
        Long2IntOpenHashMap sizes = new Long2IntOpenHashMap();
        Arrays.stream(cohortsOfRows).forEach(cohort -> sizes.addTo(cohort, 1));
        int[] ascending = sizes.values().intStream().sorted().toArray();
        return ascending.length <= MAX_COHORTS ? 0 : ascending[ascending.length - MAX_COHORTS - 1] + 1;
    }

    CohortTable renumbered(int[] indexes, int itemCount) {
        SparseRows links = takers.links();
        int[] items = Arrays.stream(links.columns()).map(item -> indexes[item]).toArray();
        return new CohortTable(
                grouping,
                cohorts,
                sizes,
                new WeightedRows(new SparseRows(itemCount, links.offsets(), items), takers.weights()));
    }

    CohortTable smoothedBy(float users) {
        return new CohortTable(grouping.smoothedBy(users), cohorts, sizes, takers);
    }

    /** Negative for a cohort that is unknown or too small. */
    int rowOf(long cohort) {
        return Arrays.binarySearch(cohorts, cohort);
    }

    int rowOf(UserContext context) {
        String value = context.facts().get(grouping.name());
        return value == null ? -1 : rowOf(grouping.cohortOf(value));
    }

    int takers(int row, int item) {
        int place = IntList.of(takers.links().row(row)).indexOf(item);
        return place < 0 ? 0 : Math.round(takers.weights()[takers.links().start(row) + place]);
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeText(grouping.name());
        out.writeFloats(grouping.edges());
        out.writeDouble(grouping.smoothing());
        out.writeLongs(cohorts);
        out.writeInts(sizes);
        takers.writeTo(out);
    }

    static CohortTable readFrom(BinaryReader in) throws IOException {
        return new CohortTable(
                new Grouping(in.readText(), in.readFloats(), (float) in.readDouble()),
                in.readLongs(),
                in.readInts(),
                WeightedRows.readFrom(in));
    }
}
