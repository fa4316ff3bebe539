package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.Item;

/** Passes items whose field is missing, null or an empty list. */
record Absent(ItemField field) implements Filter {
    @Override
    public boolean test(Item item) {
        return switch (field.shape()) {
            case TEXT -> field.text(item) == null;
            case LABELS -> field.labels(item).isEmpty();
            case JSON -> isAbsent(field.json(item));
        };
    }

    @Override
    public String sql(Bindings bindings) {
        String value = field.sql(bindings);
        return switch (field.shape()) {
            case TEXT -> value + " IS NULL";
            case LABELS -> value + " = '{}'";
            case JSON -> "coalesce(" + value + ", 'null') IN ('null', '[]')";
        };
    }

    private static boolean isAbsent(JsonNode value) {
        return value.isMissingNode() || value.isNull() || (value.isArray() && value.isEmpty());
    }
}
