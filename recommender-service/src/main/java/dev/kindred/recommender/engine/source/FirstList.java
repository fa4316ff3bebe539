package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.cohort.Interests;
import dev.kindred.recommender.engine.cohort.Peers;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;

/** The list for someone of whom no event is known: what is popular, among their peers if that is known, and in their interests. */
@Internal
public final class FirstList implements Scores {

    /** Beside interests, whose matches start at a half. */
    private static final float POPULARITY_BESIDE_INTERESTS = 0.4f;

    private static final float NOTABLE_LIFT = 1.25f;

    private final Scores counts;
    private final Peers peers;
    private final Interests interests;
    private final int[] chosen;
    private final Tally offered;
    private final int itemCount;
    private final float scale;

    public FirstList(FeatureStore featureStore, Scores counts, Peers peers, int[] chosenLabels, Scratch scratch) {
        this.counts = counts;
        this.peers = peers;
        this.interests = featureStore.interests();
        this.chosen = chosenLabels;
        this.offered = scratch.spareTally();
        this.itemCount = featureStore.itemCount();
        float[] most = {Math.max(Float.MIN_NORMAL, peers.leastLift())};
        peers.forFavourites(item -> most[0] = Math.max(most[0], counts.score(item) * peers.lift(item)));
        scale = (chosen.length == 0 ? 1 : POPULARITY_BESIDE_INTERESTS) / most[0];
    }

    /** The counts themselves, unless the context says something. */
    public static Scores of(FeatureStore featureStore, Scores counts, UserContext context, Scratch scratch) {
        Peers peers = featureStore.cohorts().peersOf(context, featureStore.blend().popular, scratch);
        int[] chosen = featureStore.interests().named(context.interests());
        return peers.isEmpty() && chosen.length == 0
                ? counts
                : new FirstList(featureStore, counts, peers, chosen, scratch);
    }

    @Override
    public void offerBest(TopK best, int limit, Eligibility eligible) {
        offered.reset(itemCount);
        IntPredicate open = FewItems.both(item -> !offered.touched(item), eligible);
        IntConsumer offer = item -> {
            if (open.test(item)) {
                offered.add(item, 1);
                best.offer(item, score(item));
            }
        };
        peers.forFavourites(offer);
        interests.forBest(chosen, limit, eligible, offer);
        TopK others = new TopK().reset(limit);
        counts.offerBest(others, limit, new Eligibility(open, true, eligible.seen()));
        Arrays.stream(others.indexes()).forEach(offer);
    }

    @Override
    public float score(int item) {
        return popularity(item) + interests.match(item, chosen);
    }

    private float popularity(int item) {
        return scale * counts.score(item) * peers.lift(item);
    }

    @Override
    public List<Scored> explain(int[] items) {
        return Arrays.stream(items)
                .mapToObj(item -> new Scored(item, 0, interests.match(item, chosen), popularity(item), List.of()))
                .toList();
    }

    @Override
    public List<Pick> pick(int[] items) {
        return explain(items).stream()
                .map(scored -> new Pick(scored, causeOf(scored.item())))
                .toList();
    }

    Cause causeOf(int item) {
        if (interests.match(item, chosen) > 0) {
            return Cause.INTEREST;
        }
        return peers.lift(item) >= NOTABLE_LIFT ? Cause.POPULAR_WITH_PEERS : Cause.POPULAR;
    }
}
