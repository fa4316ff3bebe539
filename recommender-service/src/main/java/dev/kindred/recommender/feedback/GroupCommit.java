package dev.kindred.recommender.feedback;

import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.AsyncResult;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/**
 * Joins writes that wait at the same time into one, so that they share a round trip, a commit and a flush of the log.
 * A write that finds no other under way goes at once, unless it is {@linkplain #addUnhurried unhurried}. Small
 * commits go one at a time, since two would each be half as full and cost nearly twice as much. The further lanes keep a
 * large one from holding them up. The caller bounds the queue.
 *
 * <p>A commit that fails is tried again in halves, until the writes that cause the failure stand alone. So a write fails
 * only itself. A {@link Problem} says that the database is away or busy, which no half would escape, and fails them all.
 */
@Internal
public final class GroupCommit<T> {
    private static final int SMALL = 200;
    /** More writes would hardly make a commit cheaper for each, and senders who wait for their answers may have no more. */
    private static final int ENOUGH_COMPANY = 16;

    private record Waiting<T>(List<T> entries, int size, CompletableFuture<Void> stored) {
        void answer(AsyncResult<Void> outcome) {
            if (outcome.succeeded()) {
                stored.complete(null);
            } else {
                stored.completeExceptionally(outcome.cause());
            }
        }
    }

    private final Function<List<T>, Future<Void>> write;
    private final int maxBatch;
    private final ToIntFunction<T> weight;

    private final Deque<Waiting<T>> queue = new ArrayDeque<>();

    private final List<Waiting<T>> gathered = new ArrayList<>();
    private final int lanes;
    private boolean lastGatheredMany;
    private int freeLanes;
    private int waitingEntries;
    private int smallCommits;

    /** @param write stores all entries or none */
    public GroupCommit(Function<List<T>, Future<Void>> write, int lanes, int maxBatch) {
        this(write, lanes, maxBatch, entry -> 1);
    }

    /** @param weight how many entries one counts for */
    GroupCommit(Function<List<T>, Future<Void>> write, int lanes, int maxBatch, ToIntFunction<T> weight) {
        this.weight = weight;
        this.write = write;
        this.lanes = lanes;
        this.freeLanes = lanes;
        this.maxBatch = maxBatch;
    }

    /** The entries are never split between commits. */
    public Future<Void> add(List<T> entries) {
        Waiting<T> waiting = waiting(entries);
        Future<Void> stored = Workers.onCallersContext(waiting.stored());
        enqueue(waiting);
        commitNext();
        return stored;
    }

    /**
     * For a write whose answer may come a little later. Most of a small commit's cost is the same for any size, so on a busy server
     * such writes gather until the pause ends, or until they are many. A lone sender is not kept waiting.
     */
    public Future<Void> addUnhurried(List<T> entries, Supplier<Future<?>> pause) {
        Waiting<T> waiting = waiting(entries);
        Future<Void> stored = Workers.onCallersContext(waiting.stored());
        if (gather(waiting)) {
            pause.get().onComplete(over -> {
                endGathering(waiting);
                commitNext();
            });
        }
        commitNext();
        return stored;
    }

    private Waiting<T> waiting(List<T> entries) {
        int size = 0;
        for (T entry : entries) {
            size += weight.applyAsInt(entry);
        }
        return new Waiting<>(entries, size, new CompletableFuture<>());
    }

    /** Says whether this write has begun a gathering. */
    private synchronized boolean gather(Waiting<T> waiting) {
        if (gathered.isEmpty() && freeLanes == lanes && !lastGatheredMany) {
            enqueue(waiting);
            return false;
        }
        gathered.add(waiting);
        if (gathered.size() == ENOUGH_COMPANY
                || gathered.stream().mapToInt(Waiting::size).sum() >= SMALL) {
            endGathering(gathered.get(0));
        }
        return gathered.size() == 1;
    }

    /** Does nothing if the gathering that this write began has ended. */
    @SuppressWarnings("ReferenceEquality") // Two writes may hold equal entries.
    private synchronized void endGathering(Waiting<T> first) {
        if (!gathered.isEmpty() && gathered.get(0) == first) {
            lastGatheredMany = gathered.size() > 1;
            gathered.forEach(this::enqueue);
            gathered.clear();
        }
    }

    private synchronized void enqueue(Waiting<T> waiting) {
        queue.add(waiting);
        waitingEntries += waiting.size();
    }

    private void commitNext() {
        List<Waiting<T>> batch = takeBatch();
        if (batch.isEmpty()) {
            return;
        }
        int entries = batch.stream().mapToInt(Waiting::size).sum();
        List<Runnable> answers = new ArrayList<>();
        commit(batch, answers).onComplete(done -> {
            freeLane(entries);
            commitNext();
            answers.forEach(Runnable::run);
        });
    }

    /** Never fails. The answers are kept for later, so that the next commit is under way while they are sent. */
    private Future<Void> commit(List<Waiting<T>> batch, List<Runnable> answers) {
        List<T> entries = new ArrayList<>();
        batch.forEach(waiting -> entries.addAll(waiting.entries()));
        return Future.succeededFuture(entries).compose(write).transform(outcome -> {
            if (outcome.succeeded() || outcome.cause() instanceof Problem || batch.size() == 1) {
                answers.add(() -> batch.forEach(waiting -> waiting.answer(outcome)));
                return Future.succeededFuture();
            }
            int half = batch.size() / 2;
            return commit(batch.subList(0, half), answers)
                    .compose(first -> commit(batch.subList(half, batch.size()), answers));
        });
    }

    private synchronized List<Waiting<T>> takeBatch() {
        if (freeLanes == 0 || queue.isEmpty() || (smallCommits > 0 && waitingEntries < SMALL)) {
            return List.of();
        }
        freeLanes--;
        List<Waiting<T>> batch = new ArrayList<>();
        int entries = 0;
        while (!queue.isEmpty() && entries < maxBatch) {
            Waiting<T> next = queue.remove();
            batch.add(next);
            entries += next.size();
        }
        waitingEntries -= entries;
        smallCommits += entries < SMALL ? 1 : 0;
        return batch;
    }

    private synchronized void freeLane(int entries) {
        smallCommits -= entries < SMALL ? 1 : 0;
        freeLanes++;
    }
}
