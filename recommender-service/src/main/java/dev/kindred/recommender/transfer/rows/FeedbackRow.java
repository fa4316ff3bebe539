package dev.kindred.recommender.transfer.rows;

import dev.kindred.recommender.feedback.FeedbackType;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** One row of a feedback file. */
public record FeedbackRow(
        long line,
        String userId,
        String itemId,
        FeedbackType type,
        @Nullable Double rating,
        @Nullable Instant timestamp) {}
