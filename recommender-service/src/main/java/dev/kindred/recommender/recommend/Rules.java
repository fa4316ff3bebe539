package dev.kindred.recommender.recommend;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.LiveCatalog;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Collections;
import java.util.function.IntPredicate;

/** Which items a query lets into its list. The engine asks before it cuts, so a narrow rule still fills the page. */
final class Rules {
    private Rules() {}

    /** For the model's items; the cheap tests come first. */
    static IntPredicate of(ListQuery query, LiveCatalog catalog, FilterVerdicts verdicts) {
        IdTable ids = catalog.model().itemIds();
        IntPredicate allowed = catalog::isOnOffer;
        if (!query.genres().isEmpty()) {
            allowed = allowed.and(catalog.ofAnyGenre(query.genres()));
        }
        if (!query.excludedGenres().isEmpty()) {
            allowed = allowed.and(catalog.ofAnyGenre(query.excludedGenres()).negate());
        }
        if (!query.excluded().isEmpty()) {
            IntSet excluded = IntOpenHashSet.toSet(query.excluded().stream().mapToInt(ids::indexOf));
            allowed = allowed.and(item -> !excluded.contains(item));
        }
        if (query.served().size() > 0) {
            allowed = allowed.and(item -> !query.served().contains(ids.hashOf(item)));
        }
        return query.filter() == null ? allowed : allowed.and(verdicts.of(query.filter(), catalog));
    }

    /** For an item that is newer than the model. */
    static boolean allow(ListQuery query, LiveCatalog.Edit arrival) {
        return (query.genres().isEmpty() || !Collections.disjoint(query.genres(), arrival.foldedGenres()))
                && Collections.disjoint(query.excludedGenres(), arrival.foldedGenres())
                && !query.excluded().contains(arrival.itemId())
                && !query.served().contains(IdTable.hashOf(arrival.itemId()))
                && (query.filter() == null || query.filter().test(arrival.card().item()));
    }
}
