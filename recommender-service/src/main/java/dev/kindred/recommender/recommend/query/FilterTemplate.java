package dev.kindred.recommender.recommend.query;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterFields;
import dev.kindred.recommender.catalog.filter.FilterPlan;
import dev.kindred.recommender.user.Facts;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A filter whose values may refer to the item on the page, the request's parameters and the user's attributes.
 *
 * @param sample the filter itself if it has no such references, and otherwise one with harmless values for them
 * @param opensOnlyLookups whether an index can answer each condition that has such a reference
 */
@Internal
public record FilterTemplate(Filter sample, JsonNode json, List<OpenCondition> open, boolean opensOnlyLookups) {

    public static FilterTemplate fixed(Filter filter) {
        return new FilterTemplate(filter, MissingNode.getInstance(), List.of(), true);
    }

    /** The filter of a plain list, which may refer only to the user. Refuses with a {@link Problem}. */
    public static FilterTemplate ofRequest(String text) {
        try {
            return fixed(Filter.parse(text));
        } catch (Problem refusal) {
            if (!text.contains("\"$user\"")) {
                throw refusal;
            }
            return withUser(text);
        }
    }

    private static FilterTemplate withUser(String text) {
        try {
            FilterTemplate filter = read(Json.read(text, ObjectNode.class));
            Values.require(
                    filter.references(Reference.class).allMatch(Reference.ToUser.class::isInstance),
                    "has an $item or a $param, which only a scenario may have");
            return filter;
        } catch (IllegalArgumentException fault) {
            throw new Problem(400, "invalid_filter", "filter " + fault.getMessage());
        } catch (Problem fault) {
            throw new Problem(400, "invalid_filter", fault.detail());
        }
    }

    /** Refuses with a {@link Problem} or an {@link IllegalArgumentException}. */
    public static FilterTemplate read(ObjectNode json) {
        List<OpenCondition> open = new ArrayList<>();
        Filter sample = Filter.parse(replace(json, false, (condition, negated) -> {
            open.add(condition);
            return condition.sample();
        }));

        boolean lookups = open.stream()
                .allMatch(condition -> FilterPlan.of(Filter.parse(condition.sample()))
                        .tested()
                        .findAny()
                        .isEmpty());
        return new FilterTemplate(sample, json, List.copyOf(open), lookups);
    }

    /** Whether it differs from one request to the next. */
    public boolean isOpen() {
        return !open.isEmpty();
    }

    /** @param user empty if their attributes could not be read */
    public Filter bind(Optional<Item> item, Map<String, List<String>> parameters, Optional<UserAttributes> user) {
        return isOpen()
                ? Filter.parse(replace(
                        json,
                        false,
                        (condition, negated) ->
                                condition.bind(item, parameters, user).orElseGet(() -> closed(negated))))
                : sample;
    }

    /** Stands for a condition that cannot be decided, with whichever answer lets no item through. */
    private static ObjectNode closed(boolean negated) {
        ObjectNode filter = JsonNodeFactory.instance.objectNode();
        filter.putArray(negated ? "and" : "or");
        return filter;
    }

    /** Roughly the bytes that it holds. */
    public int weight() {
        return Filter.weigh(sample) + (isOpen() ? 32 * json.toString().length() : 0);
    }

    /** Those that it reads, of any item. */
    public Stream<String> attributes() {
        return Stream.concat(FilterFields.attributes(sample), itemAttributes());
    }

    /** Those that it reads of the item on the page. */
    public Stream<String> itemAttributes() {
        return references(Reference.ToItem.class).flatMap(Reference.ToItem::attribute);
    }

    /** The same as the names that lead to each value, with the fields that are no attributes. */
    public Stream<List<String>> itemPaths() {
        return references(Reference.ToItem.class).map(Reference.ToItem::names);
    }

    public boolean needsItem() {
        return references(Reference.ToItem.class).findAny().isPresent();
    }

    public boolean needsUser() {
        return references(Reference.ToUser.class).findAny().isPresent();
    }

    /** Those that are compared with a value that the caller chooses, by which they could find them out. */
    public Stream<String> probedAttributes() {
        return open.stream()
                .filter(condition -> condition.references().stream().anyMatch(FilterTemplate::isCallersChoice))
                .flatMap(OpenCondition::attribute);
    }

    private static boolean isCallersChoice(Reference reference) {
        return reference instanceof Reference.ToParameter
                || (reference instanceof Reference.ToUser ofUser
                        && ofUser.name().equals(Facts.INTERESTS));
    }

    /** Those that have no default. */
    public Stream<String> requiredParameters() {
        return references(Reference.ToParameter.class)
                .filter(parameter -> parameter.fallback().isEmpty())
                .map(Reference.ToParameter::name);
    }

    /** Refuses the parameters that {@link #bind} would. */
    public void checkParameters(Supplier<Optional<Item>> item, Map<String, List<String>> parameters) {
        withParameters()
                .forEach(condition ->
                        condition.bind(needsItem() ? item.get() : Optional.empty(), parameters, Optional.empty()));
    }

    private Stream<OpenCondition> withParameters() {
        return open.stream()
                .filter(condition -> condition.references().stream().anyMatch(Reference.ToParameter.class::isInstance));
    }

    private <T extends Reference> Stream<T> references(Class<T> kind) {
        return open.stream()
                .flatMap(condition -> condition.references().stream())
                .filter(kind::isInstance)
                .map(kind::cast);
    }

    /** What is wrongly nested is left as it is, for the filter's own parser to name. */
    private static JsonNode replace(
            JsonNode filter, boolean negated, BiFunction<OpenCondition, Boolean, ObjectNode> binding) {
        if (!filter.isObject() || filter.isEmpty()) {
            return filter;
        }
        ObjectNode all = JsonNodeFactory.instance.objectNode();
        ArrayNode parts = all.putArray("and");
        filter.forEachEntry((key, value) -> {
            if (key.equals("not")) {
                parts.addObject().set(key, replace(value, !negated, binding));
            } else if ((key.equals("and") || key.equals("or")) && value.isArray()) {
                parts.addObject()
                        .putArray(key)
                        .addAll(value.valueStream()
                                .map(part -> replace(part, negated, binding))
                                .toList());
            } else if (!key.equals("and") && !key.equals("or") && OpenCondition.isOne(value)) {
                parts.add(binding.apply(OpenCondition.of(key, value), negated));
            } else {
                parts.addObject().set(key, value);
            }
        });
        return all;
    }
}
