package dev.kindred.recommender.model;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.shared.Internal;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The latest edits of a catalogue, numbered from 1, so that a cached list can tell whether one of them concerns it. One
 * thread writes while any number read.
 */
@Internal
public final class EditJournal {

    /** A list that reads attributes, and is older than so many edits, counts as outdated. */
    private static final int KEPT = 2_048;

    /**
     * An edit that changes no score: a new price, say, or an item that is hidden or shown again.
     *
     * @param attributes those whose value has changed
     */
    public record Entry(
            long number, int item, boolean changesOffer, Set<String> attributes, ItemJson before, ItemJson after) {}

    private final AtomicReferenceArray<@Nullable Entry> entries = new AtomicReferenceArray<>(KEPT);
    private long written;
    private volatile long lastRanking;
    private volatile long lastOffer;
    private volatile long published;
    private boolean rankingChanged;

    /** The number of the last edit that shows in full. Ask before reading the catalogue. */
    public long position() {
        return published;
    }

    /** Whether an edit after this position may have changed any score. */
    public boolean changesRankingSince(long position) {
        return lastRanking > position;
    }

    public boolean changesOfferSince(long position) {
        return lastOffer > position;
    }

    /** Null if it is no longer kept. */
    public @Nullable Entry entry(long number) {
        Entry entry = entries.get((int) (number % KEPT));
        return entry != null && entry.number() == number ? entry : null;
    }

    void noteRankingEdit() {
        rankingChanged = true;
    }

    void noteEdit(int index, Item was, ItemJson before, Item item, ItemJson after) {
        Set<String> changed = Stream.concat(
                        was.attributes().propertyStream(), item.attributes().propertyStream())
                .map(Map.Entry::getKey)
                .filter(name -> !was.attributes()
                        .path(name)
                        .toString()
                        .equals(item.attributes().path(name).toString()))
                .collect(Collectors.toUnmodifiableSet());
        boolean changesOffer = was.hidden() != item.hidden();
        if (changesOffer || !changed.isEmpty()) {
            written++;
            entries.set((int) (written % KEPT), new Entry(written, index, changesOffer, changed, before, after));
            if (changesOffer) {
                lastOffer = written;
            }
        }
    }

    /** Call it once the engine has read the edits too. */
    void publish() {
        if (rankingChanged) {
            rankingChanged = false;
            written++;
            lastRanking = written;
        }
        published = written;
    }
}
