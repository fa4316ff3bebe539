package dev.kindred.shared.async;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AsyncTest {
    @Test
    void aStepBeginsOnlyWhenTheOneBeforeHasSucceeded() {
        List<Promise<String>> begun = new ArrayList<>();
        Future<List<String>> all = InTurn.map(List.of(1, 2, 3), entry -> next(begun));

        assertThat(begun).hasSize(1);
        begun.get(0).complete("one");
        begun.get(1).fail("two");

        assertThat(begun).hasSize(2);
        assertThat(all.cause()).hasMessage("two");
    }

    @Test
    void aLongListKeepsItsOrderAndFitsTheStack() {
        List<Integer> entries = IntStream.range(0, 100_000).boxed().toList();

        assertThat(InTurn.map(entries, Future::succeededFuture).result()).isEqualTo(entries);
    }

    @Test
    void aSlowReadUndoesNeitherALaterReadNorAnUpdate() {
        List<Promise<String>> reads = new ArrayList<>();
        NewestRead<String> value = new NewestRead<>("first", () -> next(reads));
        IntStream.range(0, 3).forEach(read -> value.reload());

        reads.get(1).complete("later");
        reads.get(0).complete("slow");
        value.update(kept -> kept + ", updated");
        reads.get(2).complete("begun before the update");

        assertThat(value.get()).isEqualTo("later, updated");
    }

    @Test
    void aChoreLeavesOutTheTurnsThatItIsStillBusyFor() {
        Vertx vertx = Vertx.vertx();
        Promise<Void> slow = Promise.promise();
        Promise<Void> resumed = Promise.promise();
        AtomicInteger turns = new AtomicInteger();
        try {
            vertx.deployVerticle(context -> {
                        Recurring.every(vertx, Duration.ofMillis(1), () -> {
                            if (turns.incrementAndGet() > 1) {
                                resumed.tryComplete();
                            }
                            return slow.future();
                        });
                        // Timers of one event loop fire in order, so several turns are due before this one.
                        return vertx.timer(20);
                    })
                    .await();
            assertThat(turns).hasValue(1);

            slow.complete();
            resumed.future().await();
        } finally {
            vertx.close().await();
        }
    }

    private static Future<String> next(List<Promise<String>> promises) {
        Promise<String> promise = Promise.promise();
        promises.add(promise);
        return promise.future();
    }
}
