package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.SparseRows;

/** The classic profile: votes from the nearest users, votes for the nearest items by content, and popularity. */
record ClassicModel(ClassicWeights weights, Audience audience, SparseRows contentNeighbours, Chart popular)
        implements Scorer {
    static final int USER_NEIGHBOURS = 50;
    static final int CONTENT_NEIGHBOURS = 10;
    static final int MAX_HISTORY = 3000;

    @Override
    public Scores score(History history, Scratch scratch) {
        return new ClassicScores(this, history, scratch);
    }
}
