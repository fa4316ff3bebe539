package dev.kindred.recommender.recommend;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * All that shapes a cached list, apart from its user.
 *
 * @param query without its caller and its user, but with its key's filter
 * @param access empty for a list that reads and shows no attributes, which all callers can therefore share
 */
record ListKey(Query query, Optional<Access> access) {

    /** With a shelf's own limit, this bounds the lists that one question can leave in the cache under any contexts. */
    private static final int SHELVES_FOR_CONTEXTS = 16;

    record Access(Visibility clearance, AttributeSettings settings) {}

    static ListKey of(Query query, AttributeSettings settings) {
        Rules rules = query.scenario().rules();
        boolean readsAttributes = !query.scenario().isPlain()
                || rules.attributes().isPresent()
                || rules.restrictions().filter().isPresent()
                || rules.onePerGroup();
        Optional<Access> access =
                readsAttributes ? Optional.of(new Access(query.clearance(), settings)) : Optional.empty();
        return new ListKey(query.trustedFor(null), access);
    }

    /** No user's id holds a NUL, so lists for nobody get shelves of their own. */
    String shelfForNobody() {
        int id = query.scenario().id();
        int context = Math.floorMod(query.context().hashCode(), SHELVES_FOR_CONTEXTS);
        return "\0"
                + Objects.hash(
                        id,
                        query.itemIds(),
                        query.parameters(),
                        query.limit(),
                        query.cursor(),
                        context,
                        query.keyFilter());
    }

    /** Whether the list changes when its user is only shown something. */
    boolean readsImpressions() {
        return query.scenario()
                .allRules()
                .anyMatch(rules -> rules.impressionSpan().isPresent());
    }

    /** Roughly the bytes that it alone holds on to. A stored scenario's rules are shared. */
    int weight() {
        int bytes = query.cursor().size() * Long.BYTES
                + weigh(query.itemIds())
                + weigh(query.parameters().keySet())
                + weigh(query.context().facts().keySet())
                + weigh(query.context().facts().values())
                + weigh(query.context().interests());
        for (List<String> values : query.parameters().values()) {
            bytes += weigh(values);
        }
        if (!query.scenario().isPlain()) {
            return bytes + weigh(query.attributes().orElse(List.of()));
        }
        Rules.Restrictions own = query.scenario().rules().restrictions();
        bytes += weigh(query.scenario().rules().attributes().orElse(List.of()));
        bytes += weigh(own.genres()) + weigh(own.excludedGenres()) + weigh(own.excluded());
        return bytes + own.filter().map(FilterTemplate::weight).orElse(0);
    }

    private static int weigh(Collection<String> texts) {
        return texts.isEmpty()
                ? 0
                : texts.stream().mapToInt(text -> 64 + text.length()).sum();
    }
}
