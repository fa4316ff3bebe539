package dev.kindred.recommender.search.match;

import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.search.index.DocumentItems;
import dev.kindred.recommender.search.index.IndexSnapshot;
import dev.kindred.recommender.search.index.Vocabulary;
import dev.kindred.recommender.search.text.Thesaurus;
import dev.kindred.recommender.search.text.Word;
import dev.kindred.recommender.search.text.Wording;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.function.IntPredicate;
import org.roaringbitmap.PeekableIntIterator;
import org.roaringbitmap.RoaringBitmap;

/**
 * What one search may find: the words that its caller may see, in the items that pass its filter. A word that only other items
 * have does not exist for it, so it is neither corrected to nor betrayed by the lack of a correction.
 */
@Internal
public record SearchScope(
        IndexSnapshot index,
        Vocabulary vocabulary,
        DocumentItems items,
        Wording wording,
        Thesaurus thesaurus,
        IntPredicate allowed) {

    boolean allows(int doc) {
        int item = items.itemOf(doc);
        return item != IdTable.ABSENT && allowed.test(item);
    }

    boolean allowsAny(RoaringBitmap docs) {
        for (PeekableIntIterator each = docs.getIntIterator(); each.hasNext(); ) {
            if (allows(each.next())) {
                return true;
            }
        }
        return false;
    }

    boolean has(Reading reading) {
        return allowsAny(reading.holders().anywhere());
    }

    /** Whether one item has every word of the text, as it is spelled. */
    public boolean hasAll(String text) {
        List<Word> words = wording.words(text, Interpretation.MAX_WORDS + 1);
        return !words.isEmpty()
                && words.size() <= Interpretation.MAX_WORDS
                && has(Reading.ofPhrase(How.EXACT, words, 1, vocabulary));
    }
}
