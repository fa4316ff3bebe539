package dev.kindred.recommender.search;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.filter.IndexedField;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.roaringbitmap.RoaringBitmap;

/**
 * A field whose values are counted among the results.
 *
 * @param name as a filter writes it
 */
@Internal
public record Facet(String name) {
    private static final int MAX_VALUES = 100;

    /** Reading so many items is quicker than going through all values of a usual field. */
    private static final int MAX_READ = 300;

    private static final Comparator<Count> MOST_FIRST = Comparator.comparingInt(Count::count)
            .reversed()
            .thenComparing(count -> count.value().asText());

    public record Count(JsonNode value, int count) {}

    public Facet {
        if (!name.matches("genres|tags|attributes__.+") || Text.idFault(name) != null || name.endsWith("__")) {
            throw Problem.invalid("facets", "must name genres, tags or attributes__NAME, not " + Text.quote(name));
        }
    }

    private List<String> path() {
        return List.of(name.split("__", -1));
    }

    public Stream<String> attribute() {
        return path().stream().skip(1).limit(1);
    }

    /**
     * The commonest values. The first call for many items may build the field's index, so it is not for an event loop.
     *
     * @param counter says how many some items count as
     */
    public List<Count> count(RoaringBitmap items, LiveCatalog catalog, ToIntFunction<RoaringBitmap> counter) {
        IndexedField field = new IndexedField(path(), false);
        Optional<Map<JsonNode, RoaringBitmap>> indexed = Optional.empty();
        if (items.cardinalityExceeds(MAX_READ)) {
            catalog.indexes().prepare(field);
            indexed = catalog.indexes().holdersByValue(field).filter(all -> all.size() < items.getCardinality());
        }
        return indexed.orElseGet(() -> read(field, items, catalog)).entrySet().stream()
                .map(value -> new Count(value.getKey(), counter.applyAsInt(RoaringBitmap.and(value.getValue(), items))))
                .filter(count -> count.count() > 0)
                .sorted(MOST_FIRST)
                .limit(MAX_VALUES)
                .toList();
    }

    private static Map<JsonNode, RoaringBitmap> read(IndexedField field, RoaringBitmap items, LiveCatalog catalog) {
        FieldPath path = new FieldPath(field.names());
        Map<JsonNode, RoaringBitmap> holders = new HashMap<>();
        items.forEach((int item) -> field.keysOf(catalog.json(item).value(path))
                .forEach(value -> holders.computeIfAbsent(value, absent -> new RoaringBitmap())
                        .add(item)));
        return holders;
    }
}
