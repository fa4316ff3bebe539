package dev.kindred.recommender.recommend.write;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.queries.ServedSearch;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.rank.RankedItems;
import dev.kindred.recommender.recommend.rank.SearchShortlist;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.SearchCandidates;
import dev.kindred.recommender.recommend.rules.ArrangedPage;
import dev.kindred.recommender.search.Facet;
import dev.kindred.recommender.search.match.Completions;
import dev.kindred.recommender.search.match.Hits;
import dev.kindred.recommender.search.match.MatchedWord;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * What the answer to a search has beside its list.
 *
 * @param head the fields that come before the items
 * @param itemIds of the page, for the log
 * @param matches one for each entry if they were asked for, and otherwise none
 */
@Internal
public record SearchSummary(Head head, List<String> itemIds, List<Match> matches) {
    private static final int SUGGESTIONS = 8;
    private static final int FREQUENT = 4;
    private static final double MILLIONTHS = 1e6;

    /** @param total null for suggestions, which look at only some of the matches */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record Head(
            @Nullable Integer total,
            @Nullable String corrected,
            @Nullable Map<String, List<Facet.Count>> facets,
            @Nullable List<String> suggestions) {}

    public record Match(List<MatchedWord> words, double relevance, double taste, double popularity, double clicks) {}

    static SearchSummary of(ArrangedPage page, RankedItems ranked, Candidates candidates, SearchCandidates found) {
        Search search = candidates.inputs().query().search();
        if (search.purpose() == Search.Purpose.SUGGESTIONS) {
            return new SearchSummary(
                    new Head(null, null, null, suggestions(ranked, candidates, found)), List.of(), List.of());
        }
        Head head = head(search, candidates, found);
        List<String> itemIds = page.entries().stream()
                .map(entry ->
                        candidates.view().catalog().idOf(entry.pick().scored().item()))
                .toList();
        if (search.purpose() != Search.Purpose.EXPLANATION) {
            return new SearchSummary(head, itemIds, List.of());
        }
        return new SearchSummary(
                head,
                itemIds,
                page.entries().stream()
                        .map(entry -> match(entry.pick().scored(), ranked, found))
                        .toList());
    }

    private static Head head(Search search, Candidates candidates, SearchCandidates found) {
        String corrected = found.hits().map(Hits::corrected).orElse(null);
        boolean byGroup = candidates.inputs().rules().onePerGroup();
        if (found.hits().isPresent() && !byGroup && search.facets().isEmpty()) {
            return new Head(found.hits().get().size(), corrected, null, null);
        }
        LiveCatalog catalog = candidates.view().catalog();
        RoaringBitmap items = found.items(candidates.view());
        ToIntFunction<RoaringBitmap> counter = byGroup ? some -> groups(some, catalog) : RoaringBitmap::getCardinality;
        Map<String, List<Facet.Count>> facets = new LinkedHashMap<>();
        search.facets().forEach(facet -> facets.put(facet.name(), facet.count(items, catalog, counter)));
        return new Head(counter.applyAsInt(items), corrected, facets.isEmpty() ? null : facets, null);
    }

    private static int groups(RoaringBitmap items, LiveCatalog catalog) {
        LongSet groups = new LongOpenHashSet();
        return (int) items.stream()
                .mapToLong(catalog::groupOf)
                .filter(group -> group == ItemContent.NO_GROUP || groups.add(group))
                .count();
    }

    private static List<String> suggestions(RankedItems ranked, Candidates candidates, SearchCandidates found) {
        Inputs inputs = candidates.inputs();
        return Completions.of(
                found.hits().orElseThrow(),
                ranked.search()
                        .orElseThrow()
                        .leaders()
                        .mapToObj(candidates.view().catalog()::json)
                        .toList(),
                inputs.searcher()
                        .orElseThrow()
                        .lessons()
                        .completions(inputs.query().search().text(), FREQUENT),
                SUGGESTIONS);
    }

    /** On a category page, no word matches, and the order is the user's own list. */
    private static Match match(Scored scored, RankedItems ranked, SearchCandidates found) {
        if (found.hits().isEmpty()) {
            return new Match(
                    List.of(), 0, round(scored.collaborative() + scored.content()), round(scored.popularity()), 0);
        }
        SearchShortlist.Result result = ranked.search().orElseThrow().resultOf(scored.item());
        return new Match(
                found.hits().get().explain(result.hit()),
                round(result.relevance()),
                round(result.taste()),
                round(result.popularity()),
                round(result.clicks()));
    }

    private static double round(double part) {
        return Math.round(part * MILLIONTHS) / MILLIONTHS;
    }

    /** Empty unless a shopper searched: trials in the console and half-typed words are no queries. */
    public Optional<ServedSearch> served(ExplainedPage page) {
        Query query = page.inputs().query();
        boolean isTrial = query.search().purpose() != Search.Purpose.RESULTS
                || query.caller().isStaff()
                || !(query.scenario().isPlain() || query.scenario().isStored());
        if (isTrial || !query.search().hasText()) {
            return Optional.empty();
        }
        return Optional.of(new ServedSearch(
                query.search().text(),
                query.userId(),
                query.scenario().isPlain()
                        ? query.cursor().size()
                        : query.cursor().offset(),
                itemIds,
                requireNonNull(head.total())));
    }

    /** As members of an object, each followed by a comma. */
    String fields() {
        String object = Json.writeString(head);
        return object.substring(1, object.length() - 1) + ",";
    }
}
