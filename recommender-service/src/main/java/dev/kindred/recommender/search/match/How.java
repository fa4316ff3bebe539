package dev.kindred.recommender.search.match;

import dev.kindred.shared.Internal;

/** How a word of the query matched. */
@Internal
public enum How {
    /** The whole query is the item's id, an alias or a code. */
    ID,
    EXACT,
    /** Another form of it, such as the plural. */
    FORM,
    SYNONYM,
    /** With its neighbour, as one word. */
    JOINED,
    /** As two words. */
    SPLIT,
    PREFIX,
    /** As the end of a longer word. */
    PART,
    RESPELLED
}
