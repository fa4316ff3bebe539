package dev.kindred.recommender.engine;

/** The size of the training data. Interactions are distinct pairs of a user and an item. */
public record Counts(int users, int items, int interactions) {}
