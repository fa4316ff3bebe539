package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.Item;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A part of an item that a filter can read.
 *
 * @param path the names that lead to an attribute; empty for the other columns
 */
record ItemField(Column column, List<String> path) {
    enum Shape {
        TEXT,
        LABELS,
        JSON
    }

    enum Column {
        ITEM_ID,
        TITLE,
        GENRES,
        TAGS,
        ATTRIBUTES;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    Shape shape() {
        return switch (column) {
            case ITEM_ID, TITLE -> Shape.TEXT;
            case GENRES, TAGS -> Shape.LABELS;
            case ATTRIBUTES -> Shape.JSON;
        };
    }

    @Nullable
    String text(Item item) {
        return column == Column.ITEM_ID ? item.itemId() : item.title();
    }

    List<String> labels(Item item) {
        return column == Column.GENRES ? item.genres() : item.tags();
    }

    /** The names that lead to it in the item's JSON. */
    List<String> names() {
        return Stream.concat(Stream.of(column.label()), path.stream()).toList();
    }

    JsonNode json(Item item) {
        JsonNode value = item.attributes();
        for (String name : path) {
            value = value.path(name);
        }
        return value;
    }

    String sql(Bindings bindings) {
        return shape() == Shape.JSON ? bindings.attribute(path) : column.label();
    }
}
