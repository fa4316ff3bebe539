package dev.kindred.recommender.engine.evidence;

import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Scored;
import dev.kindred.recommender.engine.activity.HalfLife;
import dev.kindred.recommender.engine.classic.UserNeighbours;
import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.Takings;
import dev.kindred.recommender.engine.text.Descriptions;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Holds the cause of each result against the data, and weakens it until it is true. Scores come from models that reach further
 * than any one sentence may claim: a link may rest on one person, or on none who took both items.
 */
@Internal
public record Evidence(
        FeatureStore featureStore,
        UserNeighbours audience,
        PairCounts pairs,
        Intent intent,
        History history,
        Scratch scratch) {

    /** One person's word is no support. */
    private static final int SEVERAL = 2;

    private static final int MAX_SEEDS = 8;
    private static final float ALIKE_BY_WORDS = 0.1f;
    private static final float ALIKE_BY_LABELS = 0.5f;
    private static final float ALIKE_BY_VECTOR = 0.5f;
    private static final Takings.Count NOBODY = new Takings.Count(0, 0);

    public List<Pick> checked(List<Pick> picks) {
        List<Pick> checked = new ArrayList<>(picks.size());
        picks.forEach(pick -> checked.add(checked(pick)));
        return checked;
    }

    private Pick checked(Pick pick) {
        Scored scored = pick.scored();
        return switch (pick.cause()) {
            case ALIKE_USERS -> alikeUsers(scored);
            case TAKEN_NEXT -> takenNext(scored);
            case BOUGHT_TOGETHER -> bought(scored);
            case CHOSEN_TOGETHER -> chosen(scored);
            case POPULAR_WITH_PEERS -> withPeers(scored);
            case TRENDING -> featureStore.activity().isTrending(scored.item()) ? pick : popular(scored);
            case POPULAR -> popular(scored);
            default -> pick;
        };
    }

    private Pick alikeUsers(Scored scored) {
        int people = count(PairCounts.Kind.FANS, scored, isAboutItems() ? Pick.OFTEN : 1)
                .people();
        return new Pick(scored, people > 0 ? Cause.ALIKE_USERS : Cause.RELATED, people);
    }

    private Pick takenNext(Scored scored) {
        int people = count(PairCounts.Kind.WENT_ON, scored, Pick.OFTEN).people();
        return people >= Pick.OFTEN ? new Pick(scored, Cause.TAKEN_NEXT, people) : alikeUsers(scored);
    }

    private Pick bought(Scored scored) {
        Takings.Count orders = count(PairCounts.Kind.ORDERS, scored, Pick.OFTEN);
        if (orders.people() >= Pick.OFTEN) {
            return new Pick(scored, Cause.BOUGHT_TOGETHER, orders.visits());
        }
        return orders.people() > 0
                ? new Pick(scored, Cause.SOMETIMES_BOUGHT_TOGETHER, orders.visits())
                : chosen(scored);
    }

    private Pick chosen(Scored scored) {
        Takings.Count visits = count(PairCounts.Kind.VISITS, scored, Pick.OFTEN);
        if (visits.people() >= Pick.OFTEN) {
            return new Pick(scored, Cause.CHOSEN_TOGETHER, visits.visits());
        }
        return visits.people() > 0
                ? new Pick(scored, Cause.SOMETIMES_CHOSEN_TOGETHER, visits.visits())
                : alikeUsers(scored);
    }

    private Pick withPeers(Scored scored) {
        int people = featureStore.cohorts().takers(history.context(), scored.item());
        return people >= Pick.OFTEN ? new Pick(scored, Cause.POPULAR_WITH_PEERS, people) : popular(scored);
    }

    private Pick popular(Scored scored) {
        int fans = audience.fans(scored.item());
        boolean taken =
                fans > 0 || featureStore.activity().counts(HalfLife.YEAR).score(scored.item()) > 0;
        return new Pick(
                scored,
                taken && scored.popularity() > 0 ? Cause.POPULAR : Cause.FILLER,
                scored.popularity() > 0 ? fans : 0);
    }

    /** With the first of the items behind the result that has enough people, or else with the one that has most. */
    private Takings.Count count(PairCounts.Kind kind, Scored scored, int enough) {
        Takings.Count most = NOBODY;
        for (int i = 0; i < scored.because().size() && most.people() < enough; i++) {
            Takings.Count count = count(kind, scored.because().get(i), scored.item());
            most = count.people() > most.people() ? count : most;
        }
        return most;
    }

    private Takings.Count count(PairCounts.Kind kind, int seed, int item) {
        Descriptions descriptions = featureStore.descriptions();
        boolean ofFans = kind == PairCounts.Kind.FANS;
        boolean alone = ofFans && !isAboutItems();
        int[] seeds = alone ? new int[] {seed} : descriptions.variantsOf(seed);
        int[] ofItem = alone ? new int[] {item} : descriptions.variantsOf(item);
        // Two variants of one product are counted as themselves, or each of its buyers would have taken both.
        boolean apart = seeds.length == 1 || !IntList.of(seeds).contains(item);
        int[] first = apart ? seeds : new int[] {seed};
        int[] second = apart && (ofItem.length == 1 || !IntList.of(ofItem).contains(seed)) ? ofItem : new int[] {item};
        Takings takings = featureStore.graphs().takings();
        long cost = 0;
        for (int[] items : List.of(first, second)) {
            for (int each : items) {
                cost += ofFans ? audience.fans(each) : takings.count(each);
            }
        }
        return pairs.of(kind, first, second, cost, () -> switch (kind) {
            case FANS -> new Takings.Count(0, audience.sharedFans(first, second, scratch.people));
            case WENT_ON -> new Takings.Count(0, takings.peopleWhoWentOn(first, second));
            case VISITS -> takings.together(first, second, false);
            case ORDERS -> takings.together(first, second, true);
        });
    }

    private boolean isAboutItems() {
        return intent == Intent.SIMILAR || intent == Intent.TOGETHER;
    }

    /** Whether a checked result is there for what the list is about, rather than to fill it. */
    public boolean supports(Pick pick) {
        if (intent == Intent.TOGETHER) {
            return Arrays.stream(history.liked(MAX_SEEDS))
                    .anyMatch(seed ->
                            count(PairCounts.Kind.VISITS, seed, pick.scored().item())
                                            .people()
                                    >= SEVERAL);
        }
        boolean aboutAnything = isAboutItems() || history.likesAnything();
        return switch (pick.cause()) {
            case ALIKE_USERS, SOMETIMES_BOUGHT_TOGETHER, SOMETIMES_CHOSEN_TOGETHER ->
                pick.support() >= SEVERAL || isSubstitute(pick);
            case SIMILAR, RELATED -> isSubstitute(pick);
            case POPULAR -> !aboutAnything && intent != Intent.TRENDING && pick.support() >= SEVERAL;
            case TRENDING -> !aboutAnything;
            case NEW, FILLER -> false;
            default -> true;
        };
    }

    private boolean isSubstitute(Pick pick) {
        int item = pick.scored().item();
        Descriptions descriptions = featureStore.descriptions();
        return pick.scored().because().stream()
                .anyMatch(seed -> descriptions.text().wordCosinesWith(seed).applyAsDouble(item) >= ALIKE_BY_WORDS
                        || featureStore.blend().features.overlap(seed, item) >= ALIKE_BY_LABELS
                        || (!descriptions.vectors().isEmpty()
                                && descriptions
                                                .vectors()
                                                .cosine(
                                                        item,
                                                        descriptions.vectors().profile(new int[] {seed}, new float[] {1
                                                        }))
                                        >= ALIKE_BY_VECTOR));
    }
}
