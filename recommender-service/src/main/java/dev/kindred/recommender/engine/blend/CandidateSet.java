package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;

/**
 * The items of the tuned profile's second stage, with what the history says of each before any weighting. Tuning keeps
 * the pools of its users, and so tries other weights without scoring again.
 *
 * @param coreSize how many items made up the latent direction and the taste
 */
@Internal
public record CandidateSet(int[] items, float[] votes, float[] latent, float[] taste, int coreSize) {
    /** The factors that bring the largest of each part to its weight. */
    record Scales(float votes, float latent, float taste) {}

    public Scales scales(BlendModel model) {
        float mostVotes = 0;
        float mostLatent = 0;
        float mostTaste = 0;
        for (int slot = 0; slot < items.length; slot++) {
            mostVotes = larger(mostVotes, votes[slot] * model.voteBoosts[items[slot]]);
            mostLatent = larger(mostLatent, latent[slot] * model.latentBoosts[items[slot]]);
            mostTaste = larger(mostTaste, taste[slot]);
        }
        return new Scales(
                inverse(mostVotes),
                model.latentWeight(coreSize) * inverse(mostLatent),
                model.tasteWeight * inverse(mostTaste));
    }

    /** Cheaper than {@link Math#max(float, float)}, which must care for NaN and -0. */
    private static float larger(float first, float second) {
        return second > first ? second : first;
    }

    static float inverse(float largest) {
        return largest > Tally.NEGLIGIBLE ? 1 / largest : 1;
    }

    public void offerTo(TopK best, BlendModel model, Scales scales) {
        for (int slot = 0; slot < items.length; slot++) {
            best.offer(items[slot], score(slot, model, scales));
        }
    }

    public float score(int slot, BlendModel model, Scales scales) {
        return model.rough(items[slot], votes[slot], scales.votes)
                + latentGain(slot, model, scales)
                + tasteGain(slot, scales);
    }

    float latentGain(int slot, BlendModel model, Scales scales) {
        return latent[slot] * model.latentBoosts[items[slot]] * scales.latent;
    }

    float tasteGain(int slot, Scales scales) {
        return taste[slot] * scales.taste;
    }

    CandidateSet only(IntList slots) {
        int size = slots.size();
        CandidateSet some =
                new CandidateSet(new int[size], new float[size], new float[size], new float[size], coreSize);
        for (int i = 0; i < size; i++) {
            int slot = slots.getInt(i);
            some.items[i] = items[slot];
            some.votes[i] = votes[slot];
            some.latent[i] = latent[slot];
            some.taste[i] = taste[slot];
        }
        return some;
    }

    CandidateSet plus(CandidateSet more) {
        int[] all = Arrays.copyOf(items, items.length + more.items.length);
        System.arraycopy(more.items, 0, all, items.length, more.items.length);
        return new CandidateSet(
                all, join(votes, more.votes), join(latent, more.latent), join(taste, more.taste), coreSize);
    }

    private static float[] join(float[] first, float[] second) {
        float[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
