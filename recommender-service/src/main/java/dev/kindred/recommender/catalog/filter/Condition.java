package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.kindred.recommender.catalog.Item;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Passes items whose field meets a match. An attribute may be a single value on one item and a list on the next, so
 * both cases are stated.
 *
 * @param single what a single value must meet
 * @param entry what some entry of a list must meet
 */
record Condition(ItemField field, Match single, Match entry) implements Filter {
    /** Containment can use an index but tries each value in turn; for more values, a hashed lookup is quicker. */
    private static final int MAX_CONTAINED = 8;

    Condition(ItemField field, Match match) {
        this(field, match, match);
    }

    @Override
    public boolean test(Item item) {
        return switch (field.shape()) {
            case TEXT -> testText(field.text(item));
            case LABELS -> testLabels(field.labels(item));
            case JSON -> testJson(field.json(item));
        };
    }

    private boolean testText(@Nullable String text) {
        return text != null && single.test(text);
    }

    private boolean testLabels(List<String> labels) {
        for (String label : labels) {
            if (entry.test(label)) {
                return true;
            }
        }
        return false;
    }

    private boolean testJson(JsonNode value) {
        if (!value.isArray()) {
            return single.test(value);
        }
        for (JsonNode element : value) {
            if (entry.test(element)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public String sql(Bindings bindings) {
        return switch (field.shape()) {
            case TEXT -> single.textSql(field.sql(bindings), bindings);
            case LABELS -> labelsSql(bindings);
            case JSON -> jsonSql(bindings);
        };
    }

    private String labelsSql(Bindings bindings) {
        if (entry instanceof OneOf few && few.values().size() <= MAX_CONTAINED) {
            return field.sql(bindings) + " && " + bindings.texts(few.texts());
        }
        return "EXISTS (SELECT FROM unnest(%s) AS label WHERE %s)"
                .formatted(field.sql(bindings), entry.textSql("label", bindings));
    }

    private String jsonSql(Bindings bindings) {
        if (single.equals(entry) && entry instanceof OneOf few && few.values().size() <= MAX_CONTAINED) {
            List<JsonNode> documents = few.values().stream()
                    .flatMap(value -> Stream.of(
                            value, JsonNodeFactory.instance.arrayNode().add(value)))
                    .map(this::atPath)
                    .toList();
            return "attributes @> ANY (" + bindings.jsons(documents) + ")";
        }
        String value = field.sql(bindings);
        return """
                CASE jsonb_typeof(%1$s)
                WHEN 'array' THEN EXISTS (SELECT FROM jsonb_array_elements(%1$s) AS entry WHERE %2$s)
                ELSE %3$s END""".formatted(value, entry.jsonSql("entry", bindings), single.jsonSql(value, bindings));
    }

    private JsonNode atPath(JsonNode value) {
        JsonNode document = value;
        for (int i = field.path().size() - 1; i >= 0; i--) {
            document = JsonNodeFactory.instance.objectNode().set(field.path().get(i), document);
        }
        return document;
    }
}
