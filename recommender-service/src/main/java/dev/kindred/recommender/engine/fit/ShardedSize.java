package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Trait;
import dev.kindred.shared.Internal;
import java.util.Set;

/**
 * Estimates a {@link ShardedFit} before anything is loaded.
 *
 * @param counts with every event as an interaction
 * @param catalogueBytes the items as JSON
 * @param guestEvents these all lie with one member
 */
@Internal
public record ShardedSize(
        Counts counts, int takenItems, Set<Trait> traits, long catalogueBytes, int members, long guestEvents) {
    private static final long FIXED_BYTES = 32L << 20;

    /** Ranges are of about the same size, and the basis is dealt in sixteenths. */
    private static final double UNEVEN = 1.15;

    // What every member holds, however many there are.
    private static final long USER_BYTES = 60;
    private static final long ITEM_BYTES = 300;
    private static final long THREAD_ROW_BYTES = 28;
    private static final long THREAD_PANEL_ITEM_BYTES = 280;
    private static final int MOST_PANELS = 16;
    private static final long THREAD_BLOCK_BYTES = 48L << 20;

    /** Of the whole matrix: as it is fetched, shuffled and transposed. */
    private static final int REGRESSION_COPIES = 3;

    // What the members share out. Times bring the graphs of visits and of the sequence.
    private static final long HELD_EVENT_BYTES = 22;
    private static final long LINKS_EVENT_BYTES = 32;
    private static final long ORDER_EVENT_BYTES = 16;
    private static final long BASIS_ITEM_BYTES = 2_100;
    private static final long LINKS_ITEM_BYTES = 2_800;
    private static final long ORDER_ITEM_BYTES = 2_400;

    // What the leader holds for the catalogue.
    private static final long TEXT_ITEM_BYTES = 1_000;
    private static final long CONTENT_ITEM_BYTES = 2_000;

    // As stored.
    private static final long STORED_ITEM_BYTES = 200;
    private static final long STORED_TERMS_BYTES = 400;
    private static final long STORED_CONTENT_BYTES = 400;
    private static final long STORED_EMBEDDING_BYTES = 256;
    private static final long STORED_EVENT_BYTES = 7;
    private static final long STORED_TAKING_BYTES = 11;
    private static final int GRAPHS_OF_ORDER = 4;

    /** By each member from the start, before it learns anything. */
    public long heldBytes() {
        return HELD_EVENT_BYTES * ownEvents() + USER_BYTES * counts.users() / 2;
    }

    /** The most that any member holds at once. */
    public long peakBytes(int threads) {
        return peakBytes(threads, 0, threads * Math.min(THREAD_BLOCK_BYTES, LINKS_EVENT_BYTES * counts.interactions()));
    }

    /** The same if each holds a copy of the whole matrix in place of its threads' blocks. */
    public long peakBytesWithMatrix(int threads) {
        long copy = Integer.BYTES * ((long) counts.interactions() + counts.users());
        return peakBytes(threads, copy, REGRESSION_COPIES * copy);
    }

    private long peakBytes(int threads, long fetchedForLatent, long fetchedForLinks) {
        long ownItems = members == 1 ? takenItems : (long) (UNEVEN * takenItems / members);
        long latent = HELD_EVENT_BYTES * ownEvents()
                + BASIS_ITEM_BYTES * ownItems
                + fetchedForLatent
                + THREAD_PANEL_ITEM_BYTES * Math.min(threads, Math.max(1, MOST_PANELS / members + 1)) * takenItems;
        long links = (LINKS_EVENT_BYTES + with(Trait.ORDER, ORDER_EVENT_BYTES)) * ownEvents()
                + (LINKS_ITEM_BYTES + with(Trait.ORDER, ORDER_ITEM_BYTES)) * ownItems
                + fetchedForLinks
                + THREAD_ROW_BYTES * threads * ((long) counts.users() + counts.items());
        long catalogue = HELD_EVENT_BYTES * ownEvents()
                + 3 * catalogueBytes
                + (TEXT_ITEM_BYTES + with(Trait.CONTENT, CONTENT_ITEM_BYTES)) * counts.items();
        return FIXED_BYTES
                + USER_BYTES * counts.users()
                + ITEM_BYTES * counts.items()
                + Math.max(catalogue, Math.max(latent, links));
    }

    /** With the shortest lists of links. */
    public long leastStoredBytes() {
        long items = counts.items();
        return catalogueBytes
                + Math.min(catalogueBytes, STORED_TERMS_BYTES * items)
                + (STORED_ITEM_BYTES + with(Trait.CONTENT, STORED_CONTENT_BYTES)) * items
                + STORED_EMBEDDING_BYTES * Math.min(items, 2L * takenItems)
                + (STORED_EVENT_BYTES + with(Trait.ORDER, STORED_TAKING_BYTES)) * counts.interactions()
                + (1 + with(Trait.ORDER, GRAPHS_OF_ORDER)) * LinkRoom.LEAST_LINKS * LinkRoom.LINK_BYTES * takenItems;
    }

    private long ownEvents() {
        return guestEvents + (counts.interactions() - guestEvents) / members;
    }

    private long with(Trait trait, long amount) {
        return traits.contains(trait) ? amount : 0;
    }
}
