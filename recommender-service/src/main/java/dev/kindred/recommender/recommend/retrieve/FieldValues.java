package dev.kindred.recommender.recommend.retrieve;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.filter.IndexedField;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.roaringbitmap.RoaringBitmap;

/** The values that items have in one field, and the items of each. A value is a key of the field's index. */
@Internal
public final class FieldValues {
    private final LiveCatalog catalog;
    private final IndexedField field;
    private final FieldPath path;
    private final Optional<Map<JsonNode, RoaringBitmap>> holders;

    /** The first use of a field reads the whole catalogue, so keep it off the event loops. */
    public FieldValues(LiveCatalog catalog, IndexedField field) {
        this.catalog = catalog;
        this.field = field;
        this.path = new FieldPath(field.names());
        catalog.indexes().prepare(field);
        this.holders = catalog.indexes().holdersByValue(field);
    }

    public Collection<JsonNode> of(int item) {
        return field.keysOf(catalog.json(item).value(path));
    }

    /** None for a field that has too many to index. */
    public Stream<JsonNode> all() {
        return holders.stream().flatMap(index -> index.keySet().stream());
    }

    /**
     * The candidates that have a value, unless there are none.
     *
     * @param known items with that value, which stand for all where the field has no index
     */
    public Optional<Candidates> narrow(Candidates candidates, JsonNode value, IntList known) {
        RoaringBitmap items = holders.map(index -> index.get(value))
                .orElseGet(() -> RoaringBitmap.bitmapOfUnordered(known.toIntArray()));
        if (value.asText().isBlank() || items.stream().noneMatch(candidates.eligible())) {
            return Optional.empty();
        }
        return Optional.of(candidates.among(FewItems.among(FilterBinder.few(items, catalog), items::contains)));
    }

    /** As this item writes it: a key has lost a genre's capitals, and a number's form. */
    public JsonNode spelling(JsonNode value, int item) {
        JsonNode own = catalog.json(item).value(path);
        return (own.isArray() ? own.valueStream() : Stream.of(own))
                .filter(entry -> field.keysOf(entry).contains(value))
                .findFirst()
                .orElse(value);
    }
}
