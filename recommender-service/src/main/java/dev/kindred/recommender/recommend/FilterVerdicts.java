package dev.kindred.recommender.recommend;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Model;
import java.util.function.IntPredicate;

/**
 * Remembers, for each recent filter, what it said of each of the model's items. A filter reads an item's JSON, so a
 * narrow one is slow the first time, when it must go through the catalogue, and a byte's lookup for every user after.
 */
final class FilterVerdicts {
    private static final long MAX_BYTES = 32 << 20;
    private static final byte UNKNOWN = 0;
    private static final byte PASSES = 1;
    private static final byte FAILS = 2;

    private record Key(long modelVersion, Filter filter) {}

    private final Cache<Key, byte[]> verdicts = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(MAX_BYTES)
            .<Key, byte[]>weigher((key, known) -> Filter.weigh(key.filter()) + known.length)
            .build();

    IntPredicate of(Filter filter, LiveCatalog catalog) {
        Model model = catalog.model();
        // Threads may race to fill an entry, but only with the same value.
        byte[] known = verdicts.get(
                new Key(model.origin().version(), filter),
                key -> new byte[model.itemIds().size()]);
        return item -> {
            LiveCatalog.Edit edit = catalog.editOf(item);
            if (edit != null) {
                return filter.test(edit.card().item());
            }
            if (known[item] == UNKNOWN) {
                known[item] = filter.test(catalog.snapshotOf(item)) ? PASSES : FAILS;
            }
            return known[item] == PASSES;
        };
    }
}
