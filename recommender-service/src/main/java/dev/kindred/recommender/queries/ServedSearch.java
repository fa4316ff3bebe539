package dev.kindred.recommender.queries;

import dev.kindred.shared.Internal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One page of results that was answered.
 *
 * @param query as it was typed
 * @param userId the one under which the user's events are stored; null for nobody
 * @param offset the number of results on earlier pages
 * @param total the number of results on all pages
 */
@Internal
public record ServedSearch(String query, @Nullable String userId, int offset, List<String> itemIds, int total) {}
