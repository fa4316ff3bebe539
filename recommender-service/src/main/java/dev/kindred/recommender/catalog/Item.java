package dev.kindred.recommender.catalog;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Something that can be recommended.
 *
 * @param title null for an item that only feedback has named
 * @param attributes the caller's own JSON, which filters can read
 */
public record Item(
        String itemId,
        @Nullable String title,
        List<String> genres,
        List<String> tags,
        ObjectNode attributes,
        boolean hidden) {
    /** The most genres and tags that one item may have together. */
    public static final int MAX_LABELS = 1_000;

    /** The form in which genres are compared, so that letter case does not matter. */
    public static String fold(String label) {
        return label.toLowerCase(Locale.ROOT);
    }
}
