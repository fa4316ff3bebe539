package dev.kindred.recommender.engine.fit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.recommender.engine.EventScript;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Grocery;
import dev.kindred.recommender.engine.Market;
import dev.kindred.recommender.engine.Newsroom;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.LocalCrew;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.recommender.engine.timeline.Action;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ShardedFitTest {
    private static final long ROOMY = 1L << 40;
    private static final List<Action> ACTIONS = List.of(
            EventScript.VIEW,
            EventScript.VIEW,
            EventScript.LIKE,
            EventScript.PURCHASE,
            EventScript.DISLIKE,
            Action.RETURN);

    /** Pinned, so that no time goes to tuning. */
    private static final FitOptions UNTUNED = FitOptions.defaults()
            .withPinned(
                    Arrays.stream(Setting.values()).collect(Collectors.toMap(setting -> setting, Setting::fallback)));

    @Example
    void anyCrewWritesTheBytesOfOneProcess() throws Exception {
        for (TrainingData data : List.of(Market.DATA, Grocery.DATA, Newsroom.DATA)) {
            FittedModel plain = fit(data, FitOptions.defaults());

            assertSame(data, plain, true);
            assertSame(data, plain, false, 130, 270);
        }
    }

    @Property(seed = "1", tries = 30)
    void soItDoesForAnyLogHoweverItsUsersAreDivided(
            @ForAll @IntRange(max = 90) int items, @ForAll @IntRange(max = 90) int users, @ForAll long seed)
            throws Exception {
        Random random = new Random(seed);
        TrainingData data = randomLog(random, items, items == 0 ? 0 : users, 12);
        FitOptions options = FitOptions.defaults()
                .withPinned(Map.of(
                        Setting.DIFFUSION,
                        (double) random.nextInt(2),
                        Setting.LINK_EXPONENT,
                        1.0 / (1 + random.nextInt(2))));

        assertSame(
                data,
                fit(data, options),
                random.nextBoolean(),
                random.ints(random.nextInt(5), 0, data.userCount() + 1).sorted().toArray());
    }

    /** Enough that the occurrences of popular items are sampled, and that everything travels in several pieces. */
    @Example
    void soItDoesForALongLog() throws Exception {
        Random random = new Random(1);
        TrainingData.Builder log = TrainingData.builder(70, RatingScale.DEFAULT);
        for (int user = 0; user < 40_000; user++) {
            EventScript events = new EventScript(log.eventsOf(user));
            for (int event = 0; event < 10; event++) {
                events.add(EventScript.VIEW, random.nextInt(70), 20L * event + user);
            }
        }
        TrainingData data = log.build();
        FittedModel plain = fit(data, UNTUNED);

        assertSame(data, plain, false, 33_001, 36_000);
        assertSame(data, plain, true, 33_001, 36_000);
    }

    @Example
    void withLittleRoomTheItemsWithFewUsersKeepOnlyTheirStrongestLinks() throws Exception {
        FittedModel whole = fit(Market.DATA, UNTUNED);
        long room = ModelFormat.sectionOf(whole).size() * 2 / 3;

        byte[] bytes = fitTogether(Market.DATA, Findings.of(whole), room, false, 100, 200);

        assertThat((long) bytes.length).isBetween(room * 97 / 100, room + 1_000);
        assertThat(fitTogether(Market.DATA, Findings.of(whole), room, true)).isEqualTo(bytes);
        WeightedRows all = whole.featureStore().graphs().nearby();
        WeightedRows kept = ModelFormat.read(new ByteArrayInputStream(bytes), Sources.STANDARD)
                .featureStore()
                .graphs()
                .nearby();
        assertThat(IntStream.range(0, Market.ITEMS))
                .allSatisfy(item -> assertThat(kept.links().row(item))
                        .hasSizeGreaterThanOrEqualTo(
                                Math.min(LinkRoom.LEAST_LINKS, all.links().length(item)))
                        .isEqualTo(Arrays.copyOf(
                                all.links().row(item), kept.links().length(item))));
        assertThat(kept.links().length(0)).isGreaterThan(kept.links().length(Market.ITEMS / 2));
    }

    private static FittedModel fit(TrainingData data, FitOptions options) throws InterruptedException {
        return Findings.fit(data, options, Optional.empty(), () -> false, Progress.UNHEARD);
    }

    private static void assertSame(TrainingData data, FittedModel plain, boolean roomForMatrix, int... cuts)
            throws Exception {
        byte[] expected = bytesOf(ModelFormat.sectionOf(plain));
        assertThat(Arrays.mismatch(fitTogether(data, Findings.of(plain), ROOMY, roomForMatrix, cuts), expected))
                .as("the first byte of %d that differs", expected.length)
                .isEqualTo(-1);
    }

    /** @param cuts the first user of each member but the leader */
    private static byte[] fitTogether(
            TrainingData data, Findings findings, long roomBytes, boolean roomForMatrix, int... cuts) throws Exception {
        List<Section> models = LocalCrew.run(cuts.length + 1, crew -> {
            Parallel parallel = new Parallel(1 + crew.self() % 2);
            ShardedFit fit =
                    new ShardedFit(crew, shardOf(data, cuts, crew.self()), data.itemCount(), roomForMatrix, parallel);
            if (crew.self() != Crew.LEADER) {
                fit.follow();
                return Section.of();
            }
            return fit.lead(
                            findings,
                            IntStream.range(0, data.itemCount()).toArray(),
                            CatalogueSections.of(data, fit.userCounts(), parallel, section -> section),
                            FitOptions.defaults().classicWeights(),
                            roomBytes,
                            Progress.UNHEARD)
                    .model();
        });
        byte[] bytes = bytesOf(models.get(Crew.LEADER));
        assertThat(models.get(Crew.LEADER).size()).isEqualTo(bytes.length);
        return bytes;
    }

    private static Timelines shardOf(TrainingData data, int[] cuts, int member) {
        Timelines all = data.particulars().timelines();
        boolean last = member == cuts.length;
        Timelines.Builder own = new Timelines.Builder();
        IntStream.range(member == 0 ? 0 : cuts[member - 1], last ? all.userCount() : cuts[member])
                .forEach(user -> own.add(all.row(user), item -> true));
        own.add(last ? all.row(all.userCount()) : Timeline.EMPTY, item -> true);
        return own.build();
    }

    private static byte[] bytesOf(Section section) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        section.writeTo(new BinaryWriter(bytes));
        return bytes.toByteArray();
    }

    /** Visits, repeats, events without a time, users without events, stray dates and guests' orders. */
    private static TrainingData randomLog(Random random, int items, int users, int mostEvents) {
        TrainingData.Builder data = TrainingData.builder(items, RatingScale.DEFAULT);
        for (int item = 0; item < items; item++) {
            data.describe(item, List.of("genre " + item % 3), List.of("tag " + random.nextInt(30)));
        }
        int gap = random.nextBoolean() ? 10 : EventScript.DAY;
        double undated = random.nextInt(3) / 2.0;
        for (int user = 0; user < users; user++) {
            EventScript events = new EventScript(data.eventsOf(user));
            long minute = random.nextInt(100 * EventScript.DAY);
            for (int left = random.nextInt(mostEvents); left > 0; left--) {
                minute += random.nextInt(gap);
                events.add(
                        ACTIONS.get(random.nextInt(ACTIONS.size())),
                        random.nextInt(1 + random.nextInt(items)),
                        random.nextDouble() < undated * undated ? EventScript.NEVER : minute);
            }
        }
        for (int order = items == 0 ? 0 : random.nextInt(4); order > 0; order--) {
            new EventScript(data.guests())
                    .order(
                            order,
                            random.nextInt(200 * EventScript.DAY),
                            random.ints(3, 0, items).toArray());
        }
        return data.build();
    }
}
