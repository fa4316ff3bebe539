package dev.kindred.recommender.recommend;

import dev.kindred.recommender.engine.Signal;
import dev.kindred.recommender.engine.list.Cause;
import java.util.function.Supplier;

/** The sentences that explain a result. */
public final class Reasons {
    static final String RECENT = "Recently added";

    /** For an item that only fills up a list. */
    static final String UNSCORED = "More from the catalogue";

    /** For an item to be ranked that is unknown or hidden, which a caller must not be able to tell apart. */
    static final String NOT_ON_OFFER = "Not on offer";

    private Reasons() {}

    /** The sentence for a user who liked the items behind a result. */
    public static String text(Signal signal) {
        return text(Cause.of(signal), () -> Bond.LIKED);
    }

    static String text(Cause cause, Supplier<Bond> bond) {
        return switch (cause) {
            case ALIKE_USERS -> alikeUsers(bond.get());
            case TAKEN_NEXT -> "People often choose this next";
            case CHOSEN_TOGETHER -> "Often chosen together";
            case BOUGHT_TOGETHER -> "Often bought together";
            case CHOSEN_BEFORE -> "You chose this before";
            case CHOSEN_REGULARLY -> "You keep coming back to this";
            case BOUGHT_BEFORE -> "You bought this before";
            case BOUGHT_REGULARLY -> "You buy this regularly";
            case VIEWED_RECENTLY -> "You viewed this recently";
            case SIMILAR -> similar(bond.get());
            case POPULAR -> "Popular among users";
            case TRENDING -> "Trending now";
            case NEW -> RECENT;
        };
    }

    private static String alikeUsers(Bond bond) {
        return switch (bond) {
            case LIKED -> "Users with similar taste liked this";
            case NAMED -> "Often chosen by the same people";
            case BOUGHT, VIEWED, MIXED -> "Users with a similar history chose this";
        };
    }

    private static String similar(Bond bond) {
        return switch (bond) {
            case LIKED -> "Similar to items you liked";
            case BOUGHT -> "Similar to items you bought";
            case VIEWED -> "Similar to items you viewed";
            case MIXED -> "Similar to items in your history";
            case NAMED -> "A similar item";
        };
    }
}
