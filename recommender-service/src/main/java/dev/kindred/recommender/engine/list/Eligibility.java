package dev.kindred.recommender.engine.list;

import dev.kindred.recommender.engine.math.FewItems;
import dev.kindred.recommender.engine.math.Marks;
import dev.kindred.shared.Internal;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Which items may appear in a list. */
@Internal
public record Eligibility(IntPredicate allowed, boolean includeSeen, Marks seen) implements FewItems {
    @Override
    public int @Nullable [] few() {
        return FewItems.of(allowed);
    }

    @Override
    public boolean test(int item) {
        return (includeSeen || !seen.contains(item)) && allowed.test(item);
    }
}
