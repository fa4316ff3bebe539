package dev.kindred.recommender.catalog.filter;

import dev.kindred.recommender.catalog.Item;
import java.util.List;
import java.util.stream.Collectors;

/** Filters made of filters. */
final class Logic {
    private Logic() {}

    record All(List<Filter> parts) implements Filter {
        @Override
        public boolean test(Item item) {
            for (Filter part : parts) {
                if (!part.test(item)) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public String sql(Bindings bindings) {
            return parts.isEmpty() ? "true" : join(parts, " AND ", bindings);
        }
    }

    record Any(List<Filter> parts) implements Filter {
        @Override
        public boolean test(Item item) {
            for (Filter part : parts) {
                if (part.test(item)) {
                    return true;
                }
            }
            return false;
        }

        @Override
        public String sql(Bindings bindings) {
            return parts.isEmpty() ? "false" : join(parts, " OR ", bindings);
        }
    }

    record Not(Filter part) implements Filter {
        @Override
        public boolean test(Item item) {
            return !part.test(item);
        }

        /** A condition on a missing value is null in SQL, and NOT would leave it null. */
        @Override
        public String sql(Bindings bindings) {
            return "(" + part.sql(bindings) + ") IS NOT TRUE";
        }
    }

    static Filter all(List<Filter> parts) {
        return parts.size() == 1 ? parts.get(0) : new All(List.copyOf(parts));
    }

    static Filter any(List<Filter> parts) {
        return parts.size() == 1 ? parts.get(0) : new Any(List.copyOf(parts));
    }

    private static String join(List<Filter> parts, String operator, Bindings bindings) {
        return parts.stream().map(part -> "(" + part.sql(bindings) + ")").collect(Collectors.joining(operator));
    }
}
