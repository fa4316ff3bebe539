package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A test that can name the few items which may pass it. Whoever would go through the catalogue until enough have passed goes
 * through those instead, so that a narrow list costs by its set.
 */
@Internal
public interface FewItems extends IntPredicate {
    /** Ascending, and with every item that passes. Some may be newer than the engine. Null if they are not known. */
    int @Nullable [] few();

    /** {@link #few} of any test. */
    static int @Nullable [] of(IntPredicate test) {
        return test instanceof FewItems known ? known.few() : null;
    }

    /** @param test passes no other items */
    static IntPredicate among(int @Nullable [] items, IntPredicate test) {
        record Among(int[] few, IntPredicate passes) implements FewItems {
            @Override
            public boolean test(int item) {
                return passes.test(item);
            }
        }
        return items == null ? test : new Among(items, test);
    }

    /** Asks in this order, and keeps the shorter list of items that either names. */
    static IntPredicate both(IntPredicate first, IntPredicate second) {
        int[] some = of(first);
        int[] others = of(second);
        return among(
                some == null || (others != null && others.length < some.length) ? others : some,
                item -> first.test(item) && second.test(item));
    }

    @Override
    default IntPredicate and(IntPredicate other) {
        return both(this, other);
    }
}
