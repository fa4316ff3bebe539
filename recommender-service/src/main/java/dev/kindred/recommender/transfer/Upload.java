package dev.kindred.recommender.transfer;

import dev.kindred.recommender.transfer.table.BlockInput;
import dev.kindred.shared.Problem;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.IntConsumer;

/**
 * A request's body as a blocking stream for a worker thread. Only a window of pieces is asked for ahead of the reader,
 * so a fast client is held back by TCP rather than by the heap.
 */
public final class Upload extends BlockInput {
    private static final int WINDOW = 64;
    private static final Duration STALL = Duration.ofSeconds(60);
    private static final byte[] END = new byte[0];

    private final IntConsumer demand;

    /** Holds no more than was asked for, and the end. */
    private final BlockingQueue<byte[]> pieces = new LinkedBlockingQueue<>();

    private final CompletableFuture<Boolean> abandoned = new CompletableFuture<>();
    private ByteBuffer piece = ByteBuffer.allocate(0);
    private long taken;
    private boolean ended;
    private volatile boolean finished;

    /** @param demand asks the sender for this many more pieces; called on the reader's thread */
    public Upload(IntConsumer demand) {
        this.demand = demand;
    }

    public void offer(byte[] next) {
        pieces.add(next);
    }

    public void end() {
        pieces.add(END);
    }

    /** Runs the action, on any thread, if the client leaves before it is answered. */
    public void onAbandoned(Runnable action) {
        abandoned.thenRunAsync(action).exceptionally(failure -> null);
    }

    /** Call this last before a commit: a client that has left takes its import for failed. */
    public void requireClient() {
        if (abandoned.isDone()) {
            throw new Problem(400, "incomplete_body", "the connection ended before the import did; nothing was stored");
        }
    }

    /** The work is over, and the client may leave. */
    @Override
    public void close() {
        finished = true;
    }

    /** The client has left. */
    public void abandon() {
        if (!finished) {
            abandoned.complete(true);
            pieces.add(END);
        }
    }

    @Override
    protected int readBlock(byte[] into, int offset, int length) throws IOException {
        while (!piece.hasRemaining() && !ended) {
            piece = ByteBuffer.wrap(take());
        }
        int count = Math.min(length, piece.remaining());
        piece.get(into, offset, count);
        return count == 0 ? -1 : count;
    }

    @SuppressWarnings("ReferenceEquality") // An empty piece is not the end.
    private byte[] take() throws IOException {
        if (taken % (WINDOW / 2) == 0) {
            demand.accept(taken == 0 ? WINDOW : WINDOW / 2);
        }
        taken++;
        try {
            byte[] next = abandoned.isDone() ? END : pieces.poll(STALL.toSeconds(), TimeUnit.SECONDS);
            if (abandoned.isDone() || next == null) {
                throw new Interruption(next == null);
            }
            ended = next == END;
            return next;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    /** An IOException, so that no parser takes it for a fault of the file and tries another way. */
    static final class Interruption extends IOException {
        private final boolean stalled;

        Interruption(boolean stalled) {
            this.stalled = stalled;
        }

        Problem problem() {
            return stalled
                    ? new Problem(
                            408,
                            "request_timeout",
                            "nothing arrived for " + STALL.toSeconds() + " seconds; nothing was stored")
                    : new Problem(400, "incomplete_body", "the body was cut short; nothing was stored");
        }
    }
}
