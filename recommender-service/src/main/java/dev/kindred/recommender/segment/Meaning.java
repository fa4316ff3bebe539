package dev.kindred.recommender.segment;

import dev.kindred.recommender.feedback.EventInput;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one message asks of Kindred. */
sealed interface Meaning {
    /** @param leftOut for each of its products that makes no event, why */
    record Events(List<EventInput> events, List<PassedOver> leftOut) implements Meaning {
        static Events of(List<EventInput> events) {
            return new Events(events, List.of());
        }

        /** Null if no product was left out. */
        @Nullable
        String remark() {
            return leftOut.isEmpty()
                    ? null
                    : leftOut.size() + " of " + (events.size() + leftOut.size()) + " products left out: "
                            + leftOut.get(0).detail();
        }
    }

    /** A refund that names no products takes back all that its order held. */
    record WholeRefund(
            String userId, String orderId, @Nullable Instant time) implements Meaning {}

    record Merge(String from, String into) implements Meaning {}

    record PassedOver(Reason reason, String detail) implements Meaning {}
}
