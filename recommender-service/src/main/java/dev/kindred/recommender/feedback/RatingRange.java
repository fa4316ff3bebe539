package dev.kindred.recommender.feedback;

import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.shared.startup.Settings;
import dev.kindred.shared.startup.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest rating. */
public record RatingRange(double min, double max) {
    public static RatingRange read(Settings settings) {
        return settings.get("RATING_SCALE", "0.5,5", "The lowest and the highest rating.", RatingRange::parse);
    }

    public static RatingRange parse(String value) {
        List<Double> ends = Values.list(value.replace("..", ",")).stream()
                .map(Values::number)
                .toList();
        Values.require(
                ends.size() == 2 && ends.get(0) < ends.get(1),
                "must be the lowest and the highest rating, such as 1,10");
        return new RatingRange(ends.get(0), ends.get(1));
    }

    public RatingScale scale() {
        return new RatingScale(min, max);
    }

    /** Why a rating is off the scale, or null if it is on it. */
    public @Nullable String fault(double rating) {
        return rating >= min && rating <= max
                ? null
                : "must be from " + plain(min) + " to " + plain(max) + " (KINDRED_RATING_SCALE), not " + plain(rating);
    }

    private static String plain(double number) {
        return Double.toString(number).replaceAll("\\.0$", "");
    }
}
