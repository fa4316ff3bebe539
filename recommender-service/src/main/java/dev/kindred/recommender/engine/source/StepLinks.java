package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.Tally;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.shard.Census;
import dev.kindred.recommender.engine.shard.CountedLinks;
import java.util.function.IntToDoubleFunction;

/** Links each item to those that the same users took a few steps from it. */
final class StepLinks implements CountedLinks {
    private static final int LINKS = 80;
    static final int MAX_STEPS = 12;
    private static final int MAX_ENTRIES = 40;

    private final Occurrences occurrences;
    private final float[] later;
    private final float[] earlier;
    private final float[] targetScales;

    /** @param later the weight of an item so many steps later, and likewise earlier */
    private StepLinks(
            Occurrences occurrences, IntToDoubleFunction later, IntToDoubleFunction earlier, double targetDamping) {
        this.occurrences = occurrences;
        this.later = table(MAX_STEPS, later);
        this.earlier = table(MAX_STEPS, earlier);
        this.targetScales = table(
                occurrences.itemCount(), item -> StrictMath.pow(occurrences.census.count(item) + 1, -targetDamping));
    }

    static CountedLinks next(Occurrences occurrences) {
        return new StepLinks(occurrences, steps -> steps == 0 ? 0 : StrictMath.pow(0.6, steps - 1), steps -> 0, 0.25);
    }

    static CountedLinks nearby(Occurrences occurrences) {
        IntToDoubleFunction weight = steps -> StrictMath.pow(0.75, Math.max(0, steps - 1));
        return new StepLinks(occurrences, weight, weight, 0.5);
    }

    private static float[] table(int size, IntToDoubleFunction value) {
        float[] table = new float[size];
        for (int i = 0; i < size; i++) {
            table[i] = (float) value.applyAsDouble(i);
        }
        return table;
    }

    @Override
    public Census census() {
        return occurrences.census;
    }

    @Override
    public void vote(int item, Ballot ballot) {
        occurrences.forSample(item, place -> {
            walk(place, -1, later, ballot);
            walk(place, 1, earlier, ballot);
        });
    }

    @Override
    public void choose(int item, Tally sums, TopK best) {
        float scale = census().stride(item) / (float) Math.sqrt(census().count(item) + 1);
        best.reset(LINKS);
        for (int i = 0; i < sums.size(); i++) {
            int other = sums.index(i);
            if (other != item) {
                best.offer(other, sums.get(other) * scale * targetScales[other]);
            }
        }
    }

    private void walk(int place, int direction, float[] weights, Ballot ballot) {
        int[] steps = occurrences.steps;
        int read = 0;
        for (int other = place + direction;
                other >= 0 && other < steps.length && read < MAX_ENTRIES && weights[1] > 0;
                other += direction) {
            int distance = Math.abs(steps[other] - steps[place]);
            if (distance >= MAX_STEPS) {
                return;
            }
            if (weights[distance] > 0) {
                ballot.add(occurrences.items[other], weights[distance]);
                read++;
            } else if (place - other > MAX_ENTRIES * MAX_STEPS) {
                return;
            }
        }
    }
}
