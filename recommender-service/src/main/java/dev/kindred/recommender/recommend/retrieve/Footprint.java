package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterFields;
import dev.kindred.recommender.catalog.filter.FilterTimes;
import dev.kindred.recommender.model.EditJournal;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.ObjectArraySet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * What of the catalogue a list was made from, so that an edit retires only the lists that it can change. Making a list
 * is deterministic: if no rule ever asked about an item, no edit of its attributes can give another list. The items that
 * were asked about are kept as hashed bits, where a collision retires a list needlessly and never keeps one wrongly.
 */
@Internal
public final class Footprint {

    private static final int BITS_LOG2 = 12;
    private static final int WORD_LOG2 = 6;

    /** @param narrow whether its items came from an index, so that the list may depend on one that it never asked about */
    private record Applied(Filter filter, boolean narrow) {
        boolean isChangedBy(EditJournal.Entry edit) {
            if (FilterFields.attributes(filter).noneMatch(edit.attributes()::contains)) {
                return false;
            }
            List<FieldPath> fields = FieldPath.all(FilterFields.paths(filter));
            // Another date may give the same answer now, but for less long.
            return FilterTimes.readsClock(filter)
                    || filter.test(edit.before().part(fields))
                            != filter.test(edit.after().part(fields));
        }
    }

    private final long modelVersion;
    private final long[] asked = new long[1 << (BITS_LOG2 - WORD_LOG2)];
    private final IntArrayList shown = new IntArrayList(0);
    private final List<Applied> filters = new ArrayList<>(0);

    /** The attributes that the filters read, those whose values count of any item asked about, and those that show. */
    private final Set<String> filtered = new ObjectArraySet<>();

    private final Set<String> counted = new ObjectArraySet<>();
    private final Set<String> displayed = new ObjectArraySet<>();
    private volatile long position;
    private long validUntil = Long.MAX_VALUE;

    /** @param position in the catalogue's journal, from before the list reads anything */
    public Footprint(long modelVersion, long position) {
        this.modelVersion = modelVersion;
        this.position = position;
    }

    public long modelVersion() {
        return modelVersion;
    }

    /** From this time on, in epoch milliseconds, the list may be another. */
    public void expireAt(long time) {
        validUntil = Math.min(validUntil, time);
    }

    /** {@link Long#MAX_VALUE} for a list that time alone does not change. */
    public long validUntil() {
        return validUntil;
    }

    void ask(int item) {
        asked[bit(item) >>> WORD_LOG2] |= 1L << bit(item);
    }

    void filterBy(Filter filter, boolean narrow) {
        filters.add(new Applied(filter, narrow));
        FilterFields.attributes(filter).forEach(filtered::add);
    }

    void countBy(String attribute) {
        counted.add(attribute);
    }

    /** These attributes of the items that are {@link #show}n are part of the answer. */
    public void display(Collection<String> attributes) {
        displayed.addAll(attributes);
    }

    void show(int item) {
        shown.add(item);
    }

    /** Whether making the list now would give the same, as far as the catalogue and the time go. */
    public boolean holdsIn(LiveCatalog catalog, long time) {
        EditJournal journal = catalog.journal();
        long now = journal.position();
        long checked = position;
        if (time >= validUntil
                || catalog.model().origin().version() != modelVersion
                || journal.changesRankingSince(checked)) {
            return false;
        }
        boolean readsAttributes = !filtered.isEmpty() || !counted.isEmpty() || !displayed.isEmpty();
        if (now == checked || !(readsAttributes || journal.changesOfferSince(checked))) {
            return true;
        }
        for (long number = checked + 1; number <= now; number++) {
            EditJournal.Entry edit = journal.entry(number);
            if (edit == null || isChangedBy(edit)) {
                return false;
            }
        }
        position = now;
        return true;
    }

    private boolean isChangedBy(EditJournal.Entry edit) {
        if (!displayed.isEmpty()
                && shown.contains(edit.item())
                && !Collections.disjoint(displayed, edit.attributes())) {
            return true;
        }
        boolean wasAsked = (asked[bit(edit.item()) >>> WORD_LOG2] & 1L << bit(edit.item())) != 0;
        if (wasAsked
                && (edit.changesOffer() || (!counted.isEmpty() && !Collections.disjoint(counted, edit.attributes())))) {
            return true;
        }
        for (Applied filter : filters) {
            if ((wasAsked || filter.narrow)
                    && !Collections.disjoint(filtered, edit.attributes())
                    && filter.isChangedBy(edit)) {
                return true;
            }
        }
        return false;
    }

    public int weight() {
        return 240 + asked.length * Long.BYTES + shown.size() * Integer.BYTES;
    }

    private static int bit(int item) {
        return HashCommon.mix(item) >>> (Integer.SIZE - BITS_LOG2);
    }
}
