package dev.kindred.recommender.transfer.rows.layout;

import dev.kindred.recommender.transfer.rows.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The likeliest columns for required fields that have none. A guess is only proposed: no row is stored on it. */
final class ColumnGuesses {
    private static final Map<String, Pattern> STEMS = Map.of(
            "user_id",
                    Pattern.compile(
                            "user|cust|kund|klant|client|member|buyer|shopper|nutzer|usuario|utilisateur|person|who"),
            "item_id", Pattern.compile("item|prod|arti|sku|code|ref|nummer|number|titl|titel|name"));

    private ColumnGuesses() {}

    static Map<Field, Integer> of(Columns columns) {
        List<Field> required = columns.fields().stream().filter(Field::required).toList();
        List<Field> lacking =
                required.stream().filter(field -> columns.positionOf(field) < 0).toList();
        List<Integer> free = new ArrayList<>(columns.others());
        Map<Field, Integer> guesses = new HashMap<>();
        for (Field field : lacking) {
            Pattern stem = STEMS.get(field.name());
            free.stream()
                    .filter(position -> stem != null
                            && stem.matcher(Field.normalise(columns.names().get(position)))
                                    .find())
                    .findFirst()
                    .ifPresent(position -> guesses.put(field, position));
            free.removeAll(guesses.values());
        }
        // Files tend to have the required fields in their usual order: the user before the item.
        for (Field field : lacking) {
            int limit = required.stream()
                    .skip(required.indexOf(field) + 1L)
                    .mapToInt(later -> guesses.getOrDefault(later, columns.positionOf(later)))
                    .filter(position -> position >= 0)
                    .min()
                    .orElse(Integer.MAX_VALUE);
            if (!guesses.containsKey(field) && !free.isEmpty() && free.get(0) < limit) {
                guesses.put(field, free.remove(0));
            }
        }
        return guesses;
    }
}
