package dev.kindred.recommender.catalog.listing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import java.util.Base64;
import java.util.List;

/**
 * Where a page ended: the sort keys of its last entry. It names no row, so it outlives that entry's deletion, and it
 * needs no signature, since any position is one that the caller may ask for.
 */
record ListCursor(String order, List<JsonNode> keys) {

    static ListCursor after(SortOrder ordering, String keysJson) {
        JsonNode keys = Json.readOwn(keysJson.getBytes(UTF_8), JsonNode.class);
        return new ListCursor(ordering.name(), keys.valueStream().toList());
    }

    static ListCursor decode(String text, SortOrder ordering) {
        ListCursor cursor;
        try {
            cursor = Json.read(new String(Base64.getUrlDecoder().decode(text), UTF_8), ListCursor.class);
        } catch (IllegalArgumentException | Problem e) {
            throw broken();
        }
        if (!cursor.order().equals(ordering.name())) {
            throw refusal("belongs to another order; keep order_by the same from page to page");
        }
        return cursor;
    }

    static Problem broken() {
        return refusal("is not a next_cursor of this listing");
    }

    String encode() {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(Json.write(this));
    }

    private static Problem refusal(String cause) {
        return new Problem(400, "invalid_cursor", "cursor " + cause);
    }
}
