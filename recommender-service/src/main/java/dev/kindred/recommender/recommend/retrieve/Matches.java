package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterFields;
import dev.kindred.recommender.catalog.filter.FilterTimes;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.LiveCatalog;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one filter has said of each item under one model. Threads may race to fill an entry, but only with a true value. */
final class Matches {
    private static final int USES_BEFORE_COMPLETING = 50;
    private static final int MAX_UNREAD_EDITS = 2_000;

    /** Outcomes lie in pages, so that a filter which is asked of few items takes little memory to set up. */
    private static final int PAGE_BITS = 7;

    private static final int PAGE = 1 << PAGE_BITS;

    private final Filter filter;
    private final List<FieldPath> fields;
    private final int itemCount;
    private final @Nullable TimedMatches timed;
    private final AtomicInteger uses = new AtomicInteger();

    /** For an item that was read, one more than its serial then; negative if it fails. */
    private volatile int[][] outcomes;

    /** How many edits the catalogue had had when all items were asked about. */
    private volatile long completeAt = -MAX_UNREAD_EDITS;

    Matches(Filter filter, int itemCount) {
        this.filter = filter;
        this.fields = FieldPath.all(FilterFields.paths(filter));
        this.itemCount = itemCount;
        this.outcomes = new int[itemCount / PAGE + 1][];
        this.timed = FilterTimes.readsClock(filter) ? new TimedMatches(filter, fields, itemCount) : null;
    }

    /** Null unless the filter reads the clock. Then it answers instead of {@link #test}. */
    @Nullable
    TimedMatches timed() {
        return timed;
    }

    boolean test(int item, LiveCatalog catalog) {
        int[] page = pageOf(item);
        int version = catalog.serialOf(item) + 1;
        int outcome = page[item & (PAGE - 1)];
        if (Math.abs(outcome) != version) {
            // The card may be of a later edit than the serial, whose number is then never asked for again.
            outcome = filter.test(catalog.json(item).part(fields)) ? version : -version;
            page[item & (PAGE - 1)] = outcome;
        }
        return outcome > 0;
    }

    private int[] pageOf(int item) {
        int[][] pages = outcomes;
        int number = item >> PAGE_BITS;
        if (number >= pages.length) {
            pages = Arrays.copyOf(pages, 2 * number);
            outcomes = pages;
        }
        int[] page = pages[number];
        if (page == null) {
            page = new int[PAGE];
            pages[number] = page;
        }
        return page;
    }

    /** After enough uses, it asks about every item. */
    void countUse(LiveCatalog catalog, long now) {
        if (!isComplete(catalog) && uses.incrementAndGet() == USES_BEFORE_COMPLETING) {
            int edits = catalog.editCount();
            IntStream.concat(IntStream.range(0, itemCount), catalog.arrivalsByIndex())
                    .forEach(timed == null ? item -> test(item, catalog) : item -> timed.of(item, catalog, now));
            completeAt = edits;
            uses.set(0);
        }
    }

    boolean isComplete(LiveCatalog catalog) {
        return catalog.editCount() - completeAt < MAX_UNREAD_EDITS;
    }

    int weight() {
        return Filter.weigh(filter) + (1 + (timed == null ? Integer.BYTES : TimedMatches.BYTES_PER_ITEM)) * itemCount;
    }
}
