package dev.kindred.recommender.engine;

import java.time.Duration;
import java.util.stream.IntStream;

/** Counts feedback per item, halving its weight for each week that it is older than the newest feedback. */
final class Trend {
    private static final double HALF_LIFE_MILLIS = (double) Duration.ofDays(7).toMillis();

    private final double[] counts;
    private final long[] countedAt;

    Trend(int itemCount) {
        counts = new double[itemCount];
        countedAt = new long[itemCount];
    }

    void add(int item, long time) {
        if (counts[item] == 0 || time > countedAt[item]) {
            counts[item] = 1 + (counts[item] == 0 ? 0 : counts[item] * decay(countedAt[item], time));
            countedAt[item] = time;
        } else {
            counts[item] += decay(time, countedAt[item]);
        }
    }

    float[] decayedCounts() {
        long newest = IntStream.range(0, counts.length)
                .filter(item -> counts[item] > 0)
                .mapToLong(item -> countedAt[item])
                .max()
                .orElse(0);
        float[] decayed = new float[counts.length];
        for (int item = 0; item < counts.length; item++) {
            decayed[item] = counts[item] == 0 ? 0 : (float) (counts[item] * decay(countedAt[item], newest));
        }
        return decayed;
    }

    private static double decay(long from, long to) {
        return StrictMath.pow(2, ((double) from - (double) to) / HALF_LIFE_MILLIS);
    }
}
