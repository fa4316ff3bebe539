package dev.kindred.recommender.engine;

/** A user, and the Jaccard similarity of the items they like to those of a history. */
public record SimilarUser(int user, double similarity) {}
