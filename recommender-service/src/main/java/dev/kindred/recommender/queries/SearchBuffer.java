package dev.kindred.recommender.queries;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The searches that wait to be written. Its bounds limit both its memory and the database's work for one write. */
final class SearchBuffer {
    static final int MAX_ROWS = 2_000;

    /** What a user did is kept as one bit for each result. */
    static final int MAX_SHOWN = 60;

    private static final int MAX_ID_CHARACTERS = 2_000_000;
    private static final Pattern EMAIL_ADDRESS = Pattern.compile("\\S@\\S");

    record Page(Instant occurredAt, String userId, String query, int skipped, int total, List<String> shown) {}

    /** @param occurredAt the start of the day */
    record Count(Instant occurredAt, String query, long searches, long noResults) {
        Count plus(Count other) {
            return new Count(occurredAt, query, searches + other.searches, noResults + other.noResults);
        }
    }

    record Batch(List<Page> pages, List<Count> counts) {
        boolean isEmpty() {
            return pages.isEmpty() && counts.isEmpty();
        }

        long size() {
            return pages.size() + counts.stream().mapToLong(Count::searches).sum();
        }
    }

    private record Key(Instant day, String query) {}

    private final List<Page> pages = new ArrayList<>();
    private final Map<Key, Count> counts = new HashMap<>();
    private int idCharacters;

    /** False if there is no room for it. */
    boolean add(ServedSearch search, Instant now) {
        String query = QueryText.normal(search.query());
        String userId = search.userId();
        if (query.isEmpty()) {
            return true;
        }
        if (userId != null) {
            List<String> ids = search.itemIds();
            List<String> shown = List.copyOf(ids.size() > MAX_SHOWN ? ids.subList(0, MAX_SHOWN) : ids);
            return add(new Page(
                    now.truncatedTo(ChronoUnit.MILLIS), userId, query, search.offset(), search.total(), shown));
        }
        // What is counted for nobody cannot be erased for somebody, so it must not name them.
        if (search.offset() > 0 || EMAIL_ADDRESS.matcher(query).find()) {
            return true;
        }
        return add(new Count(now.truncatedTo(ChronoUnit.DAYS), query, 1, search.total() == 0 ? 1 : 0));
    }

    private synchronized boolean add(Page page) {
        if (pages.size() >= MAX_ROWS || idCharacters >= MAX_ID_CHARACTERS) {
            return false;
        }
        for (String id : page.shown()) {
            idCharacters += id.length();
        }
        return pages.add(page);
    }

    private synchronized boolean add(Count count) {
        Key key = new Key(count.occurredAt(), count.query());
        if (counts.size() >= MAX_ROWS && !counts.containsKey(key)) {
            return false;
        }
        counts.merge(key, count, Count::plus);
        return true;
    }

    synchronized Batch take() {
        Batch batch = new Batch(List.copyOf(pages), List.copyOf(counts.values()));
        pages.clear();
        counts.clear();
        idCharacters = 0;
        return batch;
    }
}
