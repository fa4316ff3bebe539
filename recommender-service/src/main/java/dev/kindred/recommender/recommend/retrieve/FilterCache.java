package dev.kindred.recommender.recommend.retrieve;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterPlan;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Gets filters ready to be answered quickly. Values are looked up in the catalogue's indexes. For any other part of a recent
 * filter, it remembers what that said of each item. A narrow one is slow the first time, when it must go through the catalogue.
 * One that is used often is asked of all items once, and is quick enough for an event loop from then on.
 */
@Internal
public final class FilterCache {
    private static final long MAX_BYTES = 64 << 20;

    /** Each index reads the catalogue once, so one filter may not ask for many. */
    private static final int MAX_INDEXES_PER_FILTER = 8;

    private record Key(long modelVersion, Filter filter) {}

    private final Cache<Key, Matches> byFilter = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_BYTES)
            .<Key, Matches>weigher((key, known) -> known.weight())
            .build();

    Matches of(Filter filter, LiveCatalog catalog) {
        return byFilter.get(
                key(filter, catalog),
                key -> new Matches(filter, catalog.model().itemIds().size()));
    }

    /** Counts a use of a list's filters away from the event loops. Once in a while it goes through the whole catalogue. */
    public void prepare(Inputs inputs, LiveCatalog catalog) {
        inputs.filters().forEach(filter -> prepare(filter, catalog, inputs.now().toEpochMilli()));
    }

    void prepare(FilterTemplate filter, LiveCatalog catalog, long now) {
        FilterPlan plan = FilterPlan.of(filter.sample());
        plan.lookups()
                .map(FilterPlan.Lookup::field)
                .distinct()
                .limit(MAX_INDEXES_PER_FILTER)
                .forEach(catalog.indexes()::prepare);
        unindexed(filter, plan, catalog)
                .ifPresent(parts -> parts.forEach(part -> of(part, catalog).countUse(catalog, now)));
    }

    /** Whether the filter has no more than a few items left to read, whatever values it is bound to. */
    public boolean isQuick(FilterTemplate filter, LiveCatalog catalog) {
        return unindexed(filter, FilterPlan.of(filter.sample()), catalog)
                .filter(parts -> parts.stream().allMatch(part -> isComplete(part, catalog)))
                .isPresent();
    }

    private boolean isComplete(Filter part, LiveCatalog catalog) {
        Matches known = byFilter.getIfPresent(key(part, catalog));
        return known != null && known.isComplete(catalog);
    }

    /** The parts that no index answers. Empty if they may differ from one request to the next. */
    private static Optional<List<Filter>> unindexed(FilterTemplate filter, FilterPlan plan, LiveCatalog catalog) {
        List<Filter> lookups = plan.lookups()
                .filter(lookup -> !catalog.indexes().covers(lookup.field()))
                .map(FilterPlan.Lookup::filter)
                .toList();
        return filter.isOpen() && !(filter.opensOnlyLookups() && lookups.isEmpty())
                ? Optional.empty()
                : Optional.of(Stream.concat(lookups.stream(), plan.tested()).toList());
    }

    private static Key key(Filter filter, LiveCatalog catalog) {
        return new Key(catalog.model().origin().version(), filter);
    }
}
