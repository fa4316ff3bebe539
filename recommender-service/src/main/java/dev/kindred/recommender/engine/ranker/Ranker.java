package dev.kindred.recommender.engine.ranker;

import dev.kindred.recommender.engine.feature.Candidates;
import dev.kindred.recommender.engine.feature.Feature;
import dev.kindred.recommender.engine.feature.FeatureCredit;
import dev.kindred.recommender.engine.feature.Features;
import dev.kindred.recommender.engine.math.Approximate;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.source.ListContext;
import dev.kindred.recommender.engine.source.Quota;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The learned order: a weighted sum of the features, corrected by trees. It gives the logarithm of the odds that a
 * candidate is taken next, and a score is those odds as a share of the best candidate's.
 */
@Internal
public final class Ranker implements CandidateScorer {
    /** Keeps the least score far above a response's six decimals. */
    private static final float LEAST_LOG_ODDS = -9;

    private final List<Feature> features;
    private final List<FeatureCredit> credits;
    /** Whether a feature is the last of a run that has one credit. */
    private final BitSet endsRun = new BitSet();

    private final float[] weights;
    private final List<Tree> trees;

    /** @param weights for each feature, what one step of its bin adds */
    Ranker(List<Feature> features, float[] weights, List<Tree> trees) {
        this.features = features;
        this.credits = features.stream().map(Feature::credit).toList();
        for (int feature = 0; feature < credits.size(); feature++) {
            endsRun.set(
                    feature,
                    feature + 1 == credits.size() || !credits.get(feature + 1).equals(credits.get(feature)));
        }
        this.weights = weights;
        this.trees = trees;
    }

    List<Feature> features() {
        return features;
    }

    int treeCount() {
        return trees.size();
    }

    @Override
    public int fromBlend() {
        return Features.FROM_BLEND;
    }

    @Override
    public List<Quota> quotas(ListContext context) {
        return context.featureStore().sources().quotas();
    }

    /** As long as the padded columns. */
    float[] logOdds(Bins bins) {
        float[] scores = new float[bins.paddedRows()];
        for (int feature = 0; feature < weights.length; feature++) {
            byte[] column = bins.columns()[feature];
            float weight = weights[feature];
            for (int row = 0; row < scores.length; row++) {
                scores[row] += weight * column[row];
            }
        }
        for (Tree tree : trees) {
            tree.addTo(bins, scores);
        }
        return scores;
    }

    /** Each row's odds, as a share of the best row's. Where they lie too far apart, all are drawn together. */
    float[] odds(Bins bins) {
        float[] odds = Arrays.copyOf(logOdds(bins), bins.rows());
        float best = Float.NEGATIVE_INFINITY;
        float worst = Float.POSITIVE_INFINITY;
        for (float each : odds) {
            best = each > best ? each : best;
            worst = each < worst ? each : worst;
        }
        float squeeze = worst - best < LEAST_LOG_ODDS ? LEAST_LOG_ODDS / (worst - best) : 1;
        for (int row = 0; row < odds.length; row++) {
            odds[row] = Approximate.exp(squeeze * (odds[row] - best));
        }
        return odds;
    }

    /** What each feature adds to a row's log odds, above an average candidate's. */
    float[] contributions(Bins bins, float[] means, int row) {
        byte[] values = new byte[weights.length];
        float[] contributions = new float[weights.length];
        for (int feature = 0; feature < weights.length; feature++) {
            values[feature] = bins.columns()[feature][row];
            contributions[feature] = weights[feature] * (values[feature] - means[feature]);
        }
        for (Tree tree : trees) {
            tree.attribute(values, contributions);
        }
        // An item may gain by what it lacks, but that is no reason to give.
        for (int feature = 0; feature < weights.length; feature++) {
            contributions[feature] =
                    values[feature] == 0 || values[feature] < means[feature] ? 0 : contributions[feature];
        }
        return contributions;
    }

    static float[] means(Bins bins) {
        float[] means = new float[bins.columns().length];
        for (int feature = 0; feature < means.length; feature++) {
            int sum = 0;
            for (byte bin : bins.columns()[feature]) {
                sum += bin;
            }
            means[feature] = (float) sum / Math.max(1, bins.rows());
        }
        return means;
    }

    @Override
    public CandidateScores score(Candidates candidates) {
        Bins bins = Bins.of(features, candidates);
        float[] scores = odds(bins);
        float least = 1;
        for (float score : scores) {
            least = score < least ? score : least;
        }
        // The first candidate is the blend's best.
        float mostBlended = scores.length == 0 ? 1 : Math.max(1, candidates.blendScore(0));
        return new Odds(candidates.context(), bins, means(bins), scores, least / (2 * mostBlended));
    }

    private final class Odds implements CandidateScores {
        private final ListContext context;
        private final Bins bins;
        private final float[] means;
        private final float[] scores;
        private final float restFactor;

        Odds(ListContext context, Bins bins, float[] means, float[] scores, float restFactor) {
            this.context = context;
            this.bins = bins;
            this.means = means;
            this.scores = scores;
            this.restFactor = restFactor;
        }

        @Override
        public float[] scores() {
            return scores;
        }

        @Override
        public float restFactor() {
            return restFactor;
        }

        /** The features of one source often pull against each other, so only their sum counts, and only if it lifts. */
        @Override
        public void attribute(int slot, Attribution attribution) {
            float[] contributions = contributions(bins, means, slot);
            float sum = 0;
            for (int feature = 0; feature < contributions.length; feature++) {
                sum += contributions[feature];
                if (endsRun.get(feature)) {
                    credit(credits.get(feature), sum, attribution);
                    sum = 0;
                }
            }
            attribution.scaleTo(scores[slot]);
        }

        private void credit(FeatureCredit credit, float amount, Attribution attribution) {
            if (amount > 0 && credit instanceof FeatureCredit.ToSource to) {
                attribution.add(context.votes(to.source()), amount);
            } else if (amount > 0 && credit instanceof FeatureCredit.ToBlend to) {
                to.signal()
                        .ifPresentOrElse(
                                signal -> attribution.addToBlend(signal, amount), () -> attribution.addToBlend(amount));
            }
        }
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeFloats(weights);
        for (Feature feature : features) {
            out.writeText(feature.name());
        }
        out.writeInt(trees.size());
        for (Tree tree : trees) {
            tree.writeTo(out);
        }
    }

    static Ranker readFrom(BinaryReader in, List<Feature> known) throws IOException {
        float[] weights = in.readFloats();
        List<Feature> features = new ArrayList<>();
        while (features.size() < weights.length) {
            String name = in.readText();
            features.add(known.stream()
                    .filter(feature -> feature.name().equals(name))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("there is no feature " + name)));
        }
        List<Tree> trees = new ArrayList<>();
        for (int left = in.readInt(); left > 0; left--) {
            trees.add(Tree.readFrom(in));
        }
        return new Ranker(features, weights, trees);
    }
}
