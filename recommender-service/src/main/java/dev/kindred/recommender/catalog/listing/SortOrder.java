package dev.kindred.recommender.catalog.listing;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.shared.Problem;
import dev.kindred.shared.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A total order of a listing.
 *
 * @param name the order as the caller would write it, which a cursor carries
 */
record SortOrder(String name, List<SortColumn> columns) {
    private static final int MAX_FIELDS = 3;
    private static final String DESCENDING = "-";

    static SortOrder of(ListingSource source, List<String> given, Bindings bindings) {
        if (given.size() > MAX_FIELDS) {
            throw Problem.invalid("order_by", "takes at most " + MAX_FIELDS + " fields");
        }
        List<String> terms = new ArrayList<>(given.isEmpty() ? source.usualOrder() : given);
        if (!terms.contains(source.key()) && !terms.contains(DESCENDING + source.key())) {
            // In the direction of the field before it, so that one index serves both.
            terms.add((terms.get(terms.size() - 1).startsWith(DESCENDING) ? DESCENDING : "") + source.key());
        }
        List<SortColumn> columns = new ArrayList<>();
        for (String term : terms) {
            boolean descending = term.startsWith(DESCENDING);
            columns.addAll(source.sortColumns(fieldOf(term), descending, bindings)
                    .orElseThrow(() -> Problem.invalid(
                            "order_by", "cannot sort by " + Text.quote(term) + "; it takes " + source.sortNames())));
        }
        return new SortOrder(String.join(",", terms), columns);
    }

    static String fieldOf(String term) {
        return term.startsWith(DESCENDING) ? term.substring(1) : term;
    }

    /** The columns for a select list, named key_0, key_1 and so on. */
    String selected() {
        return each(i -> columns.get(i).sql() + " AS key_" + i);
    }

    String keys() {
        return each(i -> "key_" + i);
    }

    String directedKeys() {
        return each(i -> "key_" + i + columns.get(i).direction());
    }

    /** A condition for the rows that come after the one with these keys. */
    String after(List<JsonNode> keys, Bindings bindings) {
        if (keys.size() != columns.size()) {
            throw ListCursor.broken();
        }
        List<String> values = IntStream.range(0, keys.size())
                .mapToObj(i -> columns.get(i).bind(keys.get(i), bindings).orElseThrow(ListCursor::broken))
                .toList();
        return after(values, 0);
    }

    /** Columns of one direction are compared as a row, which lets an index scan start at the position. */
    private String after(List<String> values, int from) {
        boolean descending = columns.get(from).descending();
        int to = from + 1;
        while (to < columns.size() && columns.get(to).descending() == descending) {
            to++;
        }
        String row = columns.subList(from, to).stream().map(SortColumn::sql).collect(Collectors.joining(", "));
        String position = String.join(", ", values.subList(from, to));
        String operator = descending ? "<" : ">";
        String beyond = "(%s) %s (%s)".formatted(row, operator, position);
        return to == columns.size()
                ? beyond
                : "(%s) %s= (%s) AND (%s OR %s)".formatted(row, operator, position, beyond, after(values, to));
    }

    private String each(IntFunction<String> piece) {
        return IntStream.range(0, columns.size()).mapToObj(piece).collect(Collectors.joining(", "));
    }
}
