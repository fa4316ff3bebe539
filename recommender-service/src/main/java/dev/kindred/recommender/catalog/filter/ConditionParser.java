package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.catalog.ItemRules;
import dev.kindred.recommender.catalog.attribute.AttributeTime;
import dev.kindred.recommender.catalog.filter.Between.Bound;
import dev.kindred.recommender.catalog.filter.Between.Side;
import dev.kindred.recommender.catalog.filter.TextMatch.Place;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Values;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the value of one key, refusing what its field and lookup could never match. */
final class ConditionParser {
    private static final int MAX_VALUES = 1_000;
    static final int MAX_TEXT_LENGTH = 1_000;

    private final String key;
    private final ItemField field;

    ConditionParser(String key, ItemField field) {
        this.key = key;
        this.field = field;
    }

    Filter parse(Lookup lookup, JsonNode value) {
        return switch (lookup) {
            case EXACT -> equal(value);
            case NOT -> new Logic.Not(equal(value));
            case IN -> oneOf(value);
            case NOT_IN -> new Logic.Not(oneOf(value));
            case GT -> beyond(Side.ABOVE, value);
            case GTE -> beyond(Side.FROM, value);
            case LT -> beyond(Side.BELOW, value);
            case LTE -> beyond(Side.UP_TO, value);
            case RANGE -> range(value);
            case ISNULL -> absent(value);
            case IEXACT -> holding(Place.WHOLE, value, true);
            case CONTAINS -> containingAll(value, false);
            case ICONTAINS -> containingAll(value, true);
            case STARTSWITH -> holding(Place.START, value, false);
            case ISTARTSWITH -> holding(Place.START, value, true);
            case ENDSWITH -> holding(Place.END, value, false);
            case IENDSWITH -> holding(Place.END, value, true);
        };
    }

    private Filter equal(JsonNode value) {
        require(!value.isArray(), "takes one value; __in takes several");
        return value.isNull() ? new Absent(field) : new Condition(field, new OneOf(Set.of(scalar(value))));
    }

    private Filter oneOf(JsonNode values) {
        require(values.isArray(), "takes an array");
        require(values.size() <= MAX_VALUES, "takes at most " + MAX_VALUES + " values");
        return new Condition(
                field, new OneOf(values.valueStream().map(this::scalar).collect(Collectors.toSet())));
    }

    private Filter beyond(Side side, JsonNode value) {
        return FilterTimes.isRelative(value)
                ? during(List.of(timeBound(side, value)))
                : new Condition(field, new Between(List.of(bound(side, value))));
    }

    private Filter range(JsonNode ends) {
        require(ends.isArray() && ends.size() == 2, "takes an array of the lowest and the highest value");
        if (ends.valueStream().anyMatch(FilterTimes::isRelative)) {
            return during(List.of(timeBound(Side.FROM, ends.get(0)), timeBound(Side.UP_TO, ends.get(1))));
        }
        Bound low = bound(Side.FROM, ends.get(0));
        Bound high = bound(Side.UP_TO, ends.get(1));
        require(low.value().isNumber() == high.value().isNumber(), "takes two numbers or two strings");
        return new Condition(field, new Between(List.of(low, high)));
    }

    private Filter during(List<TimeRange.Bound> bounds) {
        require(field.shape() == ItemField.Shape.JSON, "is no attribute, and only those are compared with $now");
        return new Condition(field, new TimeRange(bounds, OptionalLong.empty()));
    }

    private TimeRange.Bound timeBound(Side side, JsonNode value) {
        if (!FilterTimes.isRelative(value)) {
            OptionalLong time = AttributeTime.millis(value);
            require(time.isPresent(), "takes a time or a date beside $now");
            return new TimeRange.Bound(side, time.getAsLong(), false);
        }
        String offset = value.get(FilterTimes.NOW).asText();
        require(value.size() == 1, "takes nothing else in the object with $now");
        try {
            long millis = Values.duration(offset.replaceFirst("^[+-]", "")).toMillis();
            return new TimeRange.Bound(side, offset.startsWith("-") ? -millis : millis, true);
        } catch (IllegalArgumentException e) {
            throw FilterParser.refusal(key, "has a $now that, after any + or -, " + e.getMessage());
        }
    }

    private Filter absent(JsonNode value) {
        require(value.isBoolean(), "takes true or false");
        return value.booleanValue() ? new Absent(field) : new Logic.Not(new Absent(field));
    }

    private Filter holding(Place place, JsonNode value, boolean ignoresCase) {
        return new Condition(field, TextMatch.of(place, text(value), ignoresCase));
    }

    private Filter containingAll(JsonNode value, boolean ignoresCase) {
        Stream<JsonNode> values = value.isArray() ? value.valueStream() : Stream.of(value);
        return Logic.all(values.map(one -> containing(one, ignoresCase)).toList());
    }

    /** A text contains its parts, but a list contains only whole entries: "Docudrama" is no "Drama". */
    private Filter containing(JsonNode value, boolean ignoresCase) {
        if (ignoresCase) {
            String text = text(value);
            return new Condition(
                    field, TextMatch.of(Place.ANYWHERE, text, true), TextMatch.of(Place.WHOLE, text, true));
        }
        JsonNode sought = scalar(value);
        Match part = sought.isTextual() ? TextMatch.of(Place.ANYWHERE, sought.textValue(), false) : new OneOf(Set.of());
        return new Condition(field, part, new OneOf(Set.of(sought)));
    }

    private Bound bound(Side side, JsonNode value) {
        require(!value.isBoolean(), "takes a number or a string");
        return new Bound(side, scalar(value));
    }

    private JsonNode scalar(JsonNode value) {
        require(!FilterTimes.isRelative(value), "takes no $now; gt, gte, lt, lte and range do");
        if (value.isTextual() || field.shape() != ItemField.Shape.JSON) {
            return TextNode.valueOf(text(value));
        }
        if (value.isNumber()) {
            refuse(ItemRules.numberFault(value.decimalValue()));
            return DecimalNode.valueOf(value.decimalValue().stripTrailingZeros());
        }
        require(value.isBoolean(), "takes a string, a number, true or false");
        return value;
    }

    private String text(JsonNode value) {
        require(
                value.isTextual() || (value.isIntegralNumber() && field.column() == ItemField.Column.ITEM_ID),
                "takes a string");
        String text = value.asText();
        require(
                text.codePointCount(0, text.length()) <= MAX_TEXT_LENGTH,
                "takes strings of at most " + MAX_TEXT_LENGTH + " characters");
        refuse(Text.fault(text));
        return text;
    }

    private void refuse(@Nullable String fault) {
        require(fault == null, "has a value that " + fault);
    }

    private void require(boolean holds, String cause) {
        if (!holds) {
            throw FilterParser.refusal(key, cause);
        }
    }
}
