package dev.kindred.recommender.engine.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.engine.source.Takings;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PairCountsTest {

    @Test
    void pairsThatShareAPlaceNeverGetEachOthersCount() {
        PairCounts pairs = new PairCounts();
        Random random = new Random(1);

        for (int asked = 0; asked < 100_000; asked++) {
            PairCounts.Kind kind = random.nextBoolean() ? PairCounts.Kind.FANS : PairCounts.Kind.ORDERS;
            int seed = random.nextInt(150);
            int item = random.nextInt(150);
            Takings.Count right = new Takings.Count(kind == PairCounts.Kind.FANS ? seed : -seed, item);

            assertThat(pairs.of(kind, new int[] {seed}, new int[] {item}, Long.MAX_VALUE, () -> right))
                    .isEqualTo(right);
        }
    }

    @Test
    void anItemThatJoinsAGroupIsCountedAgain() {
        PairCounts pairs = new PairCounts();
        int[] other = {9};
        Takings.Count alone = new Takings.Count(0, 3);
        Takings.Count withVariant = new Takings.Count(0, 8);
        pairs.of(PairCounts.Kind.FANS, new int[] {1}, other, Long.MAX_VALUE, () -> alone);

        assertThat(pairs.of(PairCounts.Kind.FANS, new int[] {1}, other, Long.MAX_VALUE, () -> withVariant))
                .isEqualTo(alone);
        assertThat(pairs.of(PairCounts.Kind.FANS, new int[] {1, 2}, other, Long.MAX_VALUE, () -> withVariant))
                .isEqualTo(withVariant);
    }
}
