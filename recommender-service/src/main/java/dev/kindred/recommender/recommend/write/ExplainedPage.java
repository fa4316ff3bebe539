package dev.kindred.recommender.recommend.write;

import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.Strategy;
import dev.kindred.recommender.model.Card;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.ItemContent;
import dev.kindred.recommender.model.ItemJson;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.rank.RankedItems;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.retrieve.Footprint;
import dev.kindred.recommender.recommend.rules.ArrangedPage;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A page with all that a response or a file shows of it.
 *
 * @param inputs what it was made from
 */
@Internal
public record ExplainedPage(
        Inputs inputs,
        Footprint footprint,
        Strategy strategy,
        List<Entry> entries,
        @Nullable String nextCursor,
        Optional<SearchSummary> search) {

    private static final Scored UNSCORED = new Scored(IdTable.ABSENT, 0, 0, 0, List.of());

    /**
     * @param support the people or orders behind the reason, or 0
     * @param because the items behind it, as far as they are on offer and the caller's key has them
     * @param rules the labels of those that moved it
     */
    public record Entry(
            ItemJson json,
            long idHash,
            Scored scored,
            String reason,
            int support,
            List<Card> because,
            List<String> rules) {
        public Card card() {
            return json.card();
        }
    }

    public static ExplainedPage of(ArrangedPage page, RankedItems ranked, Candidates candidates) {
        List<Entry> entries = new ArrayList<>(page.entries().size());
        page.entries().forEach(entry -> entries.add(explain(entry, candidates)));
        if (candidates.inputs().rules().restrictions().scope() == Rules.Scope.NAMED) {
            entries.addAll(unranked(entries, candidates));
        }
        return new ExplainedPage(
                candidates.inputs(),
                candidates.view().footprint(),
                candidates.seed().likesAnything() ? Strategy.HYBRID : Strategy.POPULAR,
                entries,
                page.more() ? cursorAfter(page, candidates) : null,
                candidates.search().map(found -> SearchSummary.of(page, ranked, candidates, found)));
    }

    private static Entry explain(ArrangedPage.Placed entry, Candidates candidates) {
        CatalogView view = candidates.view();
        Scored scored = entry.pick().scored();
        List<Card> because = new ArrayList<>(scored.because().size());
        boolean concealed = candidates.inputs().query().concealsUser()
                && !candidates.inputs().rules().source().needsItem();
        for (int source : scored.because()) {
            if (!concealed && view.isOnOffer(source) && candidates.known().test(source)) {
                because.add(view.catalog().card(source));
            }
        }
        String reason = entry.pinned() ? ReasonTexts.PINNED : ReasonTexts.of(entry.pick(), candidates);
        return new Entry(
                view.show(scored.item()),
                view.catalog().hashOf(scored.item()),
                scored,
                reason,
                entry.pick().support(),
                because,
                entry.rules());
    }

    /** Named items that could not be scored come last, as given; of one that is not on offer, only the id shows. */
    private static List<Entry> unranked(List<Entry> ranked, Candidates candidates) {
        LiveCatalog catalog = candidates.view().catalog();
        Set<String> itemIds = new LinkedHashSet<>(candidates.inputs().query().itemIds());
        ranked.forEach(entry -> itemIds.remove(catalog.idOf(entry.scored().item())));
        return itemIds.stream()
                .map(itemId -> {
                    int item = catalog.indexBelow(Integer.MAX_VALUE, itemId);
                    boolean arrived = item >= catalog.model().itemIds().size()
                            && catalog.isOnOffer(item)
                            && candidates.known().test(item);
                    String reason = arrived ? ReasonTexts.UNSCORED : ReasonTexts.NOT_ON_OFFER;
                    ItemJson json = arrived ? catalog.json(item) : ItemJson.of(Card.bare(itemId));
                    return new Entry(json, IdTable.hashOf(itemId), UNSCORED, reason, 0, List.of(), List.of());
                })
                .toList();
    }

    private static @Nullable String cursorAfter(ArrangedPage page, Candidates candidates) {
        Inputs inputs = candidates.inputs();
        LiveCatalog catalog = candidates.view().catalog();
        LongArrayList hashes = new LongArrayList(page.entries().size());
        for (ArrangedPage.Placed entry : page.entries()) {
            int item = entry.pick().scored().item();
            hashes.add(catalog.hashOf(item));
            if (inputs.rules().onePerGroup() && catalog.groupOf(item) != ItemContent.NO_GROUP) {
                hashes.add(catalog.groupOf(item));
            }
        }
        Cursor next = inputs.query().cursor().after(page.entries().size(), hashes.toLongArray());
        if (next.size() >= Cursor.MAX_ITEMS) {
            return null;
        }
        return inputs.query().scenario().isPlain() ? next.text() : next.countedText();
    }
}
