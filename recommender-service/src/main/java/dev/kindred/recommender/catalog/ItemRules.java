package dev.kindred.recommender.catalog;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an item must meet to be stored, whichever way it arrives. */
public final class ItemRules {
    /** Genres and tags are indexed, and PostgreSQL bounds the size of an index entry. */
    public static final int MAX_LABEL_LENGTH = 255;

    public static final int MAX_JSON_BYTES = 1 << 20;

    /** On each side of the point. Every double fits, and PostgreSQL, which writes all digits out, stays readable. */
    public static final int MAX_DIGITS = 400;

    private static final String TOO_DEEP = "make the item deeper than " + Json.MAX_DEPTH + " levels";

    /** A broken rule. The cause completes a sentence that starts with the field's name. */
    public record Fault(String field, String cause) {}

    private ItemRules() {}

    /** The first rule that the item breaks. */
    public static Optional<Fault> fault(Item item) {
        return at("item_id", Text.idFault(item.itemId()))
                .or(() -> at("title", item.title() == null ? null : Text.fault(item.title())))
                .or(() -> at("genres and tags", countFault(item)))
                .or(() -> labels("genres", item.genres()))
                .or(() -> labels("tags", item.tags()))
                .or(() -> at("attributes", isDeeper(item.attributes(), Json.MAX_DEPTH - 1) ? TOO_DEEP : null))
                .or(() -> value("attributes", item.attributes()))
                .or(() -> at("attributes", sizeFault(item)));
    }

    /**
     * The item, or a 400 for the first rule that it breaks.
     *
     * @param place stands in front of the field's name: empty, or such as {@code [3].}
     */
    static Item require(String place, Item item) {
        Optional<Fault> fault = fault(item);
        if (fault.isPresent()) {
            throw Problem.invalid(place + fault.get().field(), fault.get().cause());
        }
        return item;
    }

    /** Why this number cannot be an attribute, or null if it can. */
    public static @Nullable String numberFault(BigDecimal number) {
        long wholeDigits = (long) number.precision() - number.scale();
        return wholeDigits > MAX_DIGITS || number.scale() > MAX_DIGITS
                ? "has more than " + MAX_DIGITS + " digits before or after the point"
                : null;
    }

    private static @Nullable String countFault(Item item) {
        int count = item.genres().size() + item.tags().size();
        return count > Item.MAX_LABELS
                ? String.format(Locale.ROOT, "number %,d together; the limit is %,d", count, Item.MAX_LABELS)
                : null;
    }

    private static @Nullable String sizeFault(Item item) {
        return Json.write(item).length > MAX_JSON_BYTES
                ? "and the other fields are together larger than the limit of " + (MAX_JSON_BYTES >> 20) + " MiB"
                : null;
    }

    private static boolean isDeeper(JsonNode value, int levels) {
        return value.isContainerNode()
                && (levels == 0 || value.valueStream().anyMatch(child -> isDeeper(child, levels - 1)));
    }

    private static Optional<Fault> labels(String field, List<String> labels) {
        for (int i = 0; i < labels.size(); i++) {
            String cause = labelFault(labels.get(i));
            if (cause != null) {
                return at(field + "[" + i + "]", cause);
            }
        }
        return Optional.empty();
    }

    private static @Nullable String labelFault(String label) {
        if (label.isBlank()) {
            return "must not be blank";
        }
        return label.codePointCount(0, label.length()) > MAX_LABEL_LENGTH
                ? "is longer than " + MAX_LABEL_LENGTH + " characters"
                : Text.fault(label);
    }

    private static Optional<Fault> value(String field, JsonNode value) {
        return switch (value.getNodeType()) {
            case STRING -> at(field, Text.fault(value.textValue()));
            case NUMBER -> at(field, numberFault(value.decimalValue()));
            case ARRAY -> entries(field, value);
            case OBJECT -> members(field, value);
            default -> Optional.empty();
        };
    }

    private static Optional<Fault> entries(String field, JsonNode array) {
        for (int i = 0; i < array.size(); i++) {
            Optional<Fault> fault = value("", array.get(i));
            if (fault.isPresent()) {
                return within(field + "[" + i + "]", fault.get());
            }
        }
        return Optional.empty();
    }

    private static Optional<Fault> members(String field, JsonNode object) {
        for (Map.Entry<String, JsonNode> member : object.properties()) {
            String nameFault = Text.fault(member.getKey());
            if (nameFault != null) {
                return at(field, "has a name that " + nameFault);
            }
            Optional<Fault> fault = value("", member.getValue());
            if (fault.isPresent()) {
                return within(field + "." + Text.printable(member.getKey()), fault.get());
            }
        }
        return Optional.empty();
    }

    /** Paths are put together on the way out, so that a sound item costs none. */
    private static Optional<Fault> within(String parent, Fault fault) {
        return at(parent + fault.field(), fault.cause());
    }

    private static Optional<Fault> at(String field, @Nullable String cause) {
        return cause == null ? Optional.empty() : Optional.of(new Fault(field, cause));
    }
}
