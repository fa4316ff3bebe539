package dev.kindred.recommender.engine.math;

import dev.kindred.shared.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs numbered tasks on a fixed number of threads. Tasks write to places of their own, so order cannot matter. */
public record Parallel(int threads) {
    /** Runs the task for each number below {@code count}. */
    public void forEach(int count, IntConsumer task) throws InterruptedException {
        forEachWith(count, () -> task);
    }

    /** Like {@link #forEach}, with a task made for each thread, which may therefore keep scratch space. */
    public void forEachWith(int count, Supplier<IntConsumer> tasks) throws InterruptedException {
        AtomicInteger next = new AtomicInteger();
        AtomicReference<Throwable> failure = new AtomicReference<>();
        List<Thread> workers = new ArrayList<>();
        for (int i = 0; i < Math.min(threads, count); i++) {
            Thread worker = new Thread(() -> drain(tasks.get(), next, count), "kindred-fit-" + i);
            worker.setDaemon(true);
            worker.setUncaughtExceptionHandler((thread, thrown) -> {
                failure.compareAndSet(null, thrown);
                next.set(count);
            });
            worker.start();
            workers.add(worker);
        }
        try {
            for (Thread worker : workers) {
                worker.join();
            }
        } finally {
            next.set(count);
        }
        rethrow(failure.get());
    }

    /** A value that is being worked out. */
    @Internal
    public interface Pending<T> {
        T await() throws InterruptedException;
    }

    /** Starts work that cannot be divided, so that it takes up the threads that the caller's own leaves idle. */
    @Internal
    public <T> Pending<T> ahead(Supplier<T> work) {
        if (threads == 1) {
            return work::get;
        }
        FutureTask<T> task = new FutureTask<>(work::get);
        Thread worker = new Thread(task, "kindred-fit-ahead");
        worker.setDaemon(true);
        worker.start();
        return () -> {
            try {
                return task.get();
            } catch (ExecutionException e) {
                rethrow(e.getCause());
                throw new IllegalStateException(e);
            }
        };
    }

    private static void drain(IntConsumer task, AtomicInteger next, int count) {
        for (int number = next.getAndIncrement(); number < count; number = next.getAndIncrement()) {
            task.accept(number);
        }
    }

    private static void rethrow(@Nullable Throwable failure) throws InterruptedException {
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
    }
}
