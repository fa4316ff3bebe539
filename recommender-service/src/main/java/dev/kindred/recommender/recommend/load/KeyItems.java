package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterFields;
import dev.kindred.recommender.catalog.filter.FilterTimes;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.time.Clock;
import java.util.List;
import java.util.stream.IntStream;

/** Judges the items that a query names by its key's filter. One that fails it must look like one that does not exist. */
@Internal
public final class KeyItems {
    private KeyItems() {}

    /** Fails with a 404 unless the key has one of the query's items. */
    public static void requireAny(Query query, Models models) {
        if (query.itemIds().stream().noneMatch(itemId -> has(query, itemId, models))) {
            throw Problem.notFound(
                    "unknown_item", "item_id " + Text.quote(query.itemIds().get(0)) + " is not in the catalogue");
        }
    }

    /**
     * An alias of an item that the key lacks stays as it was given, or an answer could tell that item's own id.
     *
     * @param own the id that each given one stands for
     */
    public static List<String> keepingOthers(Query query, List<String> given, List<String> own, Models models) {
        if (query.keyFilter().isEmpty() || given.equals(own)) {
            return own;
        }
        return IntStream.range(0, given.size())
                .mapToObj(place -> has(query, own.get(place), models) ? own.get(place) : given.get(place))
                .toList();
    }

    private static boolean has(Query query, String itemId, Models models) {
        LiveCatalog catalog = models.current();
        int item = catalog.indexBelow(Integer.MAX_VALUE, itemId);
        return item != IdTable.ABSENT && has(query, catalog, item, models.clock());
    }

    static boolean has(Query query, LiveCatalog catalog, int item, Clock clock) {
        if (query.keyFilter().isEmpty()) {
            return true;
        }
        Filter filter = FilterTimes.at(query.keyFilter().get().filter(), clock.millis());
        return filter.test(catalog.json(item).part(FieldPath.all(FilterFields.paths(filter))));
    }
}
