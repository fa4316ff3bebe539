package dev.kindred.recommender.catalog.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.kindred.shared.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** A filter, taken apart into what an index can answer and what must be asked of each item. */
@Internal
public sealed interface FilterPlan {
    /** The items that have any of these keys in the field. */
    record Lookup(IndexedField field, Set<JsonNode> keys, Filter filter) implements FilterPlan {}

    /** A part without any lookup. */
    record Tested(Filter filter) implements FilterPlan {}

    record All(List<FilterPlan> parts) implements FilterPlan {}

    record Any(List<FilterPlan> parts) implements FilterPlan {}

    record Not(FilterPlan part) implements FilterPlan {}

    static FilterPlan of(Filter filter) {
        if (filter instanceof Logic.All all) {
            return joined(all.parts(), Logic::all, All::new);
        }
        if (filter instanceof Logic.Any any) {
            return joined(any.parts(), Logic::any, Any::new);
        }
        if (filter instanceof Logic.Not not) {
            FilterPlan part = of(not.part());
            return part instanceof Tested ? new Tested(filter) : new Not(part);
        }
        return filter instanceof Condition condition ? ofCondition(condition) : new Tested(filter);
    }

    /** The tested parts become one, which stays the same whatever values are looked up beside it. */
    private static FilterPlan joined(
            List<Filter> filters,
            Function<List<Filter>, Filter> joinFilters,
            Function<List<FilterPlan>, FilterPlan> join) {
        List<FilterPlan> parts = new ArrayList<>();
        List<Filter> tested = new ArrayList<>();
        for (Filter filter : filters) {
            FilterPlan part = of(filter);
            if (part instanceof Tested) {
                tested.add(filter);
            } else {
                parts.add(part);
            }
        }
        if (!tested.isEmpty()) {
            parts.add(new Tested(joinFilters.apply(tested)));
        }
        return parts.size() == 1 ? parts.get(0) : join.apply(parts);
    }

    private static FilterPlan ofCondition(Condition condition) {
        ItemField field = condition.field();
        Match match = field.shape() == ItemField.Shape.TEXT ? condition.single() : condition.entry();
        // An attribute that contains a text may hold it in a longer one.
        if (field.shape() == ItemField.Shape.JSON && !match.equals(condition.single())) {
            return new Tested(condition);
        }
        if (match instanceof OneOf oneOf) {
            return new Lookup(new IndexedField(field.names(), false), oneOf.values(), condition);
        }
        if (match instanceof TextMatch text && text.place() == TextMatch.Place.WHOLE) {
            Set<JsonNode> needle = Set.of(TextNode.valueOf(text.needle()));
            return new Lookup(new IndexedField(field.names(), text.ignoresCase()), needle, condition);
        }
        return new Tested(condition);
    }

    default Stream<Lookup> lookups() {
        return leaves().filter(Lookup.class::isInstance).map(Lookup.class::cast);
    }

    default Stream<Filter> tested() {
        return leaves().filter(Tested.class::isInstance).map(leaf -> ((Tested) leaf).filter());
    }

    private Stream<FilterPlan> leaves() {
        if (this instanceof All all) {
            return all.parts().stream().flatMap(FilterPlan::leaves);
        }
        if (this instanceof Any any) {
            return any.parts().stream().flatMap(FilterPlan::leaves);
        }
        return this instanceof Not not ? not.part().leaves() : Stream.of(this);
    }
}
