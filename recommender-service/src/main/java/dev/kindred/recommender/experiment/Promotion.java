package dev.kindred.recommender.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a variant the scenario without undoing what the scenario has gained or lost since the experiment began. It merges
 * rule by rule: a rule that only one side changed is as that side has it, and one that both changed is as it was tested.
 * A filter's condition may be a legal one, so where both changed that, a person must decide.
 */
final class Promotion {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** @param repeat tells apart the rules of one list that are about the same */
    private record Key(List<JsonNode> about, int repeat) {}

    /** Among one rule's three forms; null where a side lacks it. */
    private interface Choice {
        @Nullable
        JsonNode of(@Nullable JsonNode before, @Nullable JsonNode now, @Nullable JsonNode tested);
    }

    private Promotion() {}

    /**
     * The fields to replace in the current scenario; a null removes one.
     *
     * @param base the scenario when the experiment began
     */
    static ObjectNode overrides(ObjectNode overrides, ObjectNode base, ObjectNode current) {
        return merged(overrides, base, current, Promotion::either, Promotion::eitherCondition);
    }

    /** As {@link #overrides}, if a rule that both changed stayed as it is now. The two differ by what promoting undoes. */
    static ObjectNode keepingEdits(ObjectNode overrides, ObjectNode base, ObjectNode current) {
        Choice edited = (before, now, tested) -> Objects.equals(now, before) ? tested : now;
        return merged(overrides, base, current, edited, edited);
    }

    private static ObjectNode merged(
            ObjectNode overrides, ObjectNode base, ObjectNode current, Choice rule, Choice condition) {
        ObjectNode merged = NODES.objectNode();
        overrides.forEachEntry((field, tested) -> merged.set(
                field,
                merge(
                        field,
                        field.equals("filter") ? condition : rule,
                        valueOf(base, field),
                        valueOf(current, field),
                        tested)));
        return merged;
    }

    /** The fields that the scenario has changed since, and that the variant replaces. */
    static List<String> overtaken(ObjectNode overrides, ObjectNode base, ObjectNode current) {
        return overrides
                .propertyStream()
                .map(Map.Entry::getKey)
                .filter(field -> !valueOf(base, field).equals(valueOf(current, field)))
                .filter(field -> !overrides.get(field).equals(valueOf(current, field)))
                .toList();
    }

    private static JsonNode valueOf(ObjectNode scenario, String field) {
        return scenario.has(field) ? scenario.get(field) : NullNode.getInstance();
    }

    private static JsonNode merge(String field, Choice choice, JsonNode base, JsonNode current, JsonNode tested) {
        if (current.equals(base) || tested.equals(base)) {
            return current.equals(base) ? tested : current;
        }
        return switch (field) {
            case "filter" -> allOf(rules(Promotion::conditions, Promotion::fieldOf, choice, base, current, tested));
            case "attributes" -> listOf(rules(JsonNode::valueStream, List::of, choice, base, current, tested));
            case "boosts", "quotas", "pins" ->
                listOf(rules(JsonNode::valueStream, Promotion::subjectOf, choice, base, current, tested));
            // Without this field all that was seen is left out, which a list of types would narrow.
            case "exclude_events" ->
                tested.isNull() || current.isNull()
                        ? requireNonNull(choice.of(base, current, tested))
                        : joined(rules(Promotion::members, Promotion::namesOf, choice, base, current, tested));
            default -> requireNonNull(choice.of(base, current, tested));
        };
    }

    private static List<JsonNode> rules(
            Function<JsonNode, Stream<JsonNode>> split,
            Function<JsonNode, List<JsonNode>> about,
            Choice choice,
            JsonNode base,
            JsonNode current,
            JsonNode tested) {
        Map<Key, JsonNode> before = keyed(split.apply(base), about);
        Map<Key, JsonNode> now = keyed(split.apply(current), about);
        Map<Key, JsonNode> variant = keyed(split.apply(tested), about);
        return Stream.concat(variant.keySet().stream(), now.keySet().stream())
                .distinct()
                .flatMap(key -> Stream.ofNullable(choice.of(before.get(key), now.get(key), variant.get(key))))
                .toList();
    }

    private static @Nullable JsonNode either(
            @Nullable JsonNode before, @Nullable JsonNode now, @Nullable JsonNode tested) {
        return Objects.equals(tested, before) ? now : tested;
    }

    private static @Nullable JsonNode eitherCondition(
            @Nullable JsonNode before, @Nullable JsonNode now, @Nullable JsonNode tested) {
        if (now == null || now.equals(before) || Objects.equals(tested, before)) {
            return either(before, now, tested);
        }
        if (tested != null && !tested.equals(now)) {
            throw new Problem(
                    400,
                    "invalid_scenario",
                    "filter would need two values for "
                            + Text.quote(now.fieldNames().next()));
        }
        return now;
    }

    /** Two alternatives or negations are the same rule only if they say the same. */
    private static List<JsonNode> fieldOf(JsonNode condition) {
        return condition.has("or") || condition.has("not") ? List.of(condition) : namesOf(condition);
    }

    private static Map<Key, JsonNode> keyed(Stream<JsonNode> rules, Function<JsonNode, List<JsonNode>> about) {
        Map<Key, JsonNode> keyed = new LinkedHashMap<>();
        rules.forEach(rule -> {
            int repeat = 0;
            while (keyed.putIfAbsent(new Key(about.apply(rule), repeat), rule) != null) {
                repeat++;
            }
        });
        return keyed;
    }

    private static List<JsonNode> subjectOf(JsonNode rule) {
        return List.of(rule.path("filter"), rule.path("attribute"), rule.path("item_id"));
    }

    private static List<JsonNode> namesOf(JsonNode object) {
        return object.propertyStream()
                .<JsonNode>map(member -> NODES.textNode(member.getKey()))
                .toList();
    }

    /** Each member as an object of its own. */
    private static Stream<JsonNode> members(JsonNode object) {
        return object.propertyStream().map(member -> NODES.objectNode().set(member.getKey(), member.getValue()));
    }

    /** Those that must all hold. */
    private static Stream<JsonNode> conditions(JsonNode filter) {
        return members(filter)
                .flatMap(member -> member.has("and")
                        ? member.get("and").valueStream().flatMap(Promotion::conditions)
                        : Stream.of(member));
    }

    private static JsonNode allOf(List<JsonNode> conditions) {
        ObjectNode flat = joined(conditions);
        if (flat.size() < conditions.size()) {
            return NODES.objectNode().set("and", listOf(conditions));
        }
        return flat.isEmpty() ? NullNode.getInstance() : flat;
    }

    private static ObjectNode joined(List<JsonNode> objects) {
        ObjectNode all = NODES.objectNode();
        objects.forEach(object -> object.forEachEntry(all::set));
        return all;
    }

    private static JsonNode listOf(List<JsonNode> rules) {
        return rules.isEmpty() ? NullNode.getInstance() : NODES.arrayNode().addAll(rules);
    }
}
