package dev.kindred.recommender.engine.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ParallelTest {
    @Test
    void workAheadTakesAnotherThreadOnlyIfThereIsOne() throws InterruptedException {
        assertThat(new Parallel(1).ahead(Thread::currentThread).await()).isSameAs(Thread.currentThread());
        assertThat(new Parallel(2).ahead(Thread::currentThread).await()).isNotSameAs(Thread.currentThread());
    }

    @Test
    void aFailureOfWorkAheadReachesTheCallerAsItIs() {
        OutOfMemoryError failure = new OutOfMemoryError();

        Parallel.Pending<String> pending = new Parallel(2).ahead(() -> {
            throw failure;
        });

        assertThatThrownBy(pending::await).isSameAs(failure);
    }
}
