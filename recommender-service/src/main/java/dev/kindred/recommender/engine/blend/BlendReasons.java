package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.Slots;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.TopK;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Splits tuned scores into signals, and the largest signal into what each item of the history added. Every part of a
 * score is a sum over the history, so this retraces the sums for the few items that are shown.
 */
final class BlendReasons {
    /** Bounds the table of contributions, which has a row for each result and a column for each item of the history. */
    private static final int RESULTS_AT_ONCE = 256;

    private final BlendScores scores;
    private final BlendModel model;
    private final WeightedHistory evidence;
    private final Scratch scratch;

    BlendReasons(BlendScores scores, Scratch scratch) {
        this.scores = scores;
        this.model = scores.model;
        this.evidence = scores.evidence;
        this.scratch = scratch;
    }

    List<BlendShare> shares(int[] items) {
        List<BlendShare> results = new ArrayList<>(items.length);
        for (int from = 0; from < items.length; from += RESULTS_AT_ONCE) {
            int[] batch = Arrays.copyOfRange(items, from, Math.min(items.length, from + RESULTS_AT_ONCE));
            Slots slots = scratch.shown.reset(model.itemCount(), batch);
            float[][] collaborative = new float[batch.length][evidence.size()];
            float[][] content = new float[batch.length][evidence.size()];
            retrace(model.parts.ridge(), slots, collaborative);
            retrace(model.sequence, slots, collaborative);
            retrace(model.content, slots, content);
            for (int item : batch) {
                int slot = slots.get(item);
                results.add(share(item, collaborative[slot], content[slot]));
            }
        }
        return results;
    }

    private void retrace(ItemGraph graph, Slots slots, float[][] votes) {
        SparseRows links = graph.rows().links();
        int[] targets = links.columns();
        for (int i = 0; i < evidence.size() && graph.counts(); i++) {
            int from = links.start(evidence.items()[i]);
            int to = from + Math.min(links.length(evidence.items()[i]), evidence.links()[i]);
            for (int entry = from; entry < to; entry++) {
                int slot = slots.get(targets[entry]);
                if (slot >= 0) {
                    votes[slot][i] +=
                            evidence.votes()[i] * graph.scale() * graph.rows().weights()[entry];
                }
            }
        }
    }

    private BlendShare share(int item, float[] collaborativeVotes, float[] contentVotes) {
        float collaborative = sum(collaborativeVotes) * scores.perVote(item) + scores.latent(item);
        float content = sum(contentVotes) * scores.perVote(item) + scores.taste(item);
        float popularity = model.popularity(item);
        return new BlendShare(item, collaborative, content, popularity, signal -> switch (signal) {
            case COLLABORATIVE -> linked(item, collaborativeVotes);
            case CONTENT ->
                strongest(item, contentVotes, scores.perTasteCosine(item), model.features.cosinesWith(item));
            case POPULARITY -> List.of();
        });
    }

    /**
     * The liked items with the strongest links to the result. Nearness in the latent space counts only if none has a link: it
     * does not show that anyone took both, and is dear to work out for a whole history.
     */
    private List<Integer> linked(int item, float[] votes) {
        List<Integer> linked = strongest(item, votes, 0, source -> 0);
        return linked.isEmpty()
                ? strongest(
                        item,
                        votes,
                        scores.perLatentCosine(item),
                        model.parts.embeddings().cosinesWith(item))
                : linked;
    }

    /** Only items that the user liked are named: being unlike a disliked one is no reason to show. */
    private List<Integer> strongest(int item, float[] votes, float perCosine, IntToDoubleFunction cosine) {
        TopK best = scratch.reasons.reset(Scored.MAX_REASONS);
        float perVote = scores.perVote(item);
        for (int i = 0; i < votes.length; i++) {
            int source = evidence.items()[i];
            float weight = evidence.weights()[i];
            if (weight > 0 && source != item) {
                float added = votes[i] * perVote;
                if (perCosine > 0 && i < WeightedHistory.MAX_CORE) {
                    added += weight * perCosine * (float) cosine.applyAsDouble(source);
                }
                if (added > 0) {
                    best.offer(source, added);
                }
            }
        }
        return IntList.of(best.sortedIndexes());
    }

    private static float sum(float[] values) {
        float sum = 0;
        for (float value : values) {
            sum += value;
        }
        return sum;
    }
}
