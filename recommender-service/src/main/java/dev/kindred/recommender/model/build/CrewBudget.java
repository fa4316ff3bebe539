package dev.kindred.recommender.model.build;

import dev.kindred.recommender.catalog.CatalogSize;
import dev.kindred.recommender.engine.fit.ShardedSize;
import dev.kindred.recommender.model.HeapTooSmall;
import java.util.Locale;

/**
 * What builders may learn from: each must hold its share, and each recommender the model.
 *
 * @param heapBytes of the smallest builder
 * @param guestEvents these cannot be divided
 */
record CrewBudget(int builders, long heapBytes, int threads, long servingHeapBytes, long guestEvents) {
    private static final double ADVISED_FACTOR = 1.25;

    /** Parts are in 256ths, so that one build after another takes the same. */
    private static final int PARTS = 256;

    boolean fits(HeapBudget.Load load) {
        return builderHeap(load) <= heapBytes && servingHeap(load) <= servingHeapBytes;
    }

    /**
     * The whole if it fits, and otherwise the largest share of its events and items that does.
     *
     * @throws HeapTooSmall if the catalogue alone leaves no room
     */
    HeapBudget.Load allow(HeapBudget.Load whole) {
        for (int parts = PARTS; parts > 0; parts--) {
            HeapBudget.Load part =
                    whole.with((long) whole.events() * parts / PARTS, (long) whole.takenItems() * parts / PARTS);
            if (fits(part)) {
                return part;
            }
        }
        throw new HeapTooSmall(String.format(
                Locale.ROOT,
                "a model of %,d items and %,d events does not fit: %s",
                whole.counts().items(),
                whole.events(),
                advice(whole)));
    }

    /** What would hold all. */
    String advice(HeapBudget.Load whole) {
        String forBuilders = "start more builders, or each with JAVA_OPTS=-Xmx" + mebibytes(builderHeap(whole)) + "m";
        String forRecommenders = "start the recommenders with JAVA_OPTS=-Xmx" + mebibytes(servingHeap(whole)) + "m";
        if (servingHeap(whole) <= servingHeapBytes) {
            return forBuilders;
        }
        return builderHeap(whole) <= heapBytes ? forRecommenders : forRecommenders + ", and " + forBuilders;
    }

    /** For every member alike. */
    long advisedMebibytes(HeapBudget.Load whole) {
        return mebibytes(Math.max(builderHeap(whole), servingHeap(whole)));
    }

    private static long mebibytes(long needed) {
        return (long) (ADVISED_FACTOR * needed) >> 20;
    }

    /**
     * What to set aside for the leader's share while it learns from the sample. That can make the sample smaller, so as
     * far as the heap allows it is the same for any number of builders.
     */
    long heldByShard(HeapBudget.Load load) {
        long alone = sizeOf(load, 1).heldBytes();
        return Math.max(sizeOf(load, builders).heldBytes(), Math.min(alone, heapBytes / 4));
    }

    /** Whether each builder can hold a copy of the user-item matrix beside its share. */
    boolean hasRoomForMatrix(HeapBudget.Load load) {
        return heapFor(sizeOf(load, builders).peakBytesWithMatrix(threads)) <= heapBytes;
    }

    private long builderHeap(HeapBudget.Load load) {
        return heapFor(sizeOf(load, builders).peakBytes(threads));
    }

    private static long heapFor(long peakBytes) {
        return (long) ((CatalogSize.SERVER_BYTES + peakBytes) / HeapBudget.USABLE_SHARE);
    }

    private long servingHeap(HeapBudget.Load load) {
        return CatalogSize.heapToServe(sizeOf(load, builders).leastStoredBytes());
    }

    private ShardedSize sizeOf(HeapBudget.Load load, int members) {
        return new ShardedSize(
                load.counts(),
                load.takenItems(),
                load.traits(),
                load.catalogueBytes(),
                members,
                Math.min(guestEvents, load.events()));
    }
}
