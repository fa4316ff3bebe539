package dev.kindred.recommender.model.build;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.recommender.model.HeapTooSmall;
import java.util.Set;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CrewBudgetTest {
    private static final long GIB = 1L << 30;
    private static final HeapBudget.Load LARGE_SHOP = load(30_000_000, 500_000);

    private static HeapBudget.Load load(int events, int items) {
        return new HeapBudget.Load(new Counts(events / 30, items, events), items, Set.of(Trait.ORDER), 140L * items);
    }

    private static CrewBudget crew(int builders, long heap, long servingHeap) {
        return new CrewBudget(builders, heap, 2, servingHeap, 0);
    }

    @Example
    void moreBuildersHoldMoreButNotMoreGuestsOrders() {
        assertThat(crew(3, 4 * GIB, 4 * GIB).allow(LARGE_SHOP)).isEqualTo(LARGE_SHOP);
        assertThat(crew(2, 4 * GIB, 4 * GIB).allow(LARGE_SHOP)).isEqualTo(LARGE_SHOP);
        assertThat(crew(1, 2 * GIB, 4 * GIB).allow(LARGE_SHOP).events())
                .isLessThan(crew(2, 2 * GIB, 4 * GIB).allow(LARGE_SHOP).events());
        assertThat(crew(8, 2 * GIB, 4 * GIB).fits(LARGE_SHOP)).isTrue();
        assertThat(new CrewBudget(8, 2 * GIB, 2, 4 * GIB, 29_000_000).fits(LARGE_SHOP))
                .isFalse();
    }

    @Example
    void aCopyOfTheMatrixTakesOnlyHeapThatIsToSpare() {
        assertThat(crew(3, 4 * GIB, 4 * GIB).hasRoomForMatrix(LARGE_SHOP)).isTrue();
        assertThat(crew(8, 5 * GIB / 4, 4 * GIB).fits(LARGE_SHOP)).isTrue();
        assertThat(crew(8, 5 * GIB / 4, 4 * GIB).hasRoomForMatrix(LARGE_SHOP)).isFalse();
    }

    @Example
    void theAdviceNamesWhoeverIsTooSmall() {
        assertThat(crew(9, 8 * GIB, 2 * GIB).allow(LARGE_SHOP).events()).isLessThan(LARGE_SHOP.events());
        assertThat(crew(9, 8 * GIB, 2 * GIB).advice(LARGE_SHOP))
                .contains("recommenders")
                .doesNotContain("builders");
        assertThatThrownBy(() -> crew(3, GIB / 4, 4 * GIB).allow(LARGE_SHOP))
                .isInstanceOf(HeapTooSmall.class)
                .hasMessageContainingAll("500,000 items", "more builders", "-Xmx")
                .hasMessageNotContaining("recommenders");
    }

    @Example
    void theSampleOfASmallHeapIsTheSameForAnyNumberOfBuilders() {
        HeapBudget.Load shop = load(800_000, 40_000);

        assertThat(crew(3, GIB / 3, GIB).heldByShard(shop))
                .isPositive()
                .isEqualTo(crew(1, GIB / 3, GIB).heldByShard(shop));
    }

    @Example
    void aSampleShrinksSoThatARankerFits() {
        HeapBudget heap = new HeapBudget(GIB, 2, GIB / 5);
        HeapBudget.Load size = UserSample.sizeFor(LARGE_SHOP, heap);

        assertThat(heap.besideRanker(size).fits(size)).isTrue();
        assertThat(size.events()).isBetween(500_000, 1_500_000);
    }

    @Property(seed = "1", tries = 40)
    void theAdvisedHeapHoldsAllAndTheSampleFitsAnyBuilder(
            @ForAll @IntRange(min = 1) int events,
            @ForAll @IntRange(min = 1, max = 5_000_000) int items,
            @ForAll @IntRange(min = 1, max = 20) int builders) {
        HeapBudget.Load whole = load(events, items);
        long advised = crew(builders, GIB, GIB).advisedMebibytes(whole) << 20;
        HeapBudget small = new HeapBudget(GIB / 4, 2, 0);

        assertThat(crew(builders, advised, advised).allow(whole)).isEqualTo(whole);
        assertThat(small.fits(UserSample.sizeFor(whole, small))).isTrue();
        assertThat(UserSample.sizeFor(whole, new HeapBudget(advised + 2 * GIB, 2, 0))
                        .events())
                .isBetween(Math.min(events, 500_000), Math.max(500_000, events / 16));
    }
}
