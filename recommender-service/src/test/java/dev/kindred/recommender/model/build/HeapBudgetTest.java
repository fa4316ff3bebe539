package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Trait;
import java.util.Set;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class HeapBudgetTest {
    private static final long HEAP = 4L << 30;

    private static HeapBudget.Load load(int items, int events) {
        return new HeapBudget.Load(new Counts(1_000_000, items, events), items, Set.of(Trait.ORDER), 100L * items);
    }

    @Property(seed = "1", tries = 200)
    void aPartFitsAndDoesNotShrinkOnceAModelOfItsSizeServes(
            @ForAll @IntRange(min = 1, max = 1_000_000) int items, @ForAll @IntRange(min = 1) int events) {
        HeapBudget first = new HeapBudget(HEAP, 2, 0);
        Assume.that(!first.fits(load(items, events)));
        HeapBudget.Load part = first.allow(load(items, events));
        HeapBudget serving = new HeapBudget(HEAP, 2, 700 << 20);

        assertThat(serving.fits(part)).isTrue();
        assertThat(serving.allow(load(items, events))).isEqualTo(part);
        assertThat(part.events()).isBetween(Math.min(events, 8_000_000), events);
        assertThat(part.takenItems()).isBetween(Math.min(items, 50_000), items);
    }

    @Example
    void itemsWithoutFeedbackCostLittleButTooManyLeaveNoRoom() {
        assertThat(new HeapBudget(1L << 30, 2, 0).fits(load(400_000, 0).with(5_000, 1_000)))
                .isTrue();
        assertThatThrownBy(() -> new HeapBudget(HEAP, 2, 0).allow(load(3_000_000, 1)))
                .hasMessageContainingAll("3,000,000 items", "-Xmx");
    }
}
