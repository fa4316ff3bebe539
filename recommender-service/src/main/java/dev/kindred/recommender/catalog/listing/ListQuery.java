package dev.kindred.recommender.catalog.listing;

import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One request for a page of items or genres.
 *
 * @param orderBy field names, each with a leading minus to descend; empty for the listing's own order
 * @param fields what to show of each entry; empty for the usual fields
 */
public record ListQuery(
        Filter filter,
        Optional<String> search,
        List<String> orderBy,
        List<String> fields,
        int limit,
        Optional<String> cursor,
        boolean count,
        boolean seesHidden) {
    private static final int MAX_SEARCH_LENGTH = 255;

    public ListQuery {
        search = search.map(String::strip).filter(text -> !text.isEmpty());
        if (search.filter(text -> text.codePointCount(0, text.length()) > MAX_SEARCH_LENGTH)
                .isPresent()) {
            throw Problem.invalid("q", "is longer than " + MAX_SEARCH_LENGTH + " characters");
        }
    }

    @Internal
    public ListQuery with(Filter other) {
        return new ListQuery(other, search, orderBy, fields, limit, cursor, count, seesHidden);
    }

    /** The attributes that it sorts by, each by its outermost name. */
    @Internal
    public Stream<String> sortedAttributes() {
        return orderBy.stream()
                .flatMap(term -> ItemSource.attributePath(SortOrder.fieldOf(term)).stream())
                .map(path -> path.get(0));
    }

    /** The items that this caller may see and that pass the filter, as an SQL condition. */
    String itemsSql(Bindings bindings) {
        return "NOT deleted" + (seesHidden ? "" : " AND NOT hidden") + " AND (" + filter.sql(bindings) + ")";
    }
}
