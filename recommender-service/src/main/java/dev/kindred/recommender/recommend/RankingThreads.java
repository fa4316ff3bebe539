package dev.kindred.recommender.recommend;

import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.FilterCache;
import dev.kindred.shared.startup.Workers;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.function.Function;

/** Decides where a list is worked out: on the event loop if that is quicker than handing it over, and otherwise in a pool. */
final class RankingThreads implements AutoCloseable {
    private static final int MAX_INLINE_ITEMS = 1_000;
    /** Rules that move items look at many more than the page holds. */
    private static final int MAX_INLINE_MOVED = 100;

    private static final int MAX_INLINE_TEXT = 60;
    private static final int MAX_WAITING = 256;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    private final Models models;
    private final FilterCache filters = new FilterCache();
    private final Workers workers = new Workers("ranking", 2 * CORES, MAX_WAITING);
    private final FairQueue queue =
            new FairQueue("ranking", new FairQueue.Slots(CORES, CORES, Math.max(1, CORES / 2)), MAX_WAITING);
    private final Counter modelHits;

    RankingThreads(Models models, MeterRegistry metrics) {
        this.models = models;
        this.modelHits = metrics.counter("kindred.cache.requests", "cache", "global", "result", "hit");
    }

    <T> Future<T> run(List<Inputs> rows, Function<CatalogView, T> work) {
        return areQuick(rows) ? afterTheOthers(work.apply(view())) : inPool(rows, work);
    }

    <T> Future<T> inPool(List<Inputs> rows, Function<CatalogView, T> work) {
        return queue.run(
                rows.get(0).query().share(),
                () -> workers.run(() -> {
                    rows.forEach(row -> filters.prepare(row, models.current()));
                    return work.apply(view());
                }));
    }

    /**
     * Histories arrive several at a time. Making all their lists before sending any keeps the ranking's code and data in
     * the processor's cache, and wakes a client once for several answers. Under load, misses gain about 5%.
     */
    private static <T> Future<T> afterTheOthers(T list) {
        return Context.isOnEventLoopThread()
                ? Future.future(later -> Vertx.currentContext().runOnContext(turn -> later.complete(list)))
                : Future.succeededFuture(list);
    }

    /** The rows of a page share the number of items that one list may have. */
    private boolean areQuick(List<Inputs> rows) {
        int items = 0;
        for (Inputs row : rows) {
            int weight = row.rules().moves() ? MAX_INLINE_ITEMS / MAX_INLINE_MOVED : 1;
            items += weight * (row.limit() + row.query().cursor().size());
            if (items >= MAX_INLINE_ITEMS || !isQuick(row)) {
                return false;
            }
        }
        return true;
    }

    private boolean isQuick(Inputs inputs) {
        Rules rules = inputs.rules();
        for (FilterTemplate filter : inputs.filters()) {
            if (!filters.isQuick(filter, models.current())) {
                return false;
            }
        }
        return (rules.source() != Source.SEARCH || isQuickSearch(inputs))
                && inputs.query().itemIds().size() <= MAX_INLINE_ITEMS
                && inputs.events().orElse(List.of()).size() <= MAX_INLINE_ITEMS
                && !rules.onePerGroup()
                && rules.diversity() == 0
                && !(rules.moves()
                        && rules.placement().quotas().stream()
                                .anyMatch(quota -> quota.filter().isEmpty()));
    }

    /** A category page counts the whole catalogue, and a facet reads every result. */
    private boolean isQuickSearch(Inputs inputs) {
        Search search = inputs.query().search();
        return search.facets().isEmpty()
                && search.purpose() != Search.Purpose.EXPLANATION
                && search.text().length() <= MAX_INLINE_TEXT
                && inputs.searcher()
                        .filter(ready -> ready.index().isOf(models.current()))
                        .isPresent();
    }

    private CatalogView view() {
        CatalogView view = new CatalogView(models.current(), filters);
        modelHits.increment();
        return view;
    }

    @Override
    public void close() {
        workers.close();
    }
}
