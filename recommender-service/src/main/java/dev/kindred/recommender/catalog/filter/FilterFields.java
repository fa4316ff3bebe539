package dev.kindred.recommender.catalog.filter;

import dev.kindred.shared.Internal;
import java.util.List;
import java.util.stream.Stream;

/** What a filter reads. */
@Internal
public final class FilterFields {
    private FilterFields() {}

    /** The attributes, each by its outermost name. */
    public static Stream<String> attributes(Filter filter) {
        return paths(filter).flatMap(names -> names.stream().skip(1).limit(1));
    }

    /** For each value, the names that lead to it in an item's JSON. */
    public static Stream<List<String>> paths(Filter filter) {
        return leaves(filter).map(leaf -> {
            if (leaf instanceof Condition condition) {
                return condition.field().names();
            }
            return leaf instanceof Absent absent ? absent.field().names() : List.of("hidden");
        });
    }

    /** The parts that are not made of others. */
    static Stream<Filter> leaves(Filter filter) {
        if (filter instanceof Logic.All all) {
            return all.parts().stream().flatMap(FilterFields::leaves);
        }
        if (filter instanceof Logic.Any any) {
            return any.parts().stream().flatMap(FilterFields::leaves);
        }
        return filter instanceof Logic.Not not ? leaves(not.part()) : Stream.of(filter);
    }
}
