package dev.kindred.recommender.model;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.json.Json;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An item as the JSON of its {@link Item}, so that a response copies bytes instead of encoding them. The JSON runs
 * from start to end; the fields item_id and title end at titleEnd, and genres at genresEnd.
 */
public record Card(byte[] json, int start, int titleEnd, int genresEnd, int end) {
    private record Name(String itemId, @Nullable String title) {}

    private record Face(String itemId, @Nullable String title, List<String> genres) {}

    static Card of(Item item) {
        byte[] json = Json.write(item);
        int titleEnd = Json.write(new Name(item.itemId(), item.title())).length - 1;
        int genresEnd = Json.write(new Face(item.itemId(), item.title(), item.genres())).length - 1;
        return new Card(json, 0, titleEnd, genresEnd, json.length);
    }

    /** An item of which nothing but the id is known. */
    public static Card bare(String itemId) {
        return of(new Item(itemId, null, List.of(), List.of(), JsonNodeFactory.instance.objectNode(), false));
    }

    public Item item() {
        return Json.readOwn(Arrays.copyOfRange(json, start, end), Item.class);
    }
}
