package dev.kindred.recommender.engine;

/** A profile's model. */
interface Scorer {
    /** @param history one with something positive in it */
    Scores score(History history, Scratch scratch);
}
