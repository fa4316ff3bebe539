package dev.kindred.recommender.report;

import dev.kindred.recommender.event.EventType;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A click, a cart, a purchase or a return.
 *
 * @param occurrence tells it from another of the same item, type and time
 * @param list the one that its id names, if that id is good for this user
 */
record UserAction(
        String itemId,
        String type,
        Instant time,
        long occurrence,
        double quantity,
        @Nullable BigDecimal value,
        @Nullable String orderId,
        Optional<RecommendationIds.Issued> list) {

    boolean is(EventType kind) {
        return type.equals(kind.name());
    }

    /** A sender who gives whole seconds may mean any moment of that second. */
    boolean follows(Instant earlier) {
        return !time.isBefore(earlier) || time.equals(earlier.truncatedTo(ChronoUnit.SECONDS));
    }
}
