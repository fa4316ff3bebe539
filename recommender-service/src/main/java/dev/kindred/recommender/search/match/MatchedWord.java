package dev.kindred.recommender.search.match;

import dev.kindred.shared.Internal;
import java.util.List;

/**
 * Why an item matched one word of the query.
 *
 * @param as what the item has for it
 * @param fields where it has that
 */
@Internal
public record MatchedWord(String word, String as, How how, List<String> fields) {}
