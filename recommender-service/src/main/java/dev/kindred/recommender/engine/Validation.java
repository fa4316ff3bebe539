package dev.kindred.recommender.engine;

/** The quality of the first {@code k} items for {@code users} users, on feedback held out of the training data. */
public record Validation(int users, int k, Quality tuned, Quality classic, Quality popular) {}
