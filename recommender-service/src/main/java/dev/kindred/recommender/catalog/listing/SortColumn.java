package dev.kindred.recommender.catalog.listing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.ItemRules;
import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.shared.Text;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Optional;

/** An expression to sort by. It is never null, so that positions compare plainly. */
record SortColumn(String sql, KeyType type, boolean descending) {
    private static final int LAST_YEAR = 9999;

    enum KeyType {
        TEXT,
        NUMBER,
        TIME
    }

    String direction() {
        return descending ? " DESC" : "";
    }

    /** The placeholder for a value from a cursor, unless this column could not have had that value. */
    Optional<String> bind(JsonNode value, Bindings bindings) {
        return switch (type) {
            case TEXT ->
                Optional.ofNullable(value.textValue())
                        .filter(text -> Text.fault(text) == null)
                        .map(bindings::text);
            case NUMBER ->
                value.isNumber() && ItemRules.numberFault(value.decimalValue()) == null
                        ? Optional.of(bindings.text(value.decimalValue().toPlainString()) + "::numeric")
                        : Optional.empty();
            case TIME -> time(value.asText()).map(time -> bindings.bind(time, "timestamptz"));
        };
    }

    private static Optional<OffsetDateTime> time(String text) {
        try {
            return Optional.of(OffsetDateTime.parse(text))
                    .filter(time -> time.getYear() > 0 && time.getYear() <= LAST_YEAR);
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
