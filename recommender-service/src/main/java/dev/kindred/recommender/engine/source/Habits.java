package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.timeline.ItemOpinions;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.Arrays;

/**
 * How users come back to each item.
 *
 * @param repeatRates the share of its takings that were by someone who had taken it before
 * @param intervals the mean minutes between those, or 0
 * @param repeatShare the same share over all items
 */
@Internal
public record Habits(float[] repeatRates, float[] intervals, float repeatShare) {
    /** Below this, repeats are accidents, such as a rating that was changed. */
    private static final float HABITUAL = 0.03f;

    private static final int PRIOR_TAKINGS = 5;

    /** @param timelines of this member's users */
    public static Habits of(Crew crew, Timelines timelines, int itemCount) {
        int[] takings = new int[itemCount];
        int[] repeats = new int[itemCount];
        double[] spans = crew.relay(Form.DOUBLES, new double[itemCount], before -> {
            count(timelines, takings, repeats, before);
            return before;
        });
        return of(crew.sum(takings), crew.sum(repeats), spans);
    }

    private static void count(Timelines timelines, int[] takings, int[] repeats, double[] spans) {
        for (int user = 0; user < timelines.userCount(); user++) {
            Timeline timeline = timelines.row(user);
            if (timeline.size() > 0 && timeline.isPlaced(timeline.from())) {
                OwnItems own = new OwnItems(new ItemOpinions(timeline));
                for (int position = 0; position < own.opinions().size(); position++) {
                    int item = own.opinions().item(position);
                    int again = Math.max(0, own.visits(position) - 1);
                    takings[item] += own.visits(position);
                    repeats[item] += again;
                    spans[item] += own.interval(position) * again;
                }
            }
        }
    }

    private static Habits of(int[] takings, int[] repeats, double[] spans) {
        int itemCount = takings.length;
        long allRepeats = Arrays.stream(repeats).asLongStream().sum();
        float share = (float) allRepeats
                / Math.max(1, Arrays.stream(takings).asLongStream().sum());
        double usualInterval = Arrays.stream(spans).sum() / Math.max(1, allRepeats);
        Habits habits = new Habits(new float[itemCount], new float[itemCount], share);
        for (int item = 0; item < itemCount; item++) {
            habits.repeatRates[item] = (repeats[item] + PRIOR_TAKINGS * share) / (takings[item] + PRIOR_TAKINGS);
            habits.intervals[item] = (float) ((spans[item] + usualInterval) / (repeats[item] + 1));
        }
        return habits;
    }

    /** Whether users of this data take things again at all. */
    public boolean exist() {
        return repeatShare >= HABITUAL;
    }

    public float repeatRate(int item) {
        return item < repeatRates.length ? repeatRates[item] : repeatShare;
    }

    public float interval(int item) {
        return item < intervals.length ? intervals[item] : 0;
    }

    public void writeTo(BinaryWriter out) throws IOException {
        out.writeFloats(repeatRates);
        out.writeFloats(intervals);
        out.writeDouble(repeatShare);
    }

    public static Habits readFrom(BinaryReader in) throws IOException {
        return new Habits(in.readFloats(), in.readFloats(), (float) in.readDouble());
    }
}
