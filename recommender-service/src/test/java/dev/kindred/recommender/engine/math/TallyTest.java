package dev.kindred.recommender.engine.math;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TallyTest {
    @Test
    void anIndexWhoseSumCancelsOutIsStillListedOnce() {
        Tally tally = new Tally().reset(2);

        for (float amount : new float[] {-1, 1, 0, -2, 5}) {
            tally.add(1, amount);
        }

        assertThat(tally.size()).isEqualTo(1);
        assertThat(tally.get(1)).isEqualTo(3);
        assertThat(tally.reset(2).touched(1)).isFalse();
    }
}
