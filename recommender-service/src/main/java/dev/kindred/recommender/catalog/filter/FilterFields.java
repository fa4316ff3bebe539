package dev.kindred.recommender.catalog.filter;

import dev.kindred.shared.Internal;
import java.util.stream.Stream;

/** What a filter reads. */
@Internal
public final class FilterFields {
    private FilterFields() {}

    /** The attributes, each by its outermost name. */
    public static Stream<String> attributes(Filter filter) {
        if (filter instanceof Logic.All all) {
            return all.parts().stream().flatMap(FilterFields::attributes);
        }
        if (filter instanceof Logic.Any any) {
            return any.parts().stream().flatMap(FilterFields::attributes);
        }
        if (filter instanceof Logic.Not not) {
            return attributes(not.part());
        }
        if (filter instanceof Hidden) {
            return Stream.empty();
        }
        ItemField field = filter instanceof Absent absent ? absent.field() : ((Condition) filter).field();
        return field.path().stream().limit(1);
    }
}
