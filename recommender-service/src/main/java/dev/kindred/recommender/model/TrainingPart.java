package dev.kindred.recommender.model;

import dev.kindred.shared.Internal;
import java.time.LocalDate;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What a build learned from, where the heap could not hold all events: the newest, of the items that are taken most.
 *
 * @param since the first day that it reaches into; null if it takes all days, or reaches events without a time
 * @param heapForAllMib the -Xmx with which a build takes all
 */
@Internal
public record TrainingPart(
        long events,
        long ofEvents,
        int items,
        int ofItems,
        @Nullable LocalDate since,
        long heapForAllMib) {

    public static Optional<TrainingPart> of(Model model) {
        return model.part();
    }
}
