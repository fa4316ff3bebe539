package dev.kindred.recommender.feedback;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One checked record, ready to store. */
record Feedback(
        String userId,
        String itemId,
        FeedbackType type,
        @Nullable Double rating,
        Instant timestamp) {}
