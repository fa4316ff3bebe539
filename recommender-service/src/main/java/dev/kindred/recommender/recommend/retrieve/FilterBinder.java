package dev.kindred.recommender.recommend.retrieve;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterPlan;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.model.LiveCatalog;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** Turns one filter into a test of items for one list: lookups by their indexes, and the rest by what is remembered of it. */
final class FilterBinder {
    /** With more items than this, going through the catalogue in a list's own order soon meets enough of them. */
    private static final int MAX_FEW = 2_000;

    private static final int MAX_SHARE_OF_FEW = 8;

    /** @param within holds every item that passes; null if any may */
    private record Bound(IntPredicate test, @Nullable RoaringBitmap within) {}

    private final LiveCatalog catalog;
    private final FilterCache filters;
    private final Footprint footprint;
    private final long now;

    FilterBinder(LiveCatalog catalog, FilterCache filters, Footprint footprint, long now) {
        this.catalog = catalog;
        this.filters = filters;
        this.footprint = footprint;
        this.now = now;
    }

    /** The result names its items if they are {@link FewItems}. */
    IntPredicate bind(Filter filter) {
        int indexed = catalog.indexes().completeThrough();
        Bound bound = bind(FilterPlan.of(filter));
        int[] few = few(bound.within, catalog);
        footprint.filterBy(filter, few != null);
        if (few != null) {
            // An item that is just joining the set is left out. Its edit is not acknowledged yet, and will retire the
            // list.
            RoaringBitmap within = requireNonNull(bound.within);
            return FewItems.among(few, item -> within.contains(item) && passes(item, filter, bound, indexed));
        }
        return item -> {
            footprint.ask(item);
            return passes(item, filter, bound, indexed);
        };
    }

    /** An item that was edited meanwhile is read as a whole, or the parts might each have seen another version of it. */
    private boolean passes(int item, Filter filter, Bound bound, int indexed) {
        boolean passes = bound.test.test(item);
        return catalog.serialOf(item) <= indexed ? passes : remembered(filter).test(item);
    }

    static int @Nullable [] few(@Nullable RoaringBitmap within, LiveCatalog catalog) {
        int most = Math.min(MAX_FEW, catalog.recommender().itemCount() / MAX_SHARE_OF_FEW);
        return within == null || within.cardinalityExceeds(most) ? null : within.toArray();
    }

    private Bound bind(FilterPlan plan) {
        if (plan instanceof FilterPlan.All all) {
            return all(all.parts().stream().map(this::bind).toList());
        }
        if (plan instanceof FilterPlan.Any any) {
            return any(any.parts().stream().map(this::bind).toList());
        }
        if (plan instanceof FilterPlan.Not not) {
            return new Bound(bind(not.part()).test.negate(), null);
        }
        if (plan instanceof FilterPlan.Lookup lookup) {
            return catalog.indexes()
                    .holdersOf(lookup)
                    .map(items -> new Bound(items::contains, items))
                    .orElseGet(() -> new Bound(remembered(lookup.filter()), null));
        }
        return new Bound(remembered(((FilterPlan.Tested) plan).filter()), null);
    }

    private static Bound all(List<Bound> parts) {
        return new Bound(
                parts.stream().map(Bound::test).reduce(IntPredicate::and).orElse(item -> true),
                sets(parts)
                        .reduce((some, others) -> RoaringBitmap.and(some, others))
                        .orElse(null));
    }

    private static Bound any(List<Bound> parts) {
        return new Bound(
                parts.stream().map(Bound::test).reduce(IntPredicate::or).orElse(item -> false),
                sets(parts).count() == parts.size()
                        ? RoaringBitmap.or(sets(parts).iterator())
                        : null);
    }

    private static Stream<RoaringBitmap> sets(List<Bound> parts) {
        return parts.stream().flatMap(part -> Stream.ofNullable(part.within));
    }

    private IntPredicate remembered(Filter part) {
        Matches known = filters.of(part, catalog);
        TimedMatches timed = known.timed();
        if (timed == null) {
            return item -> known.test(item, catalog);
        }
        return item -> {
            TimedMatches.Answer answer = timed.of(item, catalog, now);
            footprint.expireAt(answer.until());
            return answer.passes();
        };
    }
}
