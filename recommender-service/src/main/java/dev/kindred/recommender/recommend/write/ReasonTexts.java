package dev.kindred.recommender.recommend.write;

import dev.kindred.recommender.engine.list.Cause;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.timeline.ItemOpinions;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.shared.Internal;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The sentences that explain a result. */
@Internal
public final class ReasonTexts {
    static final String PINNED = "Featured";
    /** For an item that only fills up a list. */
    static final String UNSCORED = "More from the catalogue";
    /** For an item to be ranked that is unknown or hidden, which a caller must not be able to tell apart. */
    static final String NOT_ON_OFFER = "Not on offer";

    /** What the user did with the items that a reason names. */
    private enum Interaction {
        LIKED,
        BOUGHT,
        VIEWED,
        /** Some of each, or something else. */
        MIXED,
        /** The caller named them: the list is about items, not about a user. */
        NAMED
    }

    private ReasonTexts() {}

    /** The sentence for a user who liked the items behind a result. */
    public static String ofLikes(Cause cause) {
        return text(cause, Pick.OFTEN, () -> Interaction.LIKED);
    }

    static String of(Pick pick, Candidates candidates) {
        boolean unfounded = pick.cause() == Cause.NEW
                ? !isRecent(pick.scored().item(), candidates)
                : pick.cause() == Cause.POPULAR && pick.scored().popularity() <= 0;
        return unfounded
                ? UNSCORED
                : text(
                        shownCause(pick, candidates),
                        pick.support(),
                        () -> interaction(candidates, pick.scored().because()));
    }

    private static Cause shownCause(Pick pick, Candidates candidates) {
        return switch (pick.cause()) {
            case CHOSEN_BEFORE, CHOSEN_REGULARLY, BOUGHT_BEFORE, BOUGHT_REGULARLY, VIEWED_RECENTLY ->
                candidates.inputs().query().concealsUser() ? Cause.RELATED : pick.cause();
            default -> pick.cause();
        };
    }

    private static boolean isRecent(int item, Candidates candidates) {
        return candidates
                .view()
                .catalog()
                .wasAddedLately(item, candidates.inputs().now());
    }

    /** @param items none for the history as a whole */
    private static Interaction interaction(Candidates candidates, List<Integer> items) {
        if (candidates.inputs().rules().source().needsItem()) {
            return Interaction.NAMED;
        }
        ItemOpinions events = candidates.seed().events();
        if (events == null || candidates.inputs().query().userId() == null) {
            return Interaction.MIXED;
        }
        IntStream positions = items.isEmpty()
                ? IntStream.range(0, events.size()).filter(position -> events.opinion(position) > 0)
                : items.stream().mapToInt(events::positionOf);
        return positions
                .mapToObj(position -> switch (events.nature(position)) {
                    case RATING, LIKE -> Interaction.LIKED;
                    case PURCHASE -> Interaction.BOUGHT;
                    case LOOK -> Interaction.VIEWED;
                    case DISLIKE, OTHER, RETURN -> Interaction.MIXED;
                })
                .reduce((first, second) -> first == second ? first : Interaction.MIXED)
                .orElse(Interaction.MIXED);
    }

    private static String text(Cause cause, int support, Supplier<Interaction> interaction) {
        return switch (cause) {
            case ALIKE_USERS -> alikeUsers(interaction.get(), support);
            case TAKEN_NEXT -> "People often choose this next";
            case CHOSEN_TOGETHER -> "Often chosen together";
            case BOUGHT_TOGETHER -> "Often bought together";
            case SOMETIMES_CHOSEN_TOGETHER -> "Sometimes chosen together";
            case SOMETIMES_BOUGHT_TOGETHER -> "Sometimes bought together";
            case RELATED ->
                interaction.get() == Interaction.NAMED ? "A related item" : "Related to items in your history";
            case CHOSEN_BEFORE -> "You chose this before";
            case CHOSEN_REGULARLY -> "You keep coming back to this";
            case BOUGHT_BEFORE -> "You bought this before";
            case BOUGHT_REGULARLY -> "You buy this regularly";
            case VIEWED_RECENTLY -> "You viewed this recently";
            case SIMILAR -> similar(interaction.get());
            case POPULAR -> "Popular among users";
            case POPULAR_WITH_PEERS -> "Popular with people like you";
            case INTEREST -> "Matches your interests";
            case MATCH -> "Matches your search";
            case FILLER -> UNSCORED;
            case TRENDING -> "Trending now";
            case NEW -> "Recently added";
        };
    }

    private static String alikeUsers(Interaction interaction, int people) {
        return switch (interaction) {
            case LIKED -> "Users with similar taste liked this";
            case NAMED ->
                people >= Pick.OFTEN ? "Often chosen by the same people" : "Sometimes chosen by the same people";
            case BOUGHT, VIEWED, MIXED -> "Users with a similar history chose this";
        };
    }

    private static String similar(Interaction interaction) {
        return switch (interaction) {
            case LIKED -> "Similar to items you liked";
            case BOUGHT -> "Similar to items you bought";
            case VIEWED -> "Similar to items you viewed";
            case MIXED -> "Similar to items in your history";
            case NAMED -> "A similar item";
        };
    }
}
