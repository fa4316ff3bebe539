package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.search.match.Hits;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.roaringbitmap.RoaringBitmap;

/**
 * What a search or a category page has found, on all its pages.
 *
 * @param hits empty for a category page
 * @param counted the items that may be on some page
 * @param open those that may be on this one, if they match
 */
@Internal
public record SearchCandidates(Optional<Hits> hits, IntPredicate counted, IntPredicate open) {
    static SearchCandidates find(Inputs inputs, CatalogView view, IntPredicate counted, IntPredicate open) {
        Search search = inputs.query().search();
        Optional<Hits> hits = inputs.searcher()
                .map(searcher -> new Hits(
                        search.text(),
                        search.purpose() == Search.Purpose.SUGGESTIONS,
                        searcher.scope(
                                view.catalog(),
                                inputs.attributes(),
                                inputs.query().clearance(),
                                counted)));
        return new SearchCandidates(hits, counted, open);
    }

    /** A pin or a new item must match too, or nonsense would find something. */
    IntPredicate eligible() {
        return hits.map(found -> open.and(found::hasItem)).orElse(open);
    }

    /** The items of all pages. */
    public RoaringBitmap items(CatalogView view) {
        if (hits.isPresent()) {
            return hits.get().items();
        }
        int[] few = FewItems.of(counted);
        IntStream all = few == null ? IntStream.range(0, view.catalog().size()) : Arrays.stream(few);
        return RoaringBitmap.bitmapOf(all.filter(counted).toArray());
    }
}
