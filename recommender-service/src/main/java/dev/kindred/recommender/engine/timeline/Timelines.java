package dev.kindred.recommender.engine.timeline;

import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Every user's {@link Timeline} in one set of arrays, and after them that of the guests, whose orders are only baskets. */
@Internal
public final class Timelines {
    private final Timeline all;
    private final int[] starts;
    private final int[] ends;

    private Timelines(Timeline all, int[] starts, int[] ends) {
        this.all = all;
        this.starts = starts;
        this.ends = ends;
    }

    /** The users and the guests. */
    public int rowCount() {
        return starts.length;
    }

    public int userCount() {
        return starts.length - 1;
    }

    /** The events of all rows. */
    public long size() {
        return IntStream.range(0, rowCount())
                .mapToLong(row -> ends[row] - starts[row])
                .sum();
    }

    public Timeline row(int row) {
        return all.window(starts[row], ends[row]);
    }

    /** What happened before this minute. It shares these arrays. */
    public Timelines before(int minute) {
        return new Timelines(
                all,
                IntStream.range(0, rowCount())
                        .map(row -> row(row).before(minute).from())
                        .toArray(),
                ends);
    }

    /** The minute of every dated event that shows interest, in ascending order. */
    public int[] sortedMinutes() {
        IntArrayList minutes = new IntArrayList();
        for (int row = 0; row < userCount(); row++) {
            for (int entry = starts[row]; entry < ends[row]; entry++) {
                if (all.opinions()[entry] > 0 && all.minutes()[entry] != Timeline.UNDATED) {
                    minutes.add(all.minutes()[entry]);
                }
            }
        }
        int[] sorted = minutes.toIntArray();
        Arrays.sort(sorted);
        return sorted;
    }

    /** Takes the users in order, and last the guests. */
    public static final class Builder {
        private static final int BOUNDARIES = Timeline.NEW_VISIT | Timeline.NEW_STEP | Timeline.NEW_INSTANT;

        private final IntArrayList items = new IntArrayList();
        private final IntArrayList minutes = new IntArrayList();
        private final IntArrayList ends = new IntArrayList();
        private byte[] opinions = {};
        private byte[] flags = {};
        private byte[] amounts = {};

        /** Adds a row of the entries whose item passes. */
        public void add(Timeline timeline, IntPredicate keeps) {
            addRenumbered(timeline, item -> keeps.test(item) ? item : -1);
        }

        /** Adds a row whose items take new indexes, without the entries of those whose new index is negative. */
        public void addRenumbered(Timeline timeline, IntUnaryOperator indexNow) {
            opinions = ByteArrays.grow(opinions, items.size() + timeline.size());
            flags = ByteArrays.grow(flags, opinions.length);
            amounts = ByteArrays.grow(amounts, opinions.length);
            int passedOver = 0;
            for (int entry = timeline.from(); entry < timeline.to(); entry++) {
                int item = indexNow.applyAsInt(timeline.items()[entry]);
                if (item < 0) {
                    passedOver |= timeline.flags()[entry] & BOUNDARIES;
                    continue;
                }
                opinions[items.size()] = timeline.opinions()[entry];
                flags[items.size()] = (byte) (timeline.flags()[entry] | passedOver);
                amounts[items.size()] = timeline.amounts()[entry];
                minutes.add(timeline.minutes()[entry]);
                items.add(item);
                passedOver = 0;
            }
            ends.add(items.size());
        }

        public Timelines build() {
            Timeline all = new Timeline(
                    items.toIntArray(),
                    minutes.toIntArray(),
                    Arrays.copyOf(opinions, items.size()),
                    Arrays.copyOf(flags, items.size()),
                    Arrays.copyOf(amounts, items.size()),
                    0,
                    items.size());
            int[] starts = IntStream.range(0, ends.size())
                    .map(row -> row == 0 ? 0 : ends.getInt(row - 1))
                    .toArray();
            return new Timelines(all, starts, ends.toIntArray());
        }
    }
}
