package dev.kindred.recommender.audience;

import dev.kindred.shared.Internal;

/**
 * A call for the users who are likeliest to take an item.
 *
 * @param includeSeen whether those who have seen it count, unless they rejected it
 */
@Internal
public record AudienceQuery(String itemId, int limit, boolean includeSeen) {}
