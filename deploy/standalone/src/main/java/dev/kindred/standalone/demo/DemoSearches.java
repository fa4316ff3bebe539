package dev.kindred.standalone.demo;

import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** What the demo's shoppers search for. No route serves a search in the past, so they are booked directly. */
final class DemoSearches {
    /** No film has these words, and a synonym would mend each. */
    private static final List<String> UNFOUND = List.of("cartoon", "whodunit", "spooky", "romcom");

    private static final double UNFOUND_RATE = 0.12;

    record Search(String query, List<DemoProduct> found) {}

    private record Page(Instant occurredAt, String userId, String query, int total, List<String> shown) {}

    private final List<Page> pages = new ArrayList<>();

    /** A word of the shelf's titles, the first ones most often. */
    static Search pick(Taste taste, List<DemoProduct> shelf, SplittableRandom random) {
        boolean unfound = random.nextDouble() < UNFOUND_RATE;
        List<String> words = unfound ? UNFOUND : taste.nouns();
        String word = words.get((int) (Math.pow(random.nextDouble(), 3) * words.size()));
        return new Search(
                word.toLowerCase(Locale.ROOT),
                shelf.stream().filter(film -> film.title().contains(word)).toList());
    }

    void add(String userId, Search search, Instant time) {
        List<String> shown = search.found().stream().map(DemoProduct::itemId).toList();
        pages.add(new Page(time, userId, search.query(), shown.size(), shown));
    }

    /** Before their events are posted, which then count for them as for any search. Blocks. */
    void book(Sql sql) {
        sql.run("""
                INSERT INTO searches (occurred_at, user_id, query, skipped, total, shown)
                SELECT occurred_at, user_id, query, 0, total, shown
                FROM json_populate_recordset(NULL::searches, $1::text::json)
                """, Tuple.of(Json.writeString(pages))).await();
    }
}
