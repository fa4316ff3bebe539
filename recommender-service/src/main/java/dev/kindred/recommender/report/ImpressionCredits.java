package dev.kindred.recommender.report;

import dev.kindred.recommender.event.ListCredits;
import dev.kindred.shared.Internal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What impressions earn follows from their list's id alone, so no later event changes it. */
@Internal
public final class ImpressionCredits implements ListCredits {

    private final RecommendationIds ids;
    private final CreditWindows windows;

    public ImpressionCredits(RecommendationIds ids, CreditWindows windows) {
        this.ids = ids;
        this.windows = windows;
    }

    @Override
    public Optional<Earned> of(String userId, String recommendationId, Instant time, List<String> itemIds) {
        return of(List.of(userId), recommendationId, time, itemIds, Map.of());
    }

    /**
     * An item that is named twice earns once.
     *
     * @param userIds the user's own id, and their former ones
     * @param twins for an item, the aliases under which the list may have shown it
     */
    Optional<Earned> of(
            List<String> userIds,
            String recommendationId,
            Instant time,
            List<String> itemIds,
            Map<String, List<String>> twins) {
        return ids.open(recommendationId, userIds)
                .filter(list -> list.earnsAt(time, windows.of(list, windows.click())))
                .map(list -> new Earned(list.scenarioId(), positions(list, itemIds, twins)))
                .filter(earned -> earned.positions().stream().anyMatch(position -> position > 0));
    }

    private static List<Integer> positions(
            RecommendationIds.Issued list, List<String> itemIds, Map<String, List<String>> twins) {
        Set<String> named = new HashSet<>();
        List<Integer> positions = new ArrayList<>(itemIds.size());
        for (String item : itemIds) {
            RecommendationIds.Issued known = twins.containsKey(item) ? list.knowing(item, twins.get(item)) : list;
            positions.add(named.add(item) ? known.positionOf(item).orElse(0) : 0);
        }
        return positions;
    }
}
