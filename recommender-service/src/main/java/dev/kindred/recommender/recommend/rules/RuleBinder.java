package dev.kindred.recommender.recommend.rules;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Turns a list's rules, which speak of ids, filters and times, into one page's rules over item indexes. */
final class RuleBinder {
    private static final List<String> MATCH = List.of(PageRules.Quota.MATCH);

    private final Candidates candidates;
    private final Inputs inputs;
    private final CatalogView view;

    RuleBinder(Candidates candidates) {
        this.candidates = candidates;
        this.inputs = candidates.inputs();
        this.view = candidates.view();
    }

    PageRules bind() {
        Rules.Placement placement = inputs.rules().placement();
        List<PageRules.Quota> quotas = new ArrayList<>(0);
        placement.quotas().forEach(quota -> quotas.add(quota(quota)));
        return new PageRules(
                inputs.query().cursor().offset(),
                inputs.limit(),
                inputs.rules().onePerGroup() ? view.catalog()::groupOf : any -> ItemContent.NO_GROUP,
                boosts(placement.boosts()),
                quotas,
                pins(),
                placement.explore() > 0 ? Exploration.draw(candidates) : PageRules.Explorers.NONE);
    }

    List<PageRules.Pin> pins() {
        List<PageRules.Pin> eligible = new ArrayList<>();
        for (Rules.Pin pin : inputs.rules().placement().pins()) {
            int item = view.indexOf(pin.itemId());
            if (item != IdTable.ABSENT && candidates.eligible().test(item)) {
                eligible.add(new PageRules.Pin(pin.label(), item, pin.position()));
            }
        }
        eligible.sort(Comparator.comparingInt(PageRules.Pin::position));
        return eligible;
    }

    private List<PageRules.Boost> boosts(List<Rules.Boost> boosts) {
        List<PageRules.Boost> active = new ArrayList<>();
        for (Rules.Boost boost : boosts) {
            Instant change = inputs.now().isBefore(boost.from()) ? boost.from() : boost.until();
            if (change.isAfter(inputs.now()) && !change.equals(Instant.MAX)) {
                view.footprint().expireAt(change.toEpochMilli());
            }
            if (boost.appliesAt(inputs.now())) {
                active.add(new PageRules.Boost(
                        boost.label(), candidates.matching().apply(boost.filter()), boost.factor()));
            }
        }
        return active;
    }

    private PageRules.Quota quota(Rules.Quota quota) {
        if (quota.filter().isPresent()) {
            IntPredicate matches = candidates.matching().apply(quota.filter().get());
            return new PageRules.Quota(
                    quota.label(), item -> matches.test(item) ? MATCH : List.of(), quota.atLeast(), quota.atMost());
        }
        IntFunction<List<String>> values = valuesOf(quota.attribute().orElseThrow());
        Map<Integer, List<String>> known = new HashMap<>();
        return new PageRules.Quota(
                quota.label(), item -> known.computeIfAbsent(item, values::apply), 0, quota.atMost());
    }

    private IntFunction<List<String>> valuesOf(String attribute) {
        if (Rules.Quota.LABELS.containsKey(attribute)) {
            FieldPath labels = new FieldPath(List.of(attribute));
            return item -> view.catalog().json(item).texts(labels);
        }
        IntFunction<JsonNode> values = view.valuesOf(attribute);
        return item -> {
            JsonNode value = values.apply(item);
            return (value.isArray() ? value.valueStream() : Stream.of(value))
                    .filter(one -> one.isValueNode() && !one.isNull())
                    .map(JsonNode::asText)
                    .distinct()
                    .toList();
        };
    }
}
