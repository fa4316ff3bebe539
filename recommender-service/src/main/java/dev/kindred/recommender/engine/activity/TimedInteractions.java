package dev.kindred.recommender.engine.activity;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.recommender.engine.timeline.ItemOpinions;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Users' interest in items, each at a time: what {@link Activity} counts. */
@Internal
public final class TimedInteractions {
    static final Form<TimedInteractions> FORM = new Form<>(TimedInteractions::writeTo, TimedInteractions::readFrom);

    private static final int PIECE = 1 << 19;

    private final LongArrayList byTime = new LongArrayList();
    private final Long2IntOpenHashMap activeAt = new Long2IntOpenHashMap();

    /** One for each user and item, at the latest time. Guests are many people, so each of their lines counts. */
    public static TimedInteractions of(Timelines timelines) {
        return of(timelines, row -> row == timelines.userCount());
    }

    /** Those of each user's first visit. Nobody knows whether a guest is new. */
    public static TimedInteractions ofFirstVisits(Timelines timelines) {
        TimedInteractions interactions = new TimedInteractions();
        for (int user = 0; user < timelines.userCount(); user++) {
            Timeline timeline = timelines.row(user);
            int first = timeline.to() - 1;
            while (first > timeline.from() && !timeline.opensVisit(first)) {
                first--;
            }
            if (timeline.size() > 0 && timeline.minutes()[first] != Timeline.UNDATED) {
                ItemOpinions opinions = new ItemOpinions(timeline.window(first, timeline.to()));
                for (int position = 0; position < opinions.size(); position++) {
                    if (opinions.opinion(position) > 0) {
                        interactions.add(opinions.item(position), timeline.minutes()[first]);
                    }
                }
            }
        }
        return interactions;
    }

    /** With repeats too. Keeping only the latest would move all of a habit's past to the present. */
    static TimedInteractions all(Timelines timelines) {
        return of(timelines, row -> true);
    }

    private static TimedInteractions of(Timelines timelines, IntPredicate repeatsCount) {
        TimedInteractions interactions = new TimedInteractions();
        for (int row = 0; row < timelines.rowCount(); row++) {
            Timeline timeline = timelines.row(row);
            if (timeline.size() == 0 || timeline.minutes()[timeline.from()] == Timeline.UNDATED) {
                continue;
            }
            interactions.noteActive(row, timeline.minutes()[timeline.from()]);
            ItemOpinions opinions = new ItemOpinions(timeline);
            BitSet counted = new BitSet();
            for (int entry = timeline.from();
                    entry < timeline.to() && timeline.minutes()[entry] != Timeline.UNDATED;
                    entry++) {
                int position = opinions.positionOf(timeline.items()[entry]);
                if (opinions.standsFor(entry) && (!counted.get(position) || repeatsCount.test(row))) {
                    counted.set(position);
                    interactions.add(timeline.items()[entry], timeline.minutes()[entry]);
                }
            }
        }
        return interactions;
    }

    /** Those later than the minute, without their users. */
    static TimedInteractions after(int minute, List<TimedInteractions> all) {
        TimedInteractions later = new TimedInteractions();
        for (TimedInteractions some : all) {
            for (int i = 0; i < some.size(); i++) {
                if (some.minute(i) > minute) {
                    later.add(some.item(i), some.minute(i));
                }
            }
        }
        return later;
    }

    /** All members' interactions with this member's items, oldest first. The members take the items in turn. */
    TimedInteractions dealt(Crew crew) {
        TimedInteractions dealt = crew.size() == 1 ? this : collected(crew);
        dealt.sort();
        return dealt;
    }

    private TimedInteractions collected(Crew crew) {
        Ranges sizes = crew.number(size());
        Crew.Desk<int[], long[]> desk = crew.open(
                Form.INTS,
                Form.LONGS,
                asked -> Arrays.stream(byTime.elements(), asked[1], Math.min(size(), asked[1] + PIECE))
                        .filter(interaction -> (int) interaction % crew.size() == asked[0])
                        .toArray());
        TimedInteractions collected = new TimedInteractions();
        for (int member = 0; member < crew.size(); member++) {
            for (int from = 0; from < sizes.size(member); from += PIECE) {
                collected.byTime.addElements(collected.size(), desk.ask(member, new int[] {crew.self(), from}));
            }
        }
        desk.close();
        return collected;
    }

    public void add(int item, int minute) {
        byTime.add((long) minute << Integer.SIZE | item);
    }

    /** Any event shows that there was activity at its time. A user may be any number that is always the same. */
    public void noteActive(long user, int minute) {
        activeAt.mergeInt(user, minute, Math::max);
    }

    /** For each of some ascending minutes, the items that were taken most before it, best first. Without a span, nothing fades. */
    public List<int[]> leadersBefore(int[] minutes, Optional<HalfLife> span, int itemCount, int length) {
        sort();
        float[] counts = new float[itemCount];
        List<int[]> leaders = new ArrayList<>();
        int next = 0;
        for (int period = 0; period < minutes.length; period++) {
            float left = span.isEmpty() || period == 0 ? 1 : span.get().fade(minutes[period - 1], minutes[period]);
            for (int item = 0; item < itemCount; item++) {
                counts[item] *= left;
            }
            for (; next < size() && minute(next) < minutes[period]; next++) {
                counts[item(next)] += span.isEmpty() ? 1 : span.get().fade(minute(next), minutes[period]);
            }
            TopK best = new TopK().reset(length);
            for (int item = 0; item < itemCount; item++) {
                best.offer(item, counts[item]);
            }
            leaders.add(best.sortedIndexes());
        }
        return leaders;
    }

    public boolean isEmpty() {
        return activeAt.isEmpty();
    }

    int size() {
        return byTime.size();
    }

    /** Puts the oldest first, so that sums do not depend on the order of arrival. */
    void sort() {
        Arrays.sort(byTime.elements(), 0, byTime.size());
    }

    int item(int position) {
        return (int) byTime.getLong(position);
    }

    int minute(int position) {
        return (int) (byTime.getLong(position) >> Integer.SIZE);
    }

    Long2IntMap activeAt() {
        return activeAt;
    }

    /** Without their users. */
    void writeTo(BinaryWriter out) throws IOException {
        out.writeLongs(byTime.toLongArray());
    }

    static TimedInteractions readFrom(BinaryReader in) throws IOException {
        TimedInteractions interactions = new TimedInteractions();
        interactions.byTime.addElements(0, in.readLongs());
        return interactions;
    }
}
