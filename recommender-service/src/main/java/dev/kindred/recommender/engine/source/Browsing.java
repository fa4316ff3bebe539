package dev.kindred.recommender.engine.source;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Joined;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How people move within a visit. Where visits are single orders or single events, there is nothing to tell.
 *
 * @param visitItems the items of each visit; empty unless many visits have several steps
 * @param recencies by visit, from 0 for the oldest to 127 for the newest
 * @param revisitRates the share of an item's events that went back to it within a visit
 * @param revisitShare the same over all items
 */
@Internal
public record Browsing(SparseRows visitItems, byte[] recencies, float[] revisitRates, float revisitShare) {

    private static final float COMMON = 0.03f;
    private static final int PRIOR_EVENTS = 10;
    private static final int MAX_ITEMS_PER_VISIT = 50;

    /** In a crew, it has the visits of this member's users. */
    static Browsing of(Crew crew, Occurrences occurrences) {
        int[] revisits = crew.sum(occurrences.revisits);
        long allRevisits = Arrays.stream(revisits).asLongStream().sum();
        long events = crew.sum(occurrences.items.length);
        float share = (float) allRevisits / Math.max(1, allRevisits + events);
        float[] rates = new float[share < COMMON ? 0 : occurrences.itemCount()];
        for (int item = 0; item < rates.length; item++) {
            int again = revisits[item];
            rates[item] = (again + PRIOR_EVENTS * share) / (again + occurrences.census.count(item) + PRIOR_EVENTS);
        }

        int visits = 2 * crew.sum(stepsWithinVisits(occurrences)) > events ? occurrences.visitMinutes.length : 0;
        int[] minutes = Arrays.stream(crew.concat(Arrays.copyOf(occurrences.visitMinutes, visits)))
                .sorted()
                .toArray();
        SparseRows.Builder items = new SparseRows.Builder(occurrences.itemCount());
        byte[] recencies = new byte[visits];
        for (int visit = 0; visit < visits; visit++) {
            int start = occurrences.visitStarts[visit];
            Arrays.stream(
                            occurrences.items,
                            start,
                            Math.min(occurrences.visitStarts[visit + 1], start + MAX_ITEMS_PER_VISIT))
                    .forEach(items::add);
            items.endRow();
            long place = Arrays.binarySearch(minutes, occurrences.visitMinutes[visit]);
            recencies[visit] = (byte) (place * Byte.MAX_VALUE / minutes.length);
        }
        return new Browsing(items.build(), recencies, rates, share);
    }

    private static long stepsWithinVisits(Occurrences occurrences) {
        return IntStream.range(1, occurrences.items.length)
                .filter(place -> occurrences.visits[place] == occurrences.visits[place - 1]
                        && occurrences.steps[place] != occurrences.steps[place - 1])
                .count();
    }

    /** Whether people often go back to an item of the same visit. */
    public boolean goesBack() {
        return revisitShare >= COMMON;
    }

    public float revisitRate(int item) {
        return item < revisitRates.length ? revisitRates[item] : revisitShare;
    }

    void writeTo(BinaryWriter out) throws IOException {
        visitItems.writeTo(out);
        out.writeBytes(recencies);
        writeRates(out);
    }

    /** With the visits of the other members' users, as {@link #writeTo} writes them. */
    Section joined(Crew crew) {
        return Section.of(Joined.of(crew, visitItems), Joined.of(crew, recencies), this::writeRates);
    }

    private void writeRates(BinaryWriter out) throws IOException {
        out.writeFloats(revisitRates);
        out.writeDouble(revisitShare);
    }

    static Browsing readFrom(BinaryReader in) throws IOException {
        return new Browsing(SparseRows.readFrom(in), in.readBytes(), in.readFloats(), (float) in.readDouble());
    }
}
