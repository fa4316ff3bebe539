package dev.kindred.recommender.model;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.TrainingData;
import java.util.Locale;

/** A build that is not begun, because running out of memory would end the server and the serving model with it. */
final class HeapTooSmall extends RuntimeException {
    private static final long SERVER_BYTES = 48 << 20;
    private static final double USABLE_SHARE = 0.9;
    /** What the advice adds for the caches, the next build's serving model and the collector. */
    private static final int ADVISED_FACTOR = 2;

    private HeapTooSmall(String message) {
        super(message);
    }

    /** @param servingChunks the size of the serving model, which is held as itself and in the shared map */
    static void check(Snapshot snapshot, int threads, int servingChunks) {
        TrainingData data = snapshot.training();
        Counts counts = new Counts(data.userCount(), data.itemCount(), data.interactionCount());
        long needed = SERVER_BYTES
                + 2L * servingChunks * Chunks.PAYLOAD_BYTES
                + snapshot.items().bytes()
                + Recommender.heapToFit(counts, data.traits(), threads);
        long heap = Runtime.getRuntime().maxMemory();
        if (needed > USABLE_SHARE * heap) {
            throw new HeapTooSmall(String.format(
                    Locale.ROOT,
                    "building a model of %,d items and %,d interactions needs about %,d MiB, and the heap has %,d MiB; start Kindred with JAVA_OPTS=-Xmx%dm",
                    counts.items(),
                    counts.interactions(),
                    needed >> 20,
                    heap >> 20,
                    ADVISED_FACTOR * (needed >> 20)));
        }
    }
}
