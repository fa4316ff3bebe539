package dev.kindred.recommender.recommend.query;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.ItemRules;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterTimes;
import dev.kindred.recommender.catalog.filter.Numeral;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Problem;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One key of a filter whose value holds references. What they stand for goes into the filter's tree as values, and is
 * never parsed, so no request can change what the filter asks.
 *
 * @param value a reference, or an array with some among its entries
 * @param references those entries, read once, since every request asks about them
 */
record OpenCondition(String field, String lookup, JsonNode value, List<Reference> references) {

    private static final Set<String> EQUAL = Set.of("exact", "in");
    private static final Set<String> UNEQUAL = Set.of("not", "not_in");
    private static final Set<String> TYPED = Set.of("gt", "gte", "lt", "lte", "range", "isnull");

    private static final Pattern DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

    static boolean isOne(JsonNode value) {
        return isReference(value) || (value.isArray() && value.valueStream().anyMatch(OpenCondition::isReference));
    }

    /** A time from now is the filter's own affair, and the same for every request. */
    private static boolean isReference(JsonNode value) {
        return value.isObject() && !FilterTimes.isRelative(value);
    }

    static OpenCondition of(String key, JsonNode value) {
        int words = key.split("__", -1).length;
        int end = key.lastIndexOf("__");
        List<Reference> references = entriesOf(value)
                .filter(OpenCondition::isReference)
                .map(Reference::read)
                .toList();
        return words <= (key.startsWith("attributes__") ? 2 : 1)
                ? new OpenCondition(key, "exact", value, references)
                : new OpenCondition(key.substring(0, end), key.substring(end + 2), value, references);
    }

    /** The attribute that it tests, if it tests one. */
    Stream<String> attribute() {
        return Arrays.stream(field.split("__", -1)).skip(1).limit(1);
    }

    /** With a harmless value for each reference, to find the faults of all the rest. */
    ObjectNode sample() {
        boolean numeric = entries().anyMatch(JsonNode::isNumber);
        String text = entries().anyMatch(FilterTimes::isRelative) ? "2000-01-01" : "x";
        JsonNode any = lookup.equals("isnull")
                ? BooleanNode.TRUE
                : numeric && lookup.equals("range") ? IntNode.valueOf(1) : TextNode.valueOf(text);
        return condition(
                entries().map(entry -> isReference(entry) ? any : entry).toList());
    }

    /**
     * Where the item has no value that could be compared, nothing is equal to it, and nothing above or below it. Empty if
     * the user has none: such a condition is neither true nor false.
     *
     * @param user empty if their attributes could not be read
     */
    Optional<ObjectNode> bind(
            Optional<Item> item, Map<String, List<String>> parameters, Optional<UserAttributes> user) {
        Iterator<Reference> next = references.iterator();
        List<List<JsonNode>> values = entries()
                .flatMap(entry -> isReference(entry)
                        ? valuesOf(next.next(), item, parameters, user.orElse(UserAttributes.NONE))
                        : Stream.of(List.of(entry)))
                .toList();

        if (references.stream().anyMatch(one -> one instanceof Reference.ToUser ofUser && !isKnown(ofUser, user))) {
            return Optional.empty();
        }
        ObjectNode bound = lookup.equals("contains")
                ? containing(values)
                : condition(values.stream().flatMap(List::stream).toList());
        try {
            Filter.parse(bound);
            return Optional.of(values.isEmpty() ? missing() : bound);
        } catch (Problem refusal) {
            // The refusal may quote the user's attribute, so it is not passed on.
            if (references.stream().anyMatch(Reference.ToUser.class::isInstance)) {
                return Optional.empty();
            }
            for (Reference reference : references) {
                if (reference instanceof Reference.ToParameter parameter && parameters.containsKey(parameter.name())) {
                    throw Problem.invalid("param." + parameter.name(), "cannot be used: the " + refusal.detail());
                }
            }
            return Optional.of(missing());
        }
    }

    /** The default stands for an attribute that the user lacks, not for one that is unusable or could not be read. */
    private boolean isKnown(Reference.ToUser reference, Optional<UserAttributes> user) {
        return user.isPresent()
                && user.get()
                        .valuesOf(reference.name())
                        .map(values -> areComparable(
                                values,
                                reference.fallback().filter(JsonNode::isNumber).isEmpty()))
                        .orElse(reference.fallback().isPresent());
    }

    /** No item's age limit is above the text "unknown", so under a not that would let every item through. */
    private boolean areComparable(List<String> values, boolean mayBeDates) {
        if (!TYPED.contains(lookup) || lookup.equals("isnull")) {
            return true;
        }
        return !values.isEmpty()
                && values.stream()
                        .allMatch(text -> !isAttribute()
                                || Numeral.read(text).isPresent()
                                || (mayBeDates && DATE.matcher(text).lookingAt()));
    }

    private ObjectNode missing() {
        ObjectNode filter = JsonNodeFactory.instance.objectNode();
        filter.putArray(UNEQUAL.contains(lookup) ? "and" : "or");
        return filter;
    }

    /** Each value as its readings. */
    private Stream<List<JsonNode>> valuesOf(
            Reference reference, Optional<Item> item, Map<String, List<String>> parameters, UserAttributes user) {
        if (reference instanceof Reference.ToUser ofUser) {
            return user.valuesOf(ofUser.name())
                    .map(texts -> texts.stream().map(this::readings))
                    .orElseGet(() -> ofUser.fallback().stream()
                            .filter(fallback -> !fallback.isNull())
                            .map(List::of));
        }
        if (reference instanceof Reference.ToItem ofItem) {
            return item.map(ofItem::valuesOf).orElse(List.of()).stream()
                    .map(one -> List.of(isAttribute() ? one : TextNode.valueOf(one.asText())));
        }
        Reference.ToParameter parameter = (Reference.ToParameter) reference;
        List<String> given = parameters.get(parameter.name());
        if (given != null) {
            return given.stream().map(this::readings);
        }
        return Stream.of(parameter
                        .fallback()
                        .orElseThrow(
                                () -> Problem.invalid("param." + parameter.name(), "is required by this scenario")))
                .filter(fallback -> !fallback.isNull())
                .map(List::of);
    }

    /** A parameter or a user's attribute is read as text, and may spell the number or the truth value that an attribute holds. */
    private List<JsonNode> readings(String text) {
        JsonNode plain = TextNode.valueOf(text);
        // No attribute equals a number that is too long to store, but as a bound it must be refused.
        Optional<BigDecimal> number =
                Numeral.read(text).filter(read -> TYPED.contains(lookup) || ItemRules.numberFault(read) == null);
        JsonNode typed = number.isPresent() && isAttribute()
                ? DecimalNode.valueOf(number.get())
                : (text.equals("true") || text.equals("false")) && (isAttribute() || lookup.equals("isnull"))
                        ? BooleanNode.valueOf(text.equals("true"))
                        : plain;
        if (TYPED.contains(lookup)) {
            return List.of(typed);
        }
        return EQUAL.contains(lookup) || UNEQUAL.contains(lookup) || lookup.equals("contains")
                ? Stream.of(plain, typed).distinct().toList()
                : List.of(plain);
    }

    /** Every value, each in any of its readings. */
    private ObjectNode containing(List<List<JsonNode>> values) {
        ObjectNode filter = JsonNodeFactory.instance.objectNode();
        ArrayNode all = filter.putArray("and");
        for (List<JsonNode> readings : values) {
            ArrayNode any = all.addObject().putArray("or");
            readings.forEach(reading -> any.addObject().set(field + "__contains", reading));
        }
        return filter;
    }

    private ObjectNode condition(List<JsonNode> values) {
        ObjectNode filter = JsonNodeFactory.instance.objectNode();
        if (EQUAL.contains(lookup) || UNEQUAL.contains(lookup)) {
            filter.putArray(field + (EQUAL.contains(lookup) ? "__in" : "__not_in"))
                    .addAll(values);
        } else if (values.size() == 1) {
            filter.set(field + "__" + lookup, values.get(0));
        } else {
            filter.putArray(field + "__" + lookup).addAll(values);
        }
        return filter;
    }

    private boolean isAttribute() {
        return field.startsWith("attributes__");
    }

    private Stream<JsonNode> entries() {
        return entriesOf(value);
    }

    private static Stream<JsonNode> entriesOf(JsonNode value) {
        return value.isArray() ? value.valueStream() : Stream.of(value);
    }
}
