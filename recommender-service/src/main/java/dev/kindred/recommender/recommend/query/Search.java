package dev.kindred.recommender.recommend.query;

import dev.kindred.recommender.search.Facet;
import dev.kindred.shared.Internal;
import java.util.List;

/**
 * What a request says to the source {@code search}.
 *
 * @param text blank for a category page, which has all that passes the filter
 */
@Internal
public record Search(String text, List<Facet> facets, Purpose purpose) {
    public static final Search NONE = new Search("", List.of(), Purpose.RESULTS);

    public enum Purpose {
        RESULTS,
        /** Each result says why it is there. */
        EXPLANATION,
        /** The text is still being typed. */
        SUGGESTIONS
    }

    public boolean hasText() {
        return !text.isBlank();
    }
}
