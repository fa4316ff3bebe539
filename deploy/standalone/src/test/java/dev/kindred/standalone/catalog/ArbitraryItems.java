package dev.kindred.standalone.catalog;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/** Items and filters drawn from so few awkward values that they often meet. */
final class ArbitraryItems {
    private static final List<String> PIECES = List.of(
            "a", "A", "i", "I", "ı", "İ", "é", "É", "σ", "ς", "Σ", "ß", "ẞ", "\u212A", "k", "𐐀", "𐐨", "\uFFFD", "%",
            "_", "'", "\"", "\\", "1", " ", "$1");
    private static final List<String> NAMES = List.of("x", "it's \"%\"", "0");
    private static final List<String> TEXT_LOOKUPS =
            List.of("iexact", "icontains", "startswith", "istartswith", "endswith", "iendswith");

    private ArbitraryItems() {}

    static Arbitrary<String> texts() {
        Arbitrary<String> piece = Arbitraries.of(PIECES);
        return Arbitraries.frequencyOf(
                        Tuple.of(3, piece.list().ofSize(1)),
                        Tuple.of(1, piece.list().ofMaxSize(4)))
                .map(pieces -> String.join("", pieces));
    }

    /** Without an id. */
    static Arbitrary<Map<String, Object>> items() {
        Arbitrary<List<String>> labels =
                texts().filter(text -> !text.isBlank()).list().ofMaxSize(3);
        Arbitrary<Map<String, Object>> attributes =
                Arbitraries.maps(Arbitraries.of(NAMES), values(2)).ofMaxSize(3);
        return Combinators.combine(texts().injectNull(0.1), labels, labels, attributes, Arbitraries.of(true, false))
                .as((title, genres, tags, own, hidden) -> {
                    Map<String, Object> item =
                            new HashMap<>(Map.of("genres", genres, "tags", tags, "attributes", own, "hidden", hidden));
                    item.put("title", title);
                    return item;
                });
    }

    static Arbitrary<Map<String, Object>> filters(int depth) {
        if (depth == 0) {
            return conditions();
        }
        Arbitrary<Map<String, Object>> inner = filters(depth - 1);
        return Arbitraries.oneOf(
                conditions(),
                member("not", inner),
                member("or", inner.list().ofMaxSize(3)),
                member("and", inner.list().ofMaxSize(2)));
    }

    static Arbitrary<Map<String, Object>> conditions() {
        Arbitrary<String> columns = Arbitraries.of("item_id", "title", "genres", "tags");
        return Arbitraries.oneOf(
                columns.flatMap(column -> lookups(column, texts(), texts())),
                attributePaths().flatMap(path -> lookups(path, scalars(), texts())),
                attributePaths().flatMap(path -> lookups(path, scalars(), numbers())));
    }

    static Arbitrary<String> attributePaths() {
        return Arbitraries.of(NAMES)
                .list()
                .ofMinSize(1)
                .ofMaxSize(2)
                .map(path -> "attributes__" + String.join("__", path));
    }

    private static Arbitrary<Map<String, Object>> lookups(String field, Arbitrary<?> scalars, Arbitrary<?> ordered) {
        return Arbitraries.oneOf(
                lookup(field, List.of("exact", "not", "contains"), scalars),
                lookup(field, List.of("in", "not_in"), scalars.list().ofMaxSize(20)),
                lookup(field, List.of("contains"), scalars.list().ofMaxSize(2)),
                lookup(field, List.of("gt", "gte", "lt", "lte"), ordered),
                lookup(field, List.of("range"), ordered.list().ofSize(2)),
                lookup(field, TEXT_LOOKUPS, texts()),
                lookup(field, TEXT_LOOKUPS, texts()),
                Arbitraries.oneOf(
                        lookup(field, List.of("isnull"), Arbitraries.of(true, false)),
                        lookup("hidden", List.of("exact", "not"), Arbitraries.of(true, false))));
    }

    private static Arbitrary<Map<String, Object>> lookup(String field, List<String> lookups, Arbitrary<?> values) {
        return Arbitraries.of(lookups).flatMap(lookup -> member(field + "__" + lookup, values));
    }

    private static Arbitrary<Map<String, Object>> member(String key, Arbitrary<?> values) {
        return values.map(value -> Map.of(key, value));
    }

    private static Arbitrary<BigDecimal> numbers() {
        return Arbitraries.of(
                        "0", "1", "1.0", "-1", "2", "10", "1e1", "0.1", "0.10000000000000000001", "1e30", "1e-399")
                .map(BigDecimal::new);
    }

    private static Arbitrary<Object> scalars() {
        return Arbitraries.oneOf(texts(), numbers(), Arbitraries.of(true, false, "true", "1"));
    }

    static Arbitrary<Object> values(int depth) {
        if (depth == 0) {
            return scalars().injectNull(0.1);
        }
        Arbitrary<Object> inner = values(depth - 1);
        return Arbitraries.oneOf(
                values(0),
                inner.list().ofMaxSize(3),
                Arbitraries.maps(Arbitraries.of(NAMES), inner).ofMaxSize(3));
    }
}
