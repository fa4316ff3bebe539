package dev.kindred.recommender.evaluate;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Evaluation;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Holdout;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.Quality;
import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.Ranking;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.Scored;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The popular list and both profiles side by side, on the same held-out feedback.
 *
 * @param users how many were tested
 * @param k the length of the lists
 * @param settings the tuned profile's, by name
 */
public record QualityReport(
        Counts training,
        int users,
        int k,
        Quality popular,
        Quality classic,
        Quality tuned,
        SortedMap<String, Double> settings) {
    /** How many lists are made for each tested user. */
    public static final int LISTS_PER_USER = 3;

    /**
     * Builds a model from the training data alone, and asks it for lists as a server does.
     *
     * @param onList called, from several threads, after each list
     */
    public static QualityReport measure(Corpus.Split split, FitOptions options, int k, Runnable onList)
            throws InterruptedException {
        Holdout holdout = split.holdout();
        Recommender model = Recommender.fit(holdout.training(), options);
        Evaluation evaluation = new Evaluation(holdout.cases(), model.counts().items(), k, options.threads());
        Query classic = new Query(Profile.CLASSIC, k, split.onOffer(), false, 0);
        Query tuned = new Query(Profile.TUNED, k, split.onOffer(), false, 0);
        SortedMap<String, Double> settings = new TreeMap<>();
        model.tuning().settings().values().forEach((setting, value) -> settings.put(setting.key(), value));
        return new QualityReport(
                model.counts(),
                holdout.cases().size(),
                k,
                evaluation.measure(history -> items(model.recommend(history.seenOnly(), classic), onList)),
                evaluation.measure(history -> items(model.recommend(history, classic), onList)),
                evaluation.measure(history -> items(model.recommend(history, tuned), onList)),
                settings);
    }

    private static int[] items(Ranking ranking, Runnable onList) {
        onList.run();
        return ranking.items().stream().mapToInt(Scored::item).toArray();
    }
}
