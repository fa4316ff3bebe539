package dev.kindred.recommender.engine.activity;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.timeline.Timeline;
import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntMaps;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.io.IOException;
import java.util.Arrays;

/**
 * "Now", for a model: the latest time by which several users have been active. The wall clock would make all of last
 * year's dump equally stale, and so would the newest row once one person tries it out.
 *
 * @param quorum how many users it takes
 * @param users the latest that many, newest first, each with their minute
 */
record Present(int quorum, long[] users, int[] minutes) {
    private static final int USERS_PER_WITNESS = 50;
    private static final int MAX_QUORUM = 10;

    /** @param firstUser this member's first among all users */
    static Present of(Crew crew, TimedInteractions own, int firstUser) {
        int quorum =
                (int) Math.max(2, Math.min(MAX_QUORUM, crew.sum(own.activeAt().size()) / USERS_PER_WITNESS));
        Present here = new Present(quorum, new long[0], new int[0]).plus(own);
        return crew.fold(
                new Form<>(Present::writeTo, Present::readFrom),
                new Present(
                        quorum,
                        Arrays.stream(here.users).map(user -> firstUser + user).toArray(),
                        here.minutes),
                Present::join);
    }

    private Present join(Present other) {
        TimedInteractions witnesses = new TimedInteractions();
        for (int i = 0; i < other.users.length; i++) {
            witnesses.noteActive(other.users[i], other.minutes[i]);
        }
        return plus(witnesses);
    }

    /** Or {@link Timeline#UNDATED}. */
    int minute() {
        return minutes.length == 0 ? Timeline.UNDATED : minutes[minutes.length - 1];
    }

    Present plus(TimedInteractions interactions) {
        int[] times = interactions.activeAt().values().toIntArray();
        Arrays.sort(times);
        int least = times.length > quorum ? times[times.length - quorum] : Integer.MIN_VALUE;
        Long2IntMap all = new Long2IntOpenHashMap();
        Long2IntMaps.fastForEach(interactions.activeAt(), user -> {
            if (user.getIntValue() >= least) {
                all.put(user.getLongKey(), user.getIntValue());
            }
        });
        for (int i = 0; i < users.length; i++) {
            all.mergeInt(users[i], minutes[i], Math::max);
        }
        long[] latest = all.keySet().toLongArray();
        LongArrays.unstableSort(
                latest,
                (left, right) -> all.get(left) == all.get(right)
                        ? Long.compare(left, right)
                        : Integer.compare(all.get(right), all.get(left)));
        latest = Arrays.copyOf(latest, Math.min(quorum, latest.length));
        return new Present(quorum, latest, Arrays.stream(latest).mapToInt(all).toArray());
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeInt(quorum);
        out.writeLongs(users);
        out.writeInts(minutes);
    }

    static Present readFrom(BinaryReader in) throws IOException {
        return new Present(in.readInt(), in.readLongs(), in.readInts());
    }
}
