package dev.kindred.recommender.feedback;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a user did. The label is what the API and the feedback table hold. */
public enum FeedbackType {
    RATING,
    LIKE,
    DISLIKE,
    VIEW,
    CLICK,
    PURCHASE;

    private static final Map<String, FeedbackType> BY_LABEL =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(FeedbackType::label, type -> type));

    private final String label = name().toLowerCase(Locale.ROOT);

    public String label() {
        return label;
    }

    public static Optional<FeedbackType> labelled(String label) {
        return Optional.ofNullable(BY_LABEL.get(label));
    }
}
