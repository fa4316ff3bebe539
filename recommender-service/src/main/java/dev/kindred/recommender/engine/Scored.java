package dev.kindred.recommender.engine;

import java.util.List;

/**
 * One result.
 *
 * @param because up to three of the user's items that added most to the largest signal, strongest first; none where
 *     that signal is popularity
 */
public record Scored(int item, double collaborative, double content, double popularity, List<Integer> because) {
    static final int MAX_REASONS = 3;

    public double score() {
        return collaborative + content + popularity;
    }

    /** The largest of the three signals. */
    public Signal signal() {
        return Signal.largest(collaborative, content, popularity);
    }
}
