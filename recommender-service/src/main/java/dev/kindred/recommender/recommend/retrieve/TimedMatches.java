package dev.kindred.recommender.recommend.retrieve;

import dev.kindred.recommender.catalog.Item;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterTimes;
import dev.kindred.recommender.model.FieldPath;
import dev.kindred.recommender.model.LiveCatalog;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a filter that reads the clock has said of each item, and until when that holds. So the passing of time costs one
 * reading of each item that it moves across a bound, and retires only the lists that asked about such an item.
 */
final class TimedMatches {
    /** For each item, an answer of its own and the reference to it. */
    static final int BYTES_PER_ITEM = 36;

    /** Requests overtake each other by less. A clock that goes back by more was set back. */
    private static final long OVERTAKING_MILLIS = 2_000;

    /** @param serial of the item's edit that was read */
    record Answer(boolean passes, int serial, long from, long until) {}

    private final Filter filter;
    private final List<FieldPath> fields;
    private volatile @Nullable Answer[] answers;

    TimedMatches(Filter filter, List<FieldPath> fields, int items) {
        this.filter = filter;
        this.fields = fields;
        this.answers = new Answer[items];
    }

    /** Threads may race to fill an entry, but each entry says for what it is true. */
    Answer of(int item, LiveCatalog catalog, long now) {
        @Nullable Answer[] known = answers;
        if (item >= known.length) {
            known = Arrays.copyOf(known, item + 1_024);
            answers = known;
        }
        int serial = catalog.serialOf(item);
        Answer answer = known[item];
        if (answer == null
                || answer.serial() != serial
                || now >= answer.until()
                || now < answer.from() - OVERTAKING_MILLIS) {
            Item read = catalog.json(item).part(fields);
            answer = new Answer(
                    FilterTimes.at(filter, now).test(read), serial, now, FilterTimes.nextChange(filter, read, now));
            known[item] = answer;
        }
        return answer;
    }
}
