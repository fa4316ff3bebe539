package dev.kindred.recommender.engine.list;

import dev.kindred.recommender.engine.Signal;
import dev.kindred.shared.Internal;

/** Why an item is on a list: the largest part of the largest signal. */
@Internal
public enum Cause {
    ALIKE_USERS(Signal.COLLABORATIVE),
    TAKEN_NEXT(Signal.COLLABORATIVE),
    CHOSEN_TOGETHER(Signal.COLLABORATIVE),
    BOUGHT_TOGETHER(Signal.COLLABORATIVE),

    /** As the last two, on the word of too few people to say that it is often so. */
    SOMETIMES_CHOSEN_TOGETHER(Signal.COLLABORATIVE),
    SOMETIMES_BOUGHT_TOGETHER(Signal.COLLABORATIVE),

    /** Linked only through other items: nobody took both. */
    RELATED(Signal.COLLABORATIVE),
    /** The user's own item. The next three say more where they hold. */
    CHOSEN_BEFORE(Signal.COLLABORATIVE),
    CHOSEN_REGULARLY(Signal.COLLABORATIVE),
    BOUGHT_BEFORE(Signal.COLLABORATIVE),
    BOUGHT_REGULARLY(Signal.COLLABORATIVE),
    VIEWED_RECENTLY(Signal.COLLABORATIVE),
    SIMILAR(Signal.CONTENT),
    INTEREST(Signal.CONTENT),
    /** It has the words that were searched for. */
    MATCH(Signal.CONTENT),
    POPULAR(Signal.POPULARITY),
    POPULAR_WITH_PEERS(Signal.POPULARITY),
    TRENDING(Signal.POPULARITY),
    NEW(Signal.POPULARITY),

    /** Nothing speaks for it. */
    FILLER(Signal.POPULARITY);

    private final Signal signal;

    Cause(Signal signal) {
        this.signal = signal;
    }

    public Signal signal() {
        return signal;
    }

    /** Where nothing more is known than the signal. */
    public static Cause of(Signal signal) {
        return switch (signal) {
            case COLLABORATIVE -> ALIKE_USERS;
            case CONTENT -> SIMILAR;
            case POPULARITY -> POPULAR;
        };
    }
}
