package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Set;

/**
 * Equality with any of some values.
 *
 * @param values texts, booleans, and numbers as {@link DecimalNode}s, which are equal whatever their scale
 */
record OneOf(Set<JsonNode> values) implements Match {
    @Override
    public boolean test(String text) {
        return values.contains(TextNode.valueOf(text));
    }

    @Override
    public boolean test(JsonNode value) {
        return value.isValueNode()
                && values.contains(value.isNumber() ? DecimalNode.valueOf(value.decimalValue()) : value);
    }

    @Override
    public String textSql(String text, Bindings bindings) {
        return text + " = ANY (" + bindings.texts(texts()) + ")";
    }

    @Override
    public String jsonSql(String value, Bindings bindings) {
        return value + " = ANY (" + bindings.jsons(values) + ")";
    }

    List<String> texts() {
        return values.stream()
                .filter(JsonNode::isTextual)
                .map(JsonNode::textValue)
                .toList();
    }
}
