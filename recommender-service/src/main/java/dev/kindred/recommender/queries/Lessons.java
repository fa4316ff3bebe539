package dev.kindred.recommender.queries;

import dev.kindred.shared.Internal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What searches have taught, as one instance holds it in memory. Immutable. */
@Internal
public final class Lessons {
    public static final Lessons NONE = new Lessons(Map.of());

    /** Matching passes over symbols, so a query could carry any picture or markup past the check of its words. */
    private static final Pattern PLAIN = Pattern.compile("[\\p{L}\\p{M}\\p{N}\\u200c\\u200d '\"&+,./-]+");

    private final Map<String, Lesson> lessons;
    private final NavigableMap<String, Integer> frequent = new TreeMap<>();

    Lessons(Map<String, Lesson> lessons) {
        this.lessons = lessons;
        lessons.forEach((query, lesson) -> {
            if (lesson.people() >= Lesson.PEOPLE_TO_SUGGEST
                    && PLAIN.matcher(query).matches()) {
                frequent.put(query, lesson.people());
            }
        });
    }

    /** The few items that people choose after this query, by id, each with a lift above 0 and at most 1. */
    public Map<String, Float> lifts(String query) {
        Lesson lesson = lessons.isEmpty() ? null : lessons.get(QueryText.normal(query));
        return lesson == null ? Map.of() : lesson.lifts();
    }

    /**
     * The queries that start so and led several people to a result, the most frequent first. They are users' text, and
     * may name what the caller must not see: offer one only if all its words match an item that the caller may get.
     */
    public List<String> completions(String typed, int limit) {
        String words = frequent.isEmpty() ? "" : QueryText.normal(typed);
        if (words.isEmpty()) {
            return List.of();
        }
        String start = typed.endsWith(" ") ? words + ' ' : words;
        return frequent.subMap(start, start + Character.MAX_VALUE).entrySet().stream()
                .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                .limit(limit)
                .map(Map.Entry::getKey)
                .toList();
    }
}
