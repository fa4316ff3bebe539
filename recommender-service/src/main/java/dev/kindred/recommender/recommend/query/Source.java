package dev.kindred.recommender.recommend.query;

import dev.kindred.shared.Internal;

/** The list that the rules start from. */
@Internal
public enum Source {
    FOR_YOU,
    SIMILAR,
    TOGETHER,
    AGAIN,
    RECENT,
    POPULAR,
    TRENDING,
    LATEST,
    /** What matches a text; without one, all items in the user's order. */
    SEARCH;

    public boolean needsItem() {
        return this == SIMILAR || this == TOGETHER;
    }

    /** Whether the user's attributes and the request's context bear on its order. */
    public boolean readsContext() {
        return this == FOR_YOU || this == POPULAR || this == SEARCH;
    }

    /** Whether it holds the user's own items, and so leaves out nothing that they have seen. */
    public boolean isOwn() {
        return this == AGAIN || this == RECENT;
    }

    /** Whether its order is all that counts, rather than a score for each item of the catalogue. */
    public boolean isOrdered() {
        return isOwn() || this == LATEST;
    }
}
