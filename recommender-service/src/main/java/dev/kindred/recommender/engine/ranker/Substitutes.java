package dev.kindred.recommender.engine.ranker;

import dev.kindred.recommender.engine.feature.Candidates;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.ListContext;
import dev.kindred.recommender.engine.source.Quota;
import dev.kindred.recommender.engine.source.SharedFansSource;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.recommender.engine.source.Votes;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Orders the items that could take an item's place. Words lead, and people multiply what the words say, as far as their
 * support goes. Where nothing reads alike, people decide alone.
 *
 * @param wordWorth as {@link WordWorth} gives it. It holds as far as an item has fans who could speak instead
 */
@Internal
public record Substitutes(SharedFansSource people, float wordWorth) implements CandidateScorer {

    /** Beside the words, whose cosine counts once. */
    private static final float LABELS = 0.15f;

    private static final float PEOPLE = 3;

    /** What people multiply where the words say nothing. */
    private static final float UNLIKE = 0.1f;

    /** What is added to that where the words are worth nothing. */
    private static final float IN_PLACE_OF_WORDS = 0.3f;

    /** The blend settles ties, and orders what comes after the candidates. */
    private static final float BLEND = 0.02f;

    private static final float FANS_WORTH_THE_WORDS = 4;
    private static final int MAX_SEEDS = 8;
    private static final int FROM_BLEND = 40;
    private static final int BY_WORDS = 100;
    private static final int BY_OTHERS = 40;

    @Override
    public int fromBlend() {
        return FROM_BLEND;
    }

    @Override
    public List<Quota> quotas(ListContext context) {
        return List.of(
                new Quota(Sources.WORDS, BY_WORDS), new Quota(Sources.VECTOR, BY_OTHERS), new Quota(people, BY_OTHERS));
    }

    @Override
    public CandidateScores score(Candidates candidates) {
        ListContext context = candidates.context();
        double worth = Arrays.stream(context.history().liked(MAX_SEEDS))
                .mapToDouble(this::worthOfWords)
                .average()
                .orElse(1);
        float unlike = UNLIKE + (float) (1 - worth) * IN_PLACE_OF_WORDS;
        float[] read = readAlike(candidates);
        float[] vectors = candidates.scores(Sources.VECTOR);
        float[] shared = candidates.scores(people);
        float[] scores = new float[candidates.size()];
        float[] byPeople = new float[scores.length];
        for (int slot = 0; slot < scores.length; slot++) {
            float alike = read[slot] + vectors[slot];
            byPeople[slot] = PEOPLE * shared[slot] * (alike + unlike);
            scores[slot] = alike + byPeople[slot] + BLEND * candidates.blendScore(slot);
        }
        return new CandidateScores() {
            @Override
            public float[] scores() {
                return scores;
            }

            @Override
            public float restFactor() {
                return BLEND;
            }

            @Override
            public void attribute(int slot, Attribution attribution) {
                attribution.addBlendTimes(BLEND);
                attribution.add(context.votes(Sources.WORDS), read[slot]);
                attribution.add(context.votes(people), byPeople[slot]);
                if (vectors[slot] > 0) {
                    attribution.add(context.votes(Sources.VECTOR), vectors[slot]);
                }
            }
        };
    }

    private float worthOfWords(int seed) {
        float fans = people.audience().fans(seed);
        return 1 - (1 - wordWorth) * fans / (fans + FANS_WORTH_THE_WORDS);
    }

    private float[] readAlike(Candidates candidates) {
        FeatureStore featureStore = candidates.context().featureStore();
        int[] seeds = candidates.context().history().liked(MAX_SEEDS);
        Votes withLabels = candidates.context().votes(Sources.WORDS);
        float[] alike = new float[candidates.size()];
        for (int seed : seeds) {
            IntToDoubleFunction words = featureStore.descriptions().text().wordCosinesWith(seed);
            float worth = worthOfWords(seed);
            for (int slot = 0; slot < alike.length; slot++) {
                int item = candidates.items()[slot];
                // Labels are compared as the build has them, so those of an item that was written since count among its
                // words.
                boolean written = featureStore.descriptions().isRewritten(seed)
                        || featureStore.descriptions().isRewritten(item);
                float labels = written
                        ? Math.max(0, withLabels.score(item))
                        : featureStore.blend().features.overlap(seed, item);
                alike[slot] += (worth * (float) words.applyAsDouble(item) + LABELS * labels) / seeds.length;
            }
        }
        return alike;
    }
}
