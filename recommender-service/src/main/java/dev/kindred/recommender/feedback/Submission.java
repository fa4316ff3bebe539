package dev.kindred.recommender.feedback;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Id;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/** One entry of POST /feedback, as it was sent. */
public record Submission(
        @Id @Nullable String userId,
        @Id String itemId,
        @Nullable FeedbackType type,
        @Nullable Double rating,
        @Nullable Instant timestamp) {
    /** A browser's clock may be wrong, but one record from the far future would outrank all that follow it. */
    private static final Duration MAX_CLOCK_SKEW = Duration.ofDays(1);

    /** @param at how a refusal names this entry: empty, or its place in an array */
    Feedback check(String at, Identity caller, RatingRange ratings, Instant now) {
        String user = caller.actingFor(at + "user_id", userId);
        FeedbackType kind = requireNonNullElse(type, rating == null ? FeedbackType.LIKE : FeedbackType.RATING);
        if (kind == FeedbackType.RATING && rating == null) {
            throw Problem.invalid(at + "rating", "is required with the type rating");
        }
        if (kind != FeedbackType.RATING && rating != null) {
            throw Problem.invalid(at + "rating", "goes with the type rating only, not with " + kind.label());
        }
        String fault = rating == null ? null : ratings.fault(rating);
        if (fault != null) {
            throw Problem.invalid(at + "rating", fault);
        }
        if (timestamp != null && !caller.isPrivileged() && timestamp.isAfter(now.plus(MAX_CLOCK_SKEW))) {
            throw Problem.invalid(at + "timestamp", "lies more than a day in the future");
        }
        return new Feedback(
                user, itemId, kind, rating, requireNonNullElse(timestamp, now).truncatedTo(ChronoUnit.MICROS));
    }
}
