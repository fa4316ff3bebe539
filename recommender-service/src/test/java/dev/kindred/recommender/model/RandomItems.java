package dev.kindred.recommender.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.json.Json;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Items and filters of so few awkward values that they often meet. */
public final class RandomItems {
    private static final List<String> TEXTS = Stream.of(
                    "a", "A", "ab", "ı", "I", "σ", "ς", "𐐀", "𐐨", "1", "1.0", "true", "\"},[\\", "ß".repeat(1_000))
            .map(Json::writeString)
            .toList();
    private static final List<String> OTHERS = List.of(
            "1",
            "1.0",
            "1.00",
            "10",
            "1e1",
            "0",
            "-0.0",
            "2.5",
            "true",
            "false",
            "12345678901234567890",
            "12345678901234567891");
    public static final List<String> NAMES = List.of("x", "xy", "\"é𐐀\\");
    private static final List<String> COLUMNS = List.of("item_id", "title", "genres", "tags");

    private final Random random;

    public RandomItems(Random random) {
        this.random = random;
    }

    public Item item(String itemId) {
        String json = """
                {"item_id": "%s", "title": %s, "genres": %s, "tags": %s, "attributes": %s, "hidden": %b}""".formatted(
                        itemId,
                        random.nextInt(5) == 0 ? "null" : text(),
                        list(this::text),
                        list(this::text),
                        object(2),
                        random.nextInt(5) == 0);
        return Json.readOwn(json.getBytes(UTF_8), Item.class);
    }

    public ObjectNode attributes() {
        return Json.readOwn(object(2).getBytes(UTF_8), ObjectNode.class);
    }

    public String filter(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(5)) {
            case 1 -> "{\"not\": " + filter(depth - 1) + "}";
            case 2 -> "{\"or\": " + list(() -> filter(depth - 1)) + "}";
            case 3, 4 -> "{\"and\": " + list(() -> filter(depth - 1)) + "}";
            default -> condition();
        };
    }

    private String condition() {
        boolean ofColumn = random.nextInt(3) == 0;
        String field = ofColumn
                ? any(COLUMNS)
                : "attributes__" + any(NAMES) + (random.nextInt(4) == 0 ? "__" + any(NAMES) : "");
        Supplier<String> text =
                field.equals("item_id") ? () -> "\"" + any(List.of("i", "I")) + random.nextInt(40) + "\"" : this::text;
        Supplier<String> value = ofColumn ? text : this::scalar;
        String lookup = any(List.of(
                "exact", "exact", "not", "in", "in", "not_in", "iexact", "contains", "icontains", "gte", "isnull"));
        return "{" + Json.writeString(field + "__" + lookup) + ": "
                + switch (lookup) {
                    case "in", "not_in" -> list(value);
                    case "iexact", "icontains", "gte" -> text.get();
                    case "isnull" -> String.valueOf(random.nextBoolean());
                    default -> value.get();
                }
                + "}";
    }

    private String object(int depth) {
        List<String> names = new ArrayList<>(NAMES);
        Collections.shuffle(names, random);
        return names.stream()
                .filter(name -> random.nextInt(4) > 0)
                .map(name -> Json.writeString(name) + ":" + value(depth - 1))
                .collect(Collectors.joining(",", "{", "}"));
    }

    private String value(int depth) {
        return switch (random.nextInt(depth < 0 ? 5 : 8)) {
            case 0 -> any(List.of("null", Json.writeString("ß".repeat(1_001))));
            case 5, 6 -> list(() -> value(depth - 1));
            case 7 -> object(depth);
            default -> scalar();
        };
    }

    private String scalar() {
        return random.nextBoolean() ? text() : any(OTHERS);
    }

    private String text() {
        return any(TEXTS);
    }

    private String list(Supplier<String> entry) {
        return Stream.generate(entry).limit(random.nextInt(4)).collect(Collectors.joining(",", "[", "]"));
    }

    private String any(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
