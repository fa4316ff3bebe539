package dev.kindred.recommender.queries;

import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The results that a user was given, and what they did with them. Bit 0 of each mask stands for the first result.
 *
 * @param skipped the number of results on earlier pages
 */
record ResultPage(String userId, int skipped, List<String> shown, long clicked, long carted, long purchased) {
    static final String COLUMNS = "user_id, skipped, shown, clicked, carted, purchased";

    /** From a row that starts with {@link #COLUMNS}. */
    static ResultPage of(Row row) {
        return new ResultPage(
                row.getString(0),
                row.getInteger(1),
                List.of(row.getArrayOfStrings(2)),
                row.getLong(3),
                row.getLong(4),
                row.getLong(5));
    }

    /** 1 for a click, 2 for a cart and 3 for a purchase. */
    int interestIn(int index) {
        return has(purchased, index) ? 3 : has(carted, index) ? 2 : has(clicked, index) ? 1 : 0;
    }

    List<String> itemsIn(long mask) {
        return IntStream.range(0, shown.size())
                .filter(index -> has(mask, index))
                .mapToObj(shown::get)
                .toList();
    }

    private static boolean has(long mask, int index) {
        return ((mask >>> index) & 1) != 0;
    }
}
