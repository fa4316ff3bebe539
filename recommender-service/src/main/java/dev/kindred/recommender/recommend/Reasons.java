package dev.kindred.recommender.recommend;

import dev.kindred.recommender.engine.Signal;

/** The sentences that explain a result. */
public final class Reasons {
    static final String RECENT = "Recently added";

    private Reasons() {}

    public static String text(Signal signal) {
        return switch (signal) {
            case COLLABORATIVE -> "Users with similar taste liked this";
            case CONTENT -> "Similar to items you liked";
            case POPULARITY -> "Popular among users";
        };
    }
}
