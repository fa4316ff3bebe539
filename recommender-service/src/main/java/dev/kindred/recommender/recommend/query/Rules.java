package dev.kindred.recommender.recommend.query;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.event.EventType;
import dev.kindred.shared.Internal;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a list starts from, what it may hold, and what moves its items.
 *
 * @param attributes to add to each entry; none for entries without an attributes object
 */
@Internal
public record Rules(
        Source source,
        int limit,
        Profile profile,
        Optional<List<String>> attributes,
        Restrictions restrictions,
        boolean onePerGroup,
        double diversity,
        Placement placement) {

    /** Longer than any age that can be written, and the only one that an undated event is within. */
    public static final Duration FOREVER = Duration.ofDays(1_000_000);

    /**
     * What keeps items out.
     *
     * @param genres folded; an item needs any one of them, unless there are none
     * @param excludeEvents for each type, how long its events keep an item out; empty for all that was seen
     */
    public record Restrictions(
            Optional<FilterTemplate> filter,
            Set<String> genres,
            Set<String> excludedGenres,
            Set<String> excluded,
            Scope scope,
            Optional<Map<String, Duration>> excludeEvents,
            Optional<Rotation> rotation,
            Set<Demand> demands) {

        public static Restrictions ofPlainList(
                @Nullable FilterTemplate filter,
                Set<String> genres,
                Set<String> excludedGenres,
                Set<String> excluded,
                Scope scope) {
            return new Restrictions(
                    Optional.ofNullable(filter),
                    genres,
                    excludedGenres,
                    excluded,
                    scope,
                    Optional.empty(),
                    Optional.empty(),
                    Set.of());
        }

        public Restrictions filling(boolean fill) {
            return fill
                    ? this
                    : new Restrictions(
                            filter,
                            genres,
                            excludedGenres,
                            excluded,
                            scope,
                            excludeEvents,
                            rotation,
                            Set.of(Demand.SUPPORT));
        }
    }

    /** What a list may ask of each entry. */
    public enum Demand {
        /** Something real speaks for it: it does not just fill the list. */
        SUPPORT,
        /** It is of another kind than the items that the list is about. */
        COMPLEMENT,
        /** It is time for the user to take it again. */
        DUE
    }

    /** Which items a list chooses from. */
    public enum Scope {
        UNSEEN,
        ALL,
        /** Exactly those that the query names, seen or not. */
        NAMED;

        public static Scope of(boolean includeSeen) {
            return includeSeen ? ALL : UNSEEN;
        }
    }

    /** What moves items, rather than only keeping some out. */
    public record Placement(List<Boost> boosts, List<Pin> pins, List<Quota> quotas, double explore) {
        public static final Placement NONE = new Placement(List.of(), List.of(), List.of(), 0);
    }

    public record Boost(String label, FilterTemplate filter, double factor, Instant from, Instant until) {
        public boolean appliesAt(Instant time) {
            return !time.isBefore(from) && time.isBefore(until);
        }
    }

    public record Pin(String label, String itemId, int position) {}

    /** Has a filter or an attribute. */
    public record Quota(
            String label, Optional<FilterTemplate> filter, Optional<String> attribute, int atLeast, int atMost) {
        /** What a quota may name in place of an attribute. */
        public static final Map<String, Function<Item, List<String>>> LABELS =
                Map.of("genres", Item::genres, "tags", Item::tags);
    }

    public record Rotation(int impressions, Duration within) {}

    /** For a user, with no restriction but the scope. */
    public static Rules top(int limit, Profile profile, Scope scope, Optional<List<String>> attributes) {
        Restrictions none = Restrictions.ofPlainList(null, Set.of(), Set.of(), Set.of(), scope);
        return new Rules(Source.FOR_YOU, limit, profile, attributes, none, false, 0, Placement.NONE);
    }

    public boolean moves() {
        return !placement.equals(Placement.NONE);
    }

    public List<FilterTemplate> filters() {
        return filters(boost -> true);
    }

    /** Those of the restrictions, of the quotas, and of some boosts. */
    public List<FilterTemplate> filters(Predicate<Boost> applies) {
        List<FilterTemplate> all = new ArrayList<>();
        restrictions.filter().ifPresent(all::add);
        for (Boost boost : placement.boosts()) {
            if (applies.test(boost)) {
                all.add(boost.filter());
            }
        }
        placement.quotas().forEach(quota -> quota.filter().ifPresent(all::add));
        return all;
    }

    /** The filters that refer to the item on the page, a parameter or the user. */
    public Stream<FilterTemplate> openFilters() {
        return filters().stream().filter(FilterTemplate::isOpen);
    }

    public boolean needsItem() {
        return source.needsItem() || openFilters().anyMatch(FilterTemplate::needsItem);
    }

    /** How far back the user's impressions matter, if they do. */
    public Optional<Duration> impressionSpan() {
        Optional<Duration> rotated = restrictions.rotation().map(Rotation::within);
        return restrictions
                .excludeEvents()
                .map(ages -> ages.get(EventType.IMPRESSION.name()))
                .filter(age -> age.compareTo(rotated.orElse(Duration.ZERO)) > 0)
                .or(() -> rotated);
    }
}
