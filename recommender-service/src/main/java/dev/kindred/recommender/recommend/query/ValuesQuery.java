package dev.kindred.recommender.recommend.query;

import dev.kindred.recommender.catalog.filter.IndexedField;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.Optional;

/**
 * A call for the values of a field that suit a user, each with a row of its items.
 *
 * @param rows the user's list, of which each value's row is a part
 * @param attribute empty for the genres and the tags
 * @param itemsEach 0 for the values alone
 */
@Internal
public record ValuesQuery(Query rows, IndexedField field, Optional<String> attribute, int limit, int itemsEach) {
    private static final String ATTRIBUTE_PREFIX = "attributes__";

    /**
     * @param list its limit counts the values
     * @param name {@code genres}, {@code tags} or an attribute, which may be spelled as in a filter
     */
    public static ValuesQuery of(Query list, String name, int itemsEach) {
        // Only a row shows whether a value has anything left to offer, so one is made even if it is not shown.
        Query rows = list.limitedTo(Math.max(1, itemsEach));
        int limit = list.scenario().rules().limit();
        if (Rules.Quota.LABELS.containsKey(name)) {
            return new ValuesQuery(rows, new IndexedField(List.of(name), true), Optional.empty(), limit, itemsEach);
        }
        String attribute = name.startsWith(ATTRIBUTE_PREFIX) ? name.substring(ATTRIBUTE_PREFIX.length()) : name;
        IndexedField field = new IndexedField(List.of("attributes", attribute), false);
        return new ValuesQuery(rows, field, Optional.of(attribute), limit, itemsEach);
    }
}
