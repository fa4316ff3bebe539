package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.Item;
import java.util.List;

/**
 * A condition on items, as a tree that answers both in memory and in SQL, and the same in each. Equal filters are
 * equal values, so one can be part of a cache's key.
 */
public sealed interface Filter permits Logic.All, Logic.Any, Logic.Not, Hidden, Absent, Condition {
    /** Lets every item pass. */
    Filter ALL = new Logic.All(List.of());

    /** Fails with a 400 that names the key and the cause. */
    static Filter parse(String json) {
        return FilterParser.parse(json);
    }

    /** The same, for a filter that arrived inside a JSON body. */
    static Filter parse(JsonNode json) {
        return FilterParser.parse(json);
    }

    /** A generous guess at the bytes that it holds, for caches that keep it: each value is an object of its own. */
    static int weigh(Filter filter) {
        return 32 * filter.toString().length();
    }

    boolean test(Item item);

    /** An expression over the items table: true where {@link #test} is, and false or null elsewhere. */
    String sql(Bindings bindings);
}
