package dev.kindred.recommender.event;

import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Says what impressions earn, so that they are stored with it. What it leaves open is looked at again later. */
@Internal
@FunctionalInterface
public interface ListCredits {
    ListCredits LATER = (userId, recommendationId, time, itemIds) -> Optional.empty();

    /** @param positions one for each item, counted from 1, or 0 where it earns nothing */
    record Earned(int scenarioId, List<Integer> positions) {}

    /** Empty if none of them earns anything. */
    Optional<Earned> of(String userId, String recommendationId, Instant time, List<String> itemIds);
}
