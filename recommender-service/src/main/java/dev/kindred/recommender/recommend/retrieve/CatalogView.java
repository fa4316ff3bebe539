package dev.kindred.recommender.recommend.retrieve;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * The catalogue as one list reads it. Every question that an edit could answer differently goes through here, and is noted
 * in the list's {@link Footprint}.
 */
@Internal
public final class CatalogView {

    private final LiveCatalog catalog;
    private final Recommender recommender;
    private final FilterCache filters;
    private final Footprint footprint;

    public CatalogView(LiveCatalog catalog, FilterCache filters) {
        this.catalog = catalog;
        this.recommender = catalog.recommender();
        this.filters = filters;
        this.footprint = new Footprint(
                catalog.model().origin().version(), catalog.journal().position());
    }

    /** For what only an edit that retires all lists can change: ids, groups and dates. */
    public LiveCatalog catalog() {
        return catalog;
    }

    /** The same one throughout a list, whatever arrives meanwhile. */
    public Recommender recommender() {
        return recommender;
    }

    /** The indexes that the engine knows items by, or {@link IdTable#ABSENT}. */
    int[] scorable(List<String> itemIds) {
        return catalog.indexesBelow(recommender.itemCount(), itemIds);
    }

    public Footprint footprint() {
        return footprint;
    }

    /** The index of any item that is not deleted, or {@link IdTable#ABSENT}. */
    public int indexOf(String itemId) {
        return catalog.indexBelow(Integer.MAX_VALUE, itemId);
    }

    public boolean isOnOffer(int item) {
        footprint.ask(item);
        return catalog.isOnOffer(item);
    }

    IntPredicate matching(Filter filter, long now) {
        return new FilterBinder(catalog, filters, footprint, now).bind(filter);
    }

    /** Each item's value of an attribute, which may be missing. */
    public IntFunction<JsonNode> valuesOf(String attribute) {
        footprint.countBy(attribute);
        FieldPath path = FieldPath.ofAttribute(attribute);
        return item -> {
            footprint.ask(item);
            return catalog.json(item).value(path);
        };
    }

    /** The item on the page, with only the fields that these filters refer to. */
    Item read(String itemId, List<FilterTemplate> referring) {
        footprint.display(
                referring.stream().flatMap(FilterTemplate::itemAttributes).toList());
        return show(indexOf(itemId)).part(FieldPath.all(referring.stream().flatMap(FilterTemplate::itemPaths)));
    }

    /** An item whose attributes are part of the answer. */
    public ItemJson show(int item) {
        footprint.show(item);
        return catalog.json(item);
    }
}
