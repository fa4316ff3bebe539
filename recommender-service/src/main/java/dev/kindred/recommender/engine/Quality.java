package dev.kindred.recommender.engine;

/**
 * How good lists were at finding held-out items. The first three are means over users.
 *
 * @param hitRate the share of lists with at least one held-out item
 * @param coverage the share of the catalogue that appeared in any list
 */
public record Quality(double recall, double ndcg, double hitRate, double coverage) {}
