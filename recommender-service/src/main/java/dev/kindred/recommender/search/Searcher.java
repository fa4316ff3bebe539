package dev.kindred.recommender.search;

import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.queries.Lessons;
import dev.kindred.recommender.search.index.IndexSnapshot;
import dev.kindred.recommender.search.match.SearchScope;
import dev.kindred.recommender.search.text.Thesaurus;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Internal;
import java.util.function.IntPredicate;

/** All that a search reads beside the model, at one moment. */
@Internal
public record Searcher(IndexSnapshot index, Wording wording, Thesaurus thesaurus, Lessons lessons) {
    /** @param allowed the items that the search may find */
    public SearchScope scope(
            LiveCatalog catalog, AttributeSettings settings, Visibility clearance, IntPredicate allowed) {
        return new SearchScope(
                index, index.vocabulary(settings, clearance), index.itemsIn(catalog), wording, thesaurus, allowed);
    }
}
