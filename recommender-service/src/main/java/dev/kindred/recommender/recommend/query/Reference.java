package dev.kindred.recommender.recommend.query;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.Text;
import dev.kindred.shared.startup.Values;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A filter's value that is known only with the request. */
sealed interface Reference {
    Pattern PARAMETER = Pattern.compile("[\\w-]{1,64}");

    /** @param field as a filter's key names it */
    record ToItem(String field, BigDecimal times) implements Reference {

        /** A list gives each of its entries. */
        List<JsonNode> valuesOf(Item item) {
            JsonNode value = switch (field) {
                case "item_id" -> TextNode.valueOf(item.itemId());
                case "title" -> requireNonNullElse(TextNode.valueOf(item.title()), NullNode.getInstance());
                case "genres" -> texts(item.genres());
                case "tags" -> texts(item.tags());
                default -> path().reduce((JsonNode) item.attributes(), JsonNode::path, (first, second) -> second);
            };
            return (value.isArray() ? value.valueStream() : Stream.of(value))
                    .filter(one -> one.isValueNode() && !one.isNull())
                    .map(one -> one.isNumber()
                            ? DecimalNode.valueOf(one.decimalValue().multiply(times))
                            : one)
                    .toList();
        }

        /** The names that lead to it in the item's JSON. */
        List<String> names() {
            return List.of(field.split("__", -1));
        }

        Stream<String> attribute() {
            return path().limit(1);
        }

        private Stream<String> path() {
            return names().stream().skip(1);
        }

        private static JsonNode texts(List<String> texts) {
            return JsonNodeFactory.instance
                    .arrayNode()
                    .addAll(texts.stream().map(TextNode::valueOf).toList());
        }
    }

    record ToParameter(String name, Optional<JsonNode> fallback) implements Reference {}

    /** A stored attribute, and never the context, which the caller chooses. */
    record ToUser(String name, Optional<JsonNode> fallback) implements Reference {}

    /** Refuses, with an {@link IllegalArgumentException}, an object that is no reference. */
    static Reference read(JsonNode json) {
        Set<String> keys = json.propertyStream().map(Map.Entry::getKey).collect(Collectors.toSet());
        if (json.path("$item").isTextual() && Set.of("$item", "times").containsAll(keys)) {
            String field = json.get("$item").asText();
            Values.require(
                    field.matches("item_id|title|genres|tags|attributes__.+") && Text.idFault(field) == null,
                    "has a $item that names no field; the fields are item_id, title, genres, tags and attributes__NAME");
            JsonNode times = json.has("times") ? json.get("times") : IntNode.valueOf(1);
            Values.require(
                    times.isNumber() && times.doubleValue() >= 1e-6 && times.doubleValue() <= 1e6,
                    "has a times that is no number from 0.000001 to 1,000,000");
            return new ToItem(field, times.decimalValue());
        }
        boolean ofUser =
                json.path("$user").isTextual() && json.get("$user").asText().matches(".{1,64}");
        Values.require(
                (ofUser || PARAMETER.matcher(json.path("$param").asText()).matches())
                        && Set.of(ofUser ? "$user" : "$param", "default").containsAll(keys),
                "has an object as a value, which must be {\"$item\": FIELD}, {\"$param\": NAME}, {\"$user\": NAME} or {\"$now\": OFFSET}");
        Values.require(
                !json.has("default") || json.get("default").isValueNode(), "has a default that is not one value");
        Optional<JsonNode> fallback = Optional.ofNullable(json.get("default"));
        return ofUser
                ? new ToUser(json.get("$user").asText(), fallback)
                : new ToParameter(json.get("$param").asText(), fallback);
    }
}
