package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.learn.Carryover;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * How far the events have moved since the last full build. It decides whether the next build may be an update, and
 * which items that learns again. An item's weight is the sum of the strengths of its events.
 *
 * @param learnedAt each item's weight when its links were last learned
 * @param absorbed the change in weight that updates have taken in
 * @param updates since the last full build
 */
record Drift(long[] learnedAt, long absorbed, int updates) {
    /** Updates estimate, and miss what changes no weight, such as a merge of users. So only so many follow each other. */
    static final int MAX_UPDATES = 50;

    /** The share of all weight that may change between two full builds. */
    private static final double MAX_CHANGE = 0.03;

    /** An item is stale once it has gained this share. Any loss makes it stale, as that may be an erased user. */
    private static final double STALE_GAIN = 0.1;

    /** An update, and the drift after it. */
    record Step(Carryover carryover, Drift next) {}

    static Drift none(TrainingData data) {
        return none(Crew.alone(), data.particulars().timelines(), data.itemCount());
    }

    /** @param timelines of this member's users */
    static Drift none(Crew crew, Timelines timelines, int itemCount) {
        return new Drift(crew.sum(weights(timelines, itemCount)), 0, 0);
    }

    /** Empty if a full build is due. */
    Optional<Step> stepTo(TrainingData data, int[] indexesNow) {
        Carryover numbering = Carryover.of(indexesNow, data.itemCount());
        long[] weights = weights(data.particulars().timelines(), data.itemCount());
        long[] learned = new long[weights.length];
        BitSet stale = new BitSet();
        long taken = absorbed;
        long left = 0;
        for (int old = 0; old < indexesNow.length; old++) {
            taken += indexesNow[old] == Carryover.ABSENT ? learnedAt[old] : 0;
        }
        for (int item = 0; item < weights.length; item++) {
            int old = numbering.indexBefore(item);
            long before = old == Carryover.ABSENT ? 0 : learnedAt[old];
            long gain = weights[item] - before;
            if (gain < 0 || (gain > 0 && gain >= STALE_GAIN * before)) {
                stale.set(item);
                learned[item] = weights[item];
                taken += Math.abs(gain);
            } else {
                learned[item] = before;
                left += gain;
            }
        }
        return updates < MAX_UPDATES
                        && taken + left <= MAX_CHANGE * Arrays.stream(weights).sum()
                ? Optional.of(new Step(numbering.withStale(stale), new Drift(learned, taken, updates + 1)))
                : Optional.empty();
    }

    /** A negative event counts half, so that an event type whose weight changes sign is noticed. */
    private static long[] weights(Timelines timelines, int itemCount) {
        long[] weights = new long[itemCount];
        for (int row = 0; row < timelines.rowCount(); row++) {
            Timeline timeline = timelines.row(row);
            for (int entry = timeline.from(); entry < timeline.to(); entry++) {
                int opinion = timeline.opinions()[entry];
                weights[timeline.items()[entry]] += opinion > 0 ? opinion : -opinion / 2;
            }
        }
        return weights;
    }

    void writeTo(BinaryWriter out) throws IOException {
        out.writeLongs(learnedAt);
        out.writeLongs(new long[] {absorbed});
        out.writeInt(updates);
    }

    static Drift readFrom(BinaryReader in) throws IOException {
        return new Drift(in.readLongs(), in.readLongs()[0], in.readInt());
    }
}
