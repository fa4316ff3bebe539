package dev.kindred.recommender.catalog;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Recommender;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import java.util.EnumSet;
import java.util.Locale;

/**
 * What holding the catalogue asks of the heap. Every instance keeps each written item in memory until a model has it,
 * so a write that does not fit must be refused before its commit: afterwards it would end every start too.
 *
 * @param modelBytes the stored model's size
 */
@Internal
public record CatalogSize(long items, long bytes, long modelBytes) {
    /** Selects the three components. */
    public static final String QUERY = """
            SELECT count(*), coalesce(sum(content_bytes + octet_length(item_id)), 0)::bigint,
                   (SELECT coalesce(max(chunks), 0)::bigint << 20 FROM models)
            FROM items WHERE NOT deleted
            """;

    /** What a server holds with no data. */
    public static final long SERVER_BYTES = 48 << 20;

    /** An edited item's objects and field names, beside its content. */
    private static final long ITEM_BYTES = 450;

    /** The rest is for the per-user cache, requests and the collector. */
    private static final double USABLE_SHARE = 0.65;

    private static final double SHAREABLE_SHARE = 0.1;

    /** Of the heap, for each of the two models that it holds while one replaces the other. */
    private static final double MODEL_SHARE = 0.4;

    /** A model in the heap has indexes that its stored form leaves out. */
    private static final double SERVING_FACTOR = 1.4;

    /** The heap that so many edited items take. Their content passes through once more while it is read. */
    public static long heapOf(long items, long bytes) {
        return ITEM_BYTES * items + 2 * bytes;
    }

    /** Whether a model of this stored size is small enough to be held a second time, in the shared map. */
    public static boolean isShareable(long modelBytes) {
        return isShareable(modelBytes, Runtime.getRuntime().maxMemory());
    }

    private static boolean isShareable(long modelBytes, long heapBytes) {
        return modelBytes <= SHAREABLE_SHARE * heapBytes;
    }

    /** What a model of this stored size takes while it serves. */
    public static long heapOfModel(long modelBytes) {
        return heapOfModel(modelBytes, Runtime.getRuntime().maxMemory());
    }

    /** The same on an instance with this heap. */
    public static long heapOfModel(long modelBytes, long heapBytes) {
        return (long) (SERVING_FACTOR * modelBytes) + (isShareable(modelBytes, heapBytes) ? modelBytes : 0);
    }

    /** The stored size of a model that this heap can serve, and still load the next beside it. */
    public static long storedRoomIn(long heapBytes) {
        return (long) ((heapBytes - SERVER_BYTES) * MODEL_SHARE / SERVING_FACTOR);
    }

    /** The reverse. */
    public static long heapToServe(long modelBytes) {
        return SERVER_BYTES + (long) (modelBytes * SERVING_FACTOR / MODEL_SHARE);
    }

    private long heap() {
        return SERVER_BYTES + heapOfModel(modelBytes) + heapOf(items, bytes);
    }

    public boolean fits() {
        return heap() <= USABLE_SHARE * Runtime.getRuntime().maxMemory();
    }

    public boolean exceeds(CatalogSize other) {
        return heap() > other.heap();
    }

    public Problem refusal() {
        return new Problem(413, "heap_too_small", shortfall() + "; nothing was stored");
    }

    public String shortfall() {
        long toBuild = Recommender.heapToFit(
                new Counts(0, (int) items, 0),
                0,
                EnumSet.allOf(Trait.class),
                Runtime.getRuntime().availableProcessors());
        return String.format(
                Locale.ROOT,
                "a catalogue of %,d items does not fit in the heap of %,d MiB: start Kindred with JAVA_OPTS=-Xmx%dm to hold it, or -Xmx%dm to build its model too",
                items,
                Runtime.getRuntime().maxMemory() >> 20,
                2 * (heap() >> 20),
                2 * ((heap() + 2 * bytes + toBuild) >> 20));
    }
}
