package dev.kindred.recommender.catalog.filter;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;

/** What may end a filter's key. */
enum Lookup {
    EXACT,
    NOT,
    IN,
    NOT_IN,
    GT,
    GTE,
    LT,
    LTE,
    RANGE,
    ISNULL,
    IEXACT,
    CONTAINS,
    ICONTAINS,
    STARTSWITH,
    ISTARTSWITH,
    ENDSWITH,
    IENDSWITH;

    static Optional<Lookup> named(String name) {
        return Arrays.stream(values())
                .filter(lookup -> lookup.label().equals(name))
                .findFirst();
    }

    static String labels() {
        return Arrays.stream(values()).map(Lookup::label).collect(Collectors.joining(", "));
    }

    private String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
