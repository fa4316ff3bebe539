package dev.kindred.recommender.engine.value;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Opinion;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.list.Shortlist;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Ranks the values of a field, such as brands, for one user. Three lists of items vote for their values: what the user took,
 * what they would be recommended, and what sells. Each reads a bounded number of items.
 */
@Internal
public final class ValueScores<V> {
    private static final int OWN_ITEMS = 500;
    private static final int RECOMMENDED_ITEMS = 200;
    private static final int BEST_SELLERS = 1_000;
    /** The other lists have one vote each to share out, and the user's own items up to this much. */
    private static final double OWN = 0.75;
    /** They have half of that once they weigh this much together. */
    private static final double DOUBT = 1;
    /** An own item counts half once the user has taken this many since. */
    private static final double RECENCY = 100;

    /**
     * @param score the value's share of all votes, from 0 to 1
     * @param voters some of the items that have it
     */
    public record Ranked<V>(V value, double score, IntList voters) {}

    private static final class Votes {
        final IntList voters = new IntArrayList();
        double sum;
    }

    private final IntFunction<Collection<V>> valuesOf;
    private final Map<V, Votes> votes = new LinkedHashMap<>();
    private double total;

    private ValueScores(IntFunction<Collection<V>> valuesOf) {
        this.valuesOf = valuesOf;
    }

    /**
     * Best first. A value that only the user's own items vote for may have no allowed item.
     *
     * @param recommended the user's list, of which nothing has been asked yet
     */
    public static <V> List<Ranked<V>> rank(
            FeatureStore features,
            History history,
            Shortlist recommended,
            IntPredicate allowed,
            IntFunction<Collection<V>> valuesOf) {
        ValueScores<V> scores = new ValueScores<>(valuesOf);
        scores.addShares(recommended.best(RECOMMENDED_ITEMS), recommended::score);
        scores.addBestSellers(features, allowed);
        scores.addOwn(history);
        return scores.ranked();
    }

    private void addBestSellers(FeatureStore features, IntPredicate allowed) {
        Activity activity = features.activity();
        Scores sales = activity.isDated() ? activity.counts(activity.lately()).steady() : features.blend().popular;
        Scratch scratch = Scratch.forHistory(History.EMPTY, features.itemCount());
        addShares(sales.best(BEST_SELLERS, new Eligibility(allowed, true, scratch.seen), scratch), sales::score);
    }

    /** A dislike takes votes away. */
    private void addOwn(History history) {
        double[] weights = IntStream.range(0, Math.min(OWN_ITEMS, history.size()))
                .mapToDouble(position -> history.opinion(position)
                        * history.emphasis(position)
                        / (Opinion.STRONGEST * (1 + history.age(position) / RECENCY)))
                .toArray();
        double sum = Arrays.stream(weights).map(Math::abs).sum();
        for (int position = 0; position < weights.length; position++) {
            vote(history.item(position), OWN * weights[position] / (sum + DOUBT));
        }
    }

    private void addShares(int[] items, IntToDoubleFunction score) {
        double sum = Arrays.stream(items)
                .mapToDouble(item -> Math.max(0, score.applyAsDouble(item)))
                .sum();
        for (int item : items) {
            vote(item, sum == 0 ? 0 : Math.max(0, score.applyAsDouble(item)) / sum);
        }
    }

    private void vote(int item, double weight) {
        total += Math.abs(weight);
        for (V value : valuesOf.apply(item)) {
            Votes given = votes.computeIfAbsent(value, first -> new Votes());
            given.sum += weight;
            given.voters.add(item);
        }
    }

    private List<Ranked<V>> ranked() {
        return votes.entrySet().stream()
                .sorted(Comparator.comparingDouble(entry -> -entry.getValue().sum))
                .map(entry -> new Ranked<>(
                        entry.getKey(),
                        entry.getValue().sum > 0 ? entry.getValue().sum / total : 0,
                        entry.getValue().voters))
                .toList();
    }
}
