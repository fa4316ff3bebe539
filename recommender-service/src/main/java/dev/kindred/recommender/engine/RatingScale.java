package dev.kindred.recommender.engine;

/** The lowest and the highest rating. A rating below the middle of the scale is a negative opinion. */
public record RatingScale(double min, double max) {
    public static final RatingScale DEFAULT = new RatingScale(0.5, 5);

    public RatingScale {
        if (!Double.isFinite(min) || !Double.isFinite(max) || min >= max) {
            throw new IllegalArgumentException(
                    "a rating scale needs a minimum below its maximum, not " + min + " to " + max);
        }
    }

    /** Where a rating lies, from 0 to 1. One stored under an earlier, wider scale counts as the nearest end. */
    double position(double rating) {
        return Math.max(0, Math.min(1, (rating - min) / (max - min)));
    }
}
