package dev.kindred.recommender.engine;

/** How alike two items are; 1 at most. */
interface Likeness {
    float between(int first, int second);
}
