package dev.kindred.recommender.engine;

/** Something that training data may have, and without which some settings have little effect or none. */
public enum Trait {
    /** Any feedback at all. */
    FEEDBACK,

    /** Feedback with timestamps that put it in order. */
    ORDER,

    /** Opinions of more than one strength. */
    GRADES,

    /** Genres or tags. */
    CONTENT,

    /** So much feedback per item that the part of the regression penalty that grows with it is the larger. */
    DENSITY
}
