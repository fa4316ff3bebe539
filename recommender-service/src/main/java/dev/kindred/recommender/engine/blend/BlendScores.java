package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.learn.Embeddings;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.Bands;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.Slots;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * The tuned profile's scores for one history, in two stages. The history votes through the item graphs, which with
 * popularity gives every item a rough score. The best {@value #POOL} eligible items then gain from how well they match
 * the history's latent direction and its taste in genres and tags. A gain is never negative, so the pool stays ahead of
 * the rest, and a short list is the start of a longer one.
 *
 * <p>Votes, latent match and taste are each scaled by their largest value among the best unseen items, whatever the
 * filter.
 */
@Internal
public final class BlendScores implements Scores {
    public static final int POOL = 200;

    public final BlendModel model;
    final WeightedHistory evidence;
    private final Scratch scratch;
    private final Tally votes;

    /** The items with votes, by their rough scores. */
    private final Bands voted;

    private final Tally taste;
    private final Embeddings.Blend direction;
    private final CandidateSet.Scales scales;
    private final int poolSize;
    private final CandidateSet unfiltered;
    private CandidateSet pool;

    public BlendScores(BlendModel model, History history, Scratch scratch) {
        this(model, history, scratch, POOL);
    }

    public BlendScores(BlendModel model, History history, Scratch scratch, int poolSize) {
        this.poolSize = poolSize;
        this.model = model;
        this.scratch = scratch;
        // A small pool only nominates for a ranker, and the strongest links find those few.
        evidence = WeightedHistory.of(history, model, scratch.best, (float) poolSize * poolSize / (POOL * POOL));
        votes = scratch.collaborative.reset(model.itemCount());
        vote(model.parts.ridge());
        vote(model.sequence);
        vote(model.content);
        direction = model.parts.embeddings().blend(evidence.items(), evidence.weights(), evidence.coreSize());
        taste = model.features.newTaste(scratch.content);
        for (int i = 0; i < evidence.coreSize() && model.features.linkAnything(); i++) {
            model.features.addToTaste(evidence.items()[i], evidence.weights()[i], taste);
        }
        float[] rough = scratch.floats(votes.size());
        float voteScale = CandidateSet.inverse(boostVotes(rough));
        for (int i = 0; i < votes.size(); i++) {
            rough[i] = rough[i] * voteScale + model.popularity(votes.index(i));
        }
        voted = scratch.spareBands().fill(votes, rough);
        pool = poolOf(roughlyBest(poolSize, item -> !scratch.seen.contains(item)));
        unfiltered = pool;
        CandidateSet.Scales inPool = pool.scales(model);
        scales = new CandidateSet.Scales(voteScale, inPool.latent(), inPool.taste());
    }

    private void vote(ItemGraph graph) {
        if (!graph.counts()) {
            return;
        }
        votes.prefetch(graph.rows(), evidence.items(), evidence.links());
        for (int i = 0; i < evidence.size(); i++) {
            votes.addRow(graph.rows(), evidence.items()[i], evidence.links()[i], evidence.votes()[i] * graph.scale());
        }
    }

    /** Notes each item's votes times its boost, and returns the most that an unseen item has. */
    private float boostVotes(float[] boosted) {
        float most = 0;
        for (int i = 0; i < votes.size(); i++) {
            int item = votes.index(i);
            boosted[i] = votes.get(item) * model.voteBoosts[item];
            if (boosted[i] > most && !scratch.seen.contains(item)) {
                most = boosted[i];
            }
        }
        return most;
    }

    private int[] roughlyBest(int limit, IntPredicate eligible) {
        TopK best = scratch.candidates.reset(limit);
        voted.offerBest(best, limit, eligible);
        best.cut();
        model.popular.forFirst(
                limit,
                item -> model.popularity(item) >= best.floor(),
                FewItems.both(item -> !votes.touched(item), eligible),
                item -> best.offer(item, model.popularity(item)));
        return best.indexes();
    }

    private CandidateSet poolOf(int[] items) {
        float[] itemVotes = new float[items.length];
        float[] latent = direction.dots(items);
        float[] matches = new float[items.length];
        for (int i = 0; i < items.length; i++) {
            itemVotes[i] = votes.get(items[i]);
            latent[i] = Math.max(0, latent[i]);
            matches[i] = taste.size() == 0 ? 0 : Math.max(0, model.features.match(items[i], taste));
        }
        return new CandidateSet(items, itemVotes, latent, matches, evidence.coreSize());
    }

    /** A pool of these items, which takes over what is known of those that the present pool has. */
    private CandidateSet repooled(int[] items) {
        Slots known = scratch.pooled.reset(model.itemCount(), pool.items());
        IntArrayList slots = new IntArrayList(items.length);
        IntArrayList others = new IntArrayList();
        for (int item : items) {
            if (known.get(item) >= 0) {
                slots.add(known.get(item));
            } else {
                others.add(item);
            }
        }
        return pool.only(slots).plus(poolOf(others.toIntArray()));
    }

    /** Until something is offered, the pool of the best unseen items. */
    public CandidateSet pool() {
        return pool;
    }

    @Override
    public void offerBest(TopK best, int limit, Eligibility eligible) {
        if (eligible.includeSeen() || countOf(pool.items(), eligible) < pool.items().length) {
            pool = repooled(roughlyBest(poolSize, eligible));
        }
        offerPool(best);
        if (limit > poolSize && pool.items().length == poolSize) {
            IntPredicate beyondPool = FewItems.both(item -> scratch.pooled.get(item) < 0, eligible);
            for (int item : roughlyBest(limit - poolSize, beyondPool)) {
                best.offer(item, score(item));
            }
        }
    }

    @Override
    public void offerAll(TopK best, int[] items) {
        pool = poolOf(items);
        offerPool(best);
    }

    @Override
    public int[] reach(int limit, Eligibility wanted, Scratch unused) {
        return roughlyBest(limit, wanted);
    }

    /** Passes over items that are newer than the model. */
    @Override
    public void include(int[] items) {
        IntArrayList missing = new IntArrayList(items.length);
        for (int item : items) {
            if (item < model.itemCount() && scratch.pooled.get(item) < 0) {
                missing.add(item);
            }
        }
        pool = pool.plus(poolOf(missing.toIntArray()));
        scratch.pooled.reset(model.itemCount(), pool.items());
    }

    /** Offers the best unseen items that the history votes for, whatever the filter. */
    public void offerLeaders(TopK best) {
        for (int slot = 0; slot < unfiltered.items().length; slot++) {
            if (unfiltered.votes()[slot] > 0) {
                best.offer(unfiltered.items()[slot], unfiltered.score(slot, model, scales));
            }
        }
    }

    /** Whether a filter shuts out most of the best items. */
    public boolean isNarrowedBy(IntPredicate eligible) {
        return 2 * countOf(unfiltered.items(), eligible) < unfiltered.items().length;
    }

    private static int countOf(int[] items, IntPredicate eligible) {
        int count = 0;
        for (int item : items) {
            count += eligible.test(item) ? 1 : 0;
        }
        return count;
    }

    /** The parts of the scores of items that were offered or included. */
    public List<BlendShare> shares(int[] items) {
        return new BlendReasons(this, scratch).shares(items);
    }

    /** What the graphs add to the score. */
    public float votes(int item) {
        return votes.get(item) * perVote(item);
    }

    private void offerPool(TopK best) {
        scratch.pooled.reset(model.itemCount(), pool.items());
        pool.offerTo(best, model, scales);
    }

    @Override
    public List<Scored> explain(int[] items) {
        return shares(items).stream()
                .map(share -> share.scored(score(share.item())))
                .toList();
    }

    @Override
    public float score(int item) {
        int slot = scratch.pooled.get(item);
        return slot < 0 ? model.rough(item, votes.get(item), scales.votes()) : pool.score(slot, model, scales);
    }

    public float latent(int item) {
        int slot = scratch.pooled.get(item);
        return slot < 0 ? 0 : pool.latentGain(slot, model, scales);
    }

    public float taste(int item) {
        int slot = scratch.pooled.get(item);
        return slot < 0 ? 0 : pool.tasteGain(slot, scales);
    }

    /** What one vote adds to this item's score. */
    float perVote(int item) {
        return scales.votes() * model.voteBoosts[item];
    }

    /** What one unit of latent cosine adds to this item's score. */
    float perLatentCosine(int item) {
        return latent(item) > 0 ? scales.latent() * model.latentBoosts[item] : 0;
    }

    /** What one unit of feature cosine adds to this item's score. */
    float perTasteCosine(int item) {
        return taste(item) > 0 ? scales.taste() : 0;
    }
}
