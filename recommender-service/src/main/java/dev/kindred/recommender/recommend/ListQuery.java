package dev.kindred.recommender.recommend;

import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.engine.Profile;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Everything that shapes a list, and so also the key that it is cached under.
 *
 * @param genres folded; an item needs any one of them, unless there are none
 * @param served what the pages before this one held
 */
public record ListQuery(
        Profile profile,
        int limit,
        Set<String> genres,
        Set<String> excludedGenres,
        Set<String> excluded,
        @Nullable Filter filter,
        double diversity,
        boolean includeSeen,
        Served served) {
    public static ListQuery top(Profile profile, int limit) {
        return new ListQuery(profile, limit, Set.of(), Set.of(), Set.of(), null, 0, false, Served.NOTHING);
    }

    /** Roughly the bytes that it holds on to as a key. */
    int weight() {
        int names = Stream.of(genres, excludedGenres, excluded)
                .flatMap(Set::stream)
                .mapToInt(name -> 64 + name.length())
                .sum();
        return names + served.size() * Long.BYTES + (filter == null ? 0 : Filter.weigh(filter));
    }
}
