package dev.kindred.shared.startup;

import dev.kindred.shared.Problem;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** A few threads and a bounded queue, for work that must stay off the event loops. What does not fit gets a 503. */
public final class Workers implements AutoCloseable {
    private static final long STOP_SECONDS = 10;

    private final String work;
    private final ThreadPoolExecutor executor;

    /** @param work one word for what they do, for thread names and the refusal */
    public Workers(String work, int threads, int waiting) {
        this.work = work;
        AtomicInteger started = new AtomicInteger();
        BlockingQueue<Runnable> queue = waiting == 0 ? new SynchronousQueue<>() : new LinkedBlockingQueue<>(waiting);
        executor = new ThreadPoolExecutor(threads, threads, 0, TimeUnit.SECONDS, queue, task -> {
            Thread thread = new Thread(task, "kindred-" + work + "-" + started.incrementAndGet());
            thread.setDaemon(true);
            return thread;
        });
    }

    /** The result arrives on the caller's event loop, if it has one. */
    public <T> Future<T> run(Callable<T> task) {
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            executor.execute(() -> {
                try {
                    result.complete(task.call());
                } catch (Throwable failure) {
                    result.completeExceptionally(failure);
                }
            });
        } catch (RejectedExecutionException e) {
            return Future.failedFuture(
                    Problem.unavailable("overloaded", "too much " + work + " work is waiting; try again shortly"));
        }
        return onCallersContext(result);
    }

    /** A result that another thread makes, delivered on the caller's event loop, if it has one. */
    public static <T> Future<T> onCallersContext(CompletableFuture<T> result) {
        Context context = Vertx.currentContext();
        return context == null ? Future.fromCompletionStage(result) : Future.fromCompletionStage(result, context);
    }

    /** Interrupts what is running, and waits briefly for it to end. */
    @Override
    public void close() {
        executor.shutdownNow();
        try {
            executor.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
