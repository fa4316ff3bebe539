package dev.kindred.recommender.queries;

import java.util.Map;
import java.util.stream.Collectors;

/** Lessons without the searches that would teach them. */
public final class GivenLessons {
    private GivenLessons() {}

    /** Enough people have asked each query for it to be suggested. */
    public static Lessons of(Map<String, Map<String, Float>> liftsByQuery) {
        return new Lessons(liftsByQuery.entrySet().stream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, query -> new Lesson(Lesson.PEOPLE_TO_SUGGEST, query.getValue()))));
    }
}
