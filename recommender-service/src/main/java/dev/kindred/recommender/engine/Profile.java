package dev.kindred.recommender.engine;

/** A way of scoring items. */
public enum Profile {
    /** Nearest users, nearest items by genres and tags, and popularity, with fixed weights. */
    CLASSIC;

    public static final Profile DEFAULT = CLASSIC;
}
