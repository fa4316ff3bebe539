package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.objects.ObjectOpenHashSet;
import java.util.List;
import java.util.Set;

/**
 * A field whose items can be looked up by value.
 *
 * @param names those that lead to it in an item's JSON
 * @param ignoresCase whether only its texts count, folded
 */
@Internal
public record IndexedField(List<String> names, boolean ignoresCase) {
    /** It needs no index of its own. */
    public static final IndexedField ITEM_ID = new IndexedField(List.of(ItemField.Column.ITEM_ID.label()), false);

    /** What an item with this value in the field is found by, in the form that {@link FilterPlan.Lookup} asks for. */
    public Set<JsonNode> keysOf(JsonNode value) {
        Set<JsonNode> keys = new ObjectOpenHashSet<>(1);
        for (JsonNode entry : value.isArray() ? value : List.of(value)) {
            if (entry.isTextual()) {
                String text = entry.textValue();
                if (text.codePointCount(0, text.length()) <= ConditionParser.MAX_TEXT_LENGTH) {
                    keys.add(ignoresCase ? TextNode.valueOf(LetterCase.fold(text)) : entry);
                }
            } else if (!ignoresCase && (entry.isNumber() || entry.isBoolean())) {
                keys.add(entry.isNumber() ? DecimalNode.valueOf(entry.decimalValue()) : entry);
            }
        }
        return keys;
    }
}
