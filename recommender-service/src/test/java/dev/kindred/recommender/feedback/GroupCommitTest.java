package dev.kindred.recommender.feedback;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.shared.database.Fault;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final List<List<String>> batches = new ArrayList<>();
    private final List<Promise<Void>> commits = new ArrayList<>();
    private final List<Promise<Void>> pauses = new ArrayList<>();
    private final GroupCommit<String> writer = new GroupCommit<>(this::write, 1, 100);

    private Future<Void> unhurried(List<String> entries) {
        return writer.addUnhurried(entries, () -> Future.<Void>future(pauses::add));
    }

    @Test
    void writesThatWaitTogetherShareOneCommitAndNoneCompletesBeforeIt() {
        Future<Void> first = writer.add(List.of("a"));
        Future<Void> second = writer.add(List.of("b", "c"));
        Future<Void> third = writer.add(List.of("d"));

        commits.get(0).complete();

        assertThat(batches).containsExactly(List.of("a"), List.of("b", "c", "d"));
        assertThat(List.of(first, second, third)).extracting(Future::isComplete).containsExactly(true, false, false);
    }

    @Test
    void aLoneSenderOfUnhurriedWritesNeverWaits() {
        unhurried(List.of("a"));
        commits.get(0).complete();
        unhurried(List.of("b"));

        assertThat(batches).containsExactly(List.of("a"), List.of("b"));
        assertThat(pauses).isEmpty();
    }

    @Test
    void unhurriedWritesOfABusyServerGatherUntilThePauseEndsAndHoldNoOtherUp() {
        writer.add(List.of("a"));
        Future<Void> first = unhurried(List.of("b"));
        commits.get(0).complete();
        unhurried(List.of("c"));
        writer.add(List.of("d"));
        commits.get(1).complete();

        pauses.get(0).complete();

        assertThat(batches).containsExactly(List.of("a"), List.of("d"), List.of("b", "c"));
        assertThat(first.isComplete()).isFalse();
        commits.get(2).complete();
        assertThat(first.succeeded()).isTrue();
    }

    @Test
    void gatheringGoesOnUntilItOnceFindsNoCompany() {
        writer.add(List.of("a"));
        unhurried(List.of("b"));
        unhurried(List.of("c"));
        commits.get(0).complete();
        pauses.get(0).complete();
        commits.get(1).complete();

        unhurried(List.of("d"));
        assertThat(batches).hasSize(2);
        pauses.get(1).fail("the timer was cancelled");
        commits.get(2).complete();
        unhurried(List.of("e"));

        assertThat(batches).containsExactly(List.of("a"), List.of("b", "c"), List.of("d"), List.of("e"));
    }

    @Test
    void aFullGatheringGoesAtOnceAndItsPauseEndsNoLaterOne() {
        writer.add(List.of("a"));
        unhurried(List.of("b"));
        commits.get(0).complete();
        unhurried(Collections.nCopies(199, "c"));
        commits.get(1).complete();
        unhurried(List.of("d"));

        pauses.get(0).complete();

        assertThat(batches).extracting(List::size).containsExactly(1, 200);
    }

    @Test
    void sixteenSendersWhoWaitForTheirAnswersAreNotHeldToThePause() {
        writer.add(List.of("a"));
        unhurried(List.of("b"));
        commits.get(0).complete();
        IntStream.range(0, 14).forEach(sender -> unhurried(List.of("c")));
        assertThat(batches).hasSize(1);

        unhurried(List.of("d"));

        assertThat(batches).extracting(List::size).containsExactly(1, 16);
    }

    @Test
    void aFailedCommitFailsItsOwnWritesOnly() {
        Future<Void> first = writer.add(List.of("a"));
        Future<Void> second = writer.add(List.of("b"));

        commits.get(0).fail("away");
        commits.get(1).complete();

        assertThat(first.failed()).isTrue();
        assertThat(second.succeeded()).isTrue();
    }

    @Test
    void aWriteThatBreaksASharedCommitFailsAloneAndTheOthersAreStoredOnceInOrder() {
        List<String> stored = new ArrayList<>();
        Promise<Void> gate = Promise.promise();
        GroupCommit<String> choosy = new GroupCommit<>(
                batch -> gate.future().map(open -> {
                    if (batch.contains("13") || batch.contains("40")) {
                        throw new IllegalStateException("refused");
                    }
                    stored.addAll(batch);
                    return null;
                }),
                1,
                100);
        List<String> all = IntStream.range(0, 64).mapToObj(Integer::toString).toList();
        List<Future<Void>> writes =
                all.stream().map(entry -> choosy.add(List.of(entry))).toList();

        gate.complete();

        assertThat(IntStream.range(0, 64).filter(i -> !writes.get(i).succeeded()))
                .containsExactly(13, 40);
        assertThat(writes.get(13).cause()).hasMessage("refused");
        assertThat(stored)
                .isEqualTo(all.stream().filter(entry -> !entry.matches("13|40")).toList());
    }

    @Test
    void aDatabaseThatIsAwayIsNotAskedAgainForEachWrite() {
        writer.add(List.of("a"));
        List<Future<Void>> sharing = List.of(writer.add(List.of("b")), writer.add(List.of("c")));

        commits.get(0).complete();
        commits.get(1).fail(Fault.SILENT.problem());

        assertThat(sharing).allMatch(Future::failed);
        assertThat(batches).hasSize(2);
    }

    @Test
    void smallCommitsGoOneAtATimeButPassALargeOne() {
        GroupCommit<String> twoLanes = new GroupCommit<>(this::write, 2, 5_000);
        twoLanes.add(Collections.nCopies(1_000, "bulk"));
        twoLanes.add(List.of("a"));
        twoLanes.add(List.of("b"));
        commits.get(0).complete();
        twoLanes.add(List.of("c"));
        assertThat(batches).extracting(List::size).containsExactly(1_000, 1);

        commits.get(1).complete();

        assertThat(batches.get(2)).containsExactly("b", "c");
    }

    private Future<Void> write(List<String> batch) {
        batches.add(batch);
        commits.add(Promise.promise());
        return commits.get(commits.size() - 1).future();
    }
}
