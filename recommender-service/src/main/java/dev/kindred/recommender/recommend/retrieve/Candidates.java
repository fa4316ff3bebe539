package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Kind;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.timeline.TimelineBuilder;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.FilterTemplate;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;

/**
 * The second stage: which items may be on the list, and the history that leads to them. Candidates are a predicate rather
 * than a set, and are asked for before any list is cut, so a narrow rule still fills its page.
 *
 * @param seed the user's history, or one made of the items that the query names
 * @param known the items that the caller's key has, which are all that the answer may name
 * @param matching the items that pass one of the rules' filters, with the query's values in it
 * @param taken what the page's rows have chosen, which is not eligible for any other of them
 * @param search present if that is the source
 */
@Internal
public record Candidates(
        Inputs inputs,
        CatalogView view,
        History seed,
        IntPredicate eligible,
        IntPredicate known,
        Function<FilterTemplate, IntPredicate> matching,
        TakenItems.Row taken,
        Optional<SearchCandidates> search) {
    /** The rows of a page are for one user, whose history is put together once. */
    public static List<Outcome<Candidates>> retrieve(List<Outcome<Inputs>> rows, CatalogView view, TakenItems taken) {
        List<Inputs> loaded = Outcome.made(rows);
        History user = loaded.isEmpty() ? History.EMPTY : historyOf(loaded.get(0), view);
        return Outcome.map(rows, inputs -> retrieve(inputs, view, user, taken.nextRow()));
    }

    private static Candidates retrieve(Inputs inputs, CatalogView view, History user, TakenItems.Row taken) {
        Rules rules = inputs.rules();
        Optional<IntPredicate> ofKey = ofKey(inputs, view);
        List<String> itemIds = namedItems(inputs.query(), view, ofKey);
        Optional<Item> onPage = itemIds.isEmpty() || rules.openFilters().noneMatch(FilterTemplate::needsItem)
                ? Optional.empty()
                : Optional.of(view.read(itemIds.get(0), rules.filters()));
        Function<FilterTemplate, IntPredicate> matching = filter -> view.matching(
                filter.bind(onPage, inputs.query().parameters(), inputs.user()),
                inputs.now().toEpochMilli());
        Optional<IntPredicate> filter =
                both(ofKey, rules.restrictions().filter().map(matching));
        Exclusions exclusions = new Exclusions(inputs, view);
        IntPredicate open = passing(filter, ofGenres(exclusions.remaining(user, itemIds, taken), rules, view));
        Optional<SearchCandidates> search = rules.source() == Source.SEARCH
                ? Optional.of(SearchCandidates.find(
                        inputs, view, passing(filter, ofGenres(exclusions.onAnyPage(), rules, view)), open))
                : Optional.empty();
        IntPredicate eligible = search.map(SearchCandidates::eligible).orElse(open);
        History seed = seed(inputs, view, user, itemIds);
        boolean complements = rules.restrictions().demands().contains(Rules.Demand.COMPLEMENT);
        return new Candidates(
                inputs,
                view,
                rules.source().readsContext() ? seed.with(inputs.context()) : seed,
                complements ? eligible.and(Complements.of(seed, view)) : eligible,
                ofKey.orElse(any -> true),
                matching,
                taken,
                search);
    }

    private static Optional<IntPredicate> ofKey(Inputs inputs, CatalogView view) {
        Optional<KeyFilter> own = inputs.query().keyFilter();
        return own.isEmpty()
                ? Optional.empty()
                : Optional.of(view.matching(own.get().filter(), inputs.now().toEpochMilli()));
    }

    private static Optional<IntPredicate> both(Optional<IntPredicate> first, Optional<IntPredicate> second) {
        if (first.isEmpty() || second.isEmpty()) {
            return first.isEmpty() ? second : first;
        }
        return Optional.of(FewItems.both(first.get(), second.get()));
    }

    /** A narrow filter turns most items away, and sooner than the other rules. */
    private static IntPredicate passing(Optional<IntPredicate> filter, IntPredicate open) {
        return filter.map(passes -> FewItems.of(passes) == null ? open.and(passes) : passes.and(open))
                .orElse(open);
    }

    Candidates among(IntPredicate items) {
        return new Candidates(inputs, view, seed, FewItems.both(items, eligible), known, matching, taken, search);
    }

    /** The user's live history, or the model's copy if that could not be read. */
    public static History historyOf(Inputs inputs, CatalogView view) {
        String userId = inputs.query().userId();
        if (userId == null) {
            return History.EMPTY;
        }
        int user = view.catalog().model().users().indexOf(userId);
        if (inputs.events().isEmpty()) {
            return view.catalog().model().recommender().historyOf(user);
        }
        List<EventReader.Stored> events = inputs.events().get();
        int[] items =
                view.scorable(events.stream().map(EventReader.Stored::itemId).toList());
        TimelineBuilder timeline = new TimelineBuilder();
        for (int i = 0; i < items.length; i++) {
            if (items[i] != IdTable.ABSENT) {
                inputs.eventReader().add(events.get(i), items[i], timeline);
            }
        }
        return History.of(user, timeline.build());
    }

    /**
     * A scenario passes over unknown items, and over those that its caller may not see unless there are no others: an item
     * that is not on offer still has a page of its own, and so a row. An item outside the key's filter is unknown to every list.
     */
    private static List<String> namedItems(Query query, CatalogView view, Optional<IntPredicate> ofKey) {
        List<String> named = ofKey.isEmpty() ? query.itemIds() : idsPassing(query.itemIds(), ofKey.get(), view);
        if (query.scenario().isPlain()) {
            return named;
        }
        List<String> known = named.stream()
                .filter(itemId -> view.indexOf(itemId) != IdTable.ABSENT)
                .toList();
        List<String> visible = known.stream()
                .filter(itemId ->
                        view.isOnOffer(view.indexOf(itemId)) || query.caller().mayInspect())
                .toList();
        return visible.isEmpty() ? known : visible;
    }

    private static List<String> idsPassing(List<String> itemIds, IntPredicate filter, CatalogView view) {
        return itemIds.stream()
                .filter(itemId -> {
                    int item = view.indexOf(itemId);
                    return item != IdTable.ABSENT && filter.test(item);
                })
                .toList();
    }

    private static History seed(Inputs inputs, CatalogView view, History user, List<String> itemIds) {
        return switch (inputs.rules().source()) {
            case FOR_YOU -> inputs.query().userId() == null ? History.ofLikes(view.scorable(itemIds)) : user;
            case AGAIN, RECENT, SEARCH -> user;
            case POPULAR, TRENDING, LATEST -> History.EMPTY;
            case SIMILAR, TOGETHER -> {
                History.Builder basket = History.builder(RatingScale.DEFAULT);
                Arrays.stream(view.scorable(itemIds)).forEach(item -> basket.add(item, Kind.LIKE, 0, History.UNDATED));
                yield basket.build(History.UNKNOWN_USER);
            }
        };
    }

    private static IntPredicate ofGenres(IntPredicate open, Rules rules, CatalogView view) {
        Set<String> wanted = rules.restrictions().genres();
        Set<String> unwanted = rules.restrictions().excludedGenres();
        IntPredicate allowed = wanted.isEmpty() ? open : open.and(view.catalog().ofAnyGenre(wanted));
        return unwanted.isEmpty()
                ? allowed
                : allowed.and(view.catalog().ofAnyGenre(unwanted).negate());
    }
}
