package dev.kindred.recommender.engine;

/** A way of scoring items. */
public enum Profile {
    /** Learned item graphs and a latent space, with settings that each build chooses from its data. */
    TUNED,

    /** Nearest users, nearest items by genres and tags, and popularity, with fixed weights. */
    CLASSIC;

    public static final Profile DEFAULT = TUNED;
}
