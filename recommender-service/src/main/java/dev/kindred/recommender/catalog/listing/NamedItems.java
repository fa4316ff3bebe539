package dev.kindred.recommender.catalog.listing;

import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/**
 * Finds the items that a text names by id or alias, in any letter case. It grows the text letter by letter in either
 * case, and drops each spelling that no stored id starts with. So the primary keys answer, with a few probes for each
 * letter, and no write has to keep up another index.
 */
final class NamedItems {
    /** A whole spelling grows no longer, and UNION drops the repeat. */
    private static final String STATEMENT = """
            WITH RECURSIVE spellings (spelling) AS (
                SELECT ''::text COLLATE "C"
                UNION
                SELECT longer
                FROM spellings, unnest($2::text[]) AS form,
                     LATERAL (SELECT (spelling || substr(form, length(spelling) + 1, 1)) COLLATE "C" AS longer) AS grown
                WHERE starts_with((SELECT item_id FROM items WHERE item_id >= longer ORDER BY item_id LIMIT 1), longer)
                   OR starts_with((SELECT alias FROM item_aliases WHERE alias >= longer ORDER BY alias LIMIT 1), longer)),
            whole AS (SELECT spelling FROM spellings WHERE length(spelling) = length($1::text))
            SELECT spelling FROM whole
            UNION
            SELECT item_id FROM item_aliases
            WHERE alias = ANY (ARRAY(TABLE whole)) AND in_force
              AND (SELECT attribute <> ALL ($3::text[]) FROM item_aliases_position)
            """;

    private NamedItems() {}

    /**
     * Some of the ids may be no item's.
     *
     * @param withheld attributes that the caller may not see; aliases in one of them name nothing
     */
    static Future<List<String>> find(Sql sql, String text, Set<String> withheld) {
        String[] forms = {text, recased(text, Character::toLowerCase), recased(text, Character::toUpperCase)};
        return sql.list(STATEMENT, Tuple.of(text, forms, withheld.toArray(String[]::new)), row -> row.getString(0));
    }

    /** Letter for letter, so that every form has the same length. */
    private static String recased(String text, IntUnaryOperator letterCase) {
        int[] letters = text.codePoints().map(letterCase).toArray();
        return new String(letters, 0, letters.length);
    }
}
