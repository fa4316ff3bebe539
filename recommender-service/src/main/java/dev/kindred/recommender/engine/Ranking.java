package dev.kindred.recommender.engine;

import java.util.List;

/** A list of results, best first. */
public record Ranking(Strategy strategy, List<Scored> items) {}
