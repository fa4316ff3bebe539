package dev.kindred.recommender.recommend.query;

import dev.kindred.shared.Internal;
import java.util.List;

/**
 * The lists that are shown together. A list that is asked for alone is a page of one row.
 *
 * @param rows from one caller and for one user, in the order in which they choose
 * @param shown the items that other rows of the page hold already
 * @param viewed the items that the user is looking at, whose views may not be stored yet
 * @param newUser whether the user's id was made for this page, so that nothing is stored under it
 */
@Internal
public record PageQuery(List<Outcome<Query>> rows, List<String> shown, List<String> viewed, boolean newUser) {

    public static PageQuery of(Query query) {
        return new PageQuery(List.of(new Outcome.Made<>(query)), List.of(), List.of(), false);
    }

    /** Without the rows that were refused. */
    public List<Query> queries() {
        return Outcome.made(rows);
    }
}
