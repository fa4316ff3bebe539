package dev.kindred.recommender.engine;

/** Whether a list is personal, or the popular list that a user without positive feedback gets. */
public enum Strategy {
    HYBRID,
    POPULAR
}
