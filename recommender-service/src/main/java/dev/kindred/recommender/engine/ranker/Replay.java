package dev.kindred.recommender.engine.ranker;

import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.History;
import dev.kindred.recommender.engine.Holdout;
import dev.kindred.recommender.engine.Query;
import dev.kindred.recommender.engine.TestCase;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.activity.TimedInteractions;
import dev.kindred.recommender.engine.blend.BlendModel;
import dev.kindred.recommender.engine.blend.BlendScores;
import dev.kindred.recommender.engine.blend.Learner;
import dev.kindred.recommender.engine.feature.Candidates;
import dev.kindred.recommender.engine.feature.Feature;
import dev.kindred.recommender.engine.feature.Features;
import dev.kindred.recommender.engine.learn.GraphRunner;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.ListContext;
import dev.kindred.recommender.engine.timeline.ItemOpinions;
import dev.kindred.recommender.engine.timeline.Timeline;
import dev.kindred.recommender.engine.timeline.Timelines;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2DoubleMap;
import it.unimi.dsi.fastutil.ints.Int2DoubleOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes examples by replaying the recent past through the code that serves. The cut is at one time for everyone: a
 * split sees the counts as they were when its period began, and graphs from then or earlier, but nothing later.
 */
final class Replay {
    /** How many events and items all rebuilds of the blend together may read, and all those of the cheaper graphs. */
    private static final int BLEND_BUDGET = 800_000;

    private static final int GRAPH_BUDGET = 3_000_000;
    /** Within visits the links are nearly all there is to go by, and stale ones teach the ranker to trust them too little. */
    private static final int BROWSING_BUDGET = 9_000_000;

    private static final int ITEM_COST = 10;
    static final int MIN_CUTS = 2;
    private static final int HELD_OUT_ONE_IN = 5;
    private static final int MAX_HELD_OUT = 6_000;
    private static final double LATER_STEP = 0.3;
    private static final double LEAST_LABEL = 0.05;

    /** The examples for lists of unseen items, and for lists that may hold the user's own. */
    record Examples(List<Example> unseen, List<Example> withSeen) {}

    private final TrainingData data;
    private final List<Feature> features;
    private final boolean withSeen;
    private final IntPredicate heldOut;
    private final byte wantedOpinion;
    private final Parallel parallel;
    private final Examples examples = new Examples(new ArrayList<>(), new ArrayList<>());

    private Replay(
            TrainingData data, List<Feature> features, boolean withSeen, IntPredicate heldOut, FitOptions options) {
        this.data = data;
        this.features = features;
        this.withSeen = withSeen;
        this.heldOut = heldOut;
        this.wantedOpinion = data.wantedOpinion();
        this.parallel = new Parallel(options.threads());
    }

    /** @param features none if the examples are only for choosing a hybrid, and so all are held out */
    static Examples inTime(
            TrainingData data,
            TemporalSplits splits,
            FeatureStore today,
            List<Feature> features,
            TunedSettings settings,
            FitOptions options,
            NewcomerTrials newcomers)
            throws InterruptedException {
        int oneIn = Math.max(features.isEmpty() ? 1 : HELD_OUT_ONE_IN, splits.count() / MAX_HELD_OUT);
        Replay replay = new Replay(
                data,
                features,
                today.seesRepeats(),
                user -> Math.floorMod(HashCommon.murmurHash3(user), oneIn) == 0,
                options);
        int periods = splits.starts().length;
        long size = sizeOf(data.counts());
        int blendCuts = features.isEmpty() ? MIN_CUTS : blendCuts(data.counts());
        int graphCuts = features.isEmpty()
                ? MIN_CUTS
                : (int) Math.max(
                        MIN_CUTS, (today.graphs().browsing().goesBack() ? BROWSING_BUDGET : GRAPH_BUDGET) / size);
        List<TimedInteractions> interactions = interactions(data.particulars().timelines(), splits);
        FeatureStore then = today;
        for (int period = 0; period < periods; period++) {
            boolean newBlend = isCut(period, periods, blendCuts);
            if (newBlend || isCut(period, periods, graphCuts)) {
                TrainingData past = data.before(splits.starts()[period]);
                // Lets go of the last cut's graphs, which a large model's heap cannot hold beside the next ones.
                then = newBlend ? today : then;
                BlendModel blend = newBlend
                        ? new Learner(past, options.withRunner(GraphRunner.LOCAL)).tuned(settings)
                        : then.blend();
                then = today.over(past, blend, replay.parallel);
            } else {
                then = then.with(then.activity().plus(interactions.get(period - 1)));
            }
            replay.add(splits.byPeriod().get(period), then, splits.starts()[period]);
            newcomers.addPeriod(period, then);
        }
        return replay.examples;
    }

    /** From a part of each user's feedback. That lets the future leak, so such examples say nothing of time. */
    static List<Example> atRandom(
            TrainingData data, Holdout split, FeatureStore today, TunedSettings settings, FitOptions options)
            throws InterruptedException {
        Replay replay = new Replay(data, List.of(), false, user -> true, options);
        FeatureStore featureStore =
                today.over(split.training(), new Learner(split.training(), options).tuned(settings), replay.parallel);
        Example[] made = new Example[Math.min(split.cases().size(), MAX_HELD_OUT / 2)];
        replay.parallel.forEach(made.length, i -> {
            TestCase wanted = split.cases().get((int) ((long) i * split.cases().size() / made.length));
            Int2DoubleMap labels = new Int2DoubleOpenHashMap();
            Arrays.stream(wanted.relevant()).forEach(item -> labels.put(item, 1));
            made[i] = replay.example(featureStore, wanted.history(), Query.ALL_ITEMS, false, labels);
        });
        return Arrays.stream(made).filter(Objects::nonNull).toList();
    }

    static int blendCuts(Counts counts) {
        return (int) Math.max(MIN_CUTS, BLEND_BUDGET / sizeOf(counts));
    }

    private static long sizeOf(Counts counts) {
        return Math.max(1, counts.interactions() + (long) ITEM_COST * counts.items());
    }

    private static boolean isCut(int period, int periods, int cuts) {
        return period == 0 || (long) period * cuts / periods != (long) (period - 1) * cuts / periods;
    }

    private static List<TimedInteractions> interactions(Timelines timelines, TemporalSplits splits) {
        List<TimedInteractions> byPeriod = Stream.generate(TimedInteractions::new)
                .limit(splits.starts().length)
                .toList();
        for (int row = 0; row < timelines.rowCount(); row++) {
            Timeline timeline = timelines.row(row);
            IntSet counted = new IntOpenHashSet();
            for (int entry = timeline.before(splits.starts()[0]).from() - 1; entry >= timeline.from(); entry--) {
                int minute = timeline.minutes()[entry];
                TimedInteractions interactions = byPeriod.get(splits.periodOf(minute));
                interactions.noteActive(row, minute);
                if (timeline.opinions()[entry] > 0
                        && (counted.add(timeline.items()[entry]) || row == timelines.userCount())) {
                    interactions.add(timeline.items()[entry], minute);
                }
            }
        }
        return byPeriod;
    }

    private void add(List<TemporalSplits.Split> splits, FeatureStore then, int minute) throws InterruptedException {
        IntPredicate published = item -> then.descriptions().published(item) <= minute;
        Example[][] made = new Example[2][splits.size()];
        parallel.forEach(splits.size(), i -> {
            TemporalSplits.Split split = splits.get(i);
            History history = History.of(split.user(), split.past());
            for (int mode = 0; mode < (withSeen ? 2 : 1); mode++) {
                Example example = example(
                        then,
                        history,
                        published,
                        mode == 1,
                        mode == 1 && split.past().endsWithinAVisit()
                                ? soonestFirst(split.next())
                                : labels(split.next()));
                made[mode][i] = example == null || heldOut.test(split.user())
                        ? example
                        : forTraining(example, minute + 31L * i);
            }
        });
        Arrays.stream(made[0]).filter(Objects::nonNull).forEach(examples.unseen()::add);
        Arrays.stream(made[1]).filter(Objects::nonNull).forEach(examples.withSeen()::add);
    }

    /**
     * A split always lies just before a visit, but lists are also made long before one, as for a mailing. So half the
     * examples are asked for at some earlier point of the user's absence.
     */
    private static float earliness(History history) {
        return Math.max(0, new SplittableRandom(31L * history.user() + history.size()).nextFloat() * 2 - 1);
    }

    private @Nullable Example forTraining(Example example, long seed) {
        return !features.isEmpty() && example.hasLabel() ? example.thinned(new SplittableRandom(seed)) : null;
    }

    /** A purchase is worth more to foretell than a view. */
    private Int2DoubleMap labels(Timeline next) {
        Int2DoubleMap labels = new Int2DoubleOpenHashMap();
        ItemOpinions opinions = new ItemOpinions(next);
        for (int position = 0; position < opinions.size(); position++) {
            if (opinions.opinion(position) >= wantedOpinion) {
                labels.put(opinions.item(position), Math.sqrt((double) opinions.opinion(position) / wantedOpinion));
            }
        }
        return labels;
    }

    /** Within a visit, a list that may lead back is there for the next click, so each later step counts far less. */
    private Int2DoubleMap soonestFirst(Timeline next) {
        Int2DoubleMap worth = labels(next);
        Int2DoubleMap labels = new Int2DoubleOpenHashMap();
        double weight = 1;
        for (int entry = next.to() - 1; entry >= next.from() && weight > LEAST_LABEL; entry--) {
            int item = next.items()[entry];
            if (worth.containsKey(item)) {
                labels.putIfAbsent(item, weight * worth.get(item));
                weight *= next.opensStep(entry) ? LATER_STEP : 1;
            }
        }
        return labels;
    }

    private @Nullable Example example(
            FeatureStore featureStore,
            History history,
            IntPredicate allowed,
            boolean includeSeen,
            Int2DoubleMap wanted) {
        Scratch scratch = Scratch.forHistory(history, data.itemCount());
        Eligibility eligible = new Eligibility(allowed, includeSeen, scratch.seen);
        int[] relevant = wanted.keySet().intStream().filter(eligible).toArray();
        if (relevant.length == 0 || !history.likesAnything()) {
            return null;
        }
        BlendScores blend = PipelineScores.blendFor(featureStore, history, Features.FROM_BLEND, scratch);
        ListContext context =
                new ListContext(featureStore, history, eligible, scratch, blend).askedEarlier(earliness(history));
        Candidates candidates = Candidates.gather(
                context,
                blend.best(Features.FROM_BLEND, eligible, scratch),
                featureStore.sources().quotas());
        float[] labels = new float[candidates.size()];
        float[] copies = new float[labels.length];
        for (int slot = 0; slot < labels.length; slot++) {
            // A large basket teaches more than a small one, but not in proportion.
            labels[slot] = (float) (wanted.get(candidates.items()[slot]) / Math.sqrt(relevant.length));
            copies[slot] = 1;
        }
        boolean whole = heldOut.test(history.user());
        Example.Whole extras = new Example.Whole(
                candidates.items(),
                new TestCase(History.EMPTY, relevant),
                WeightedHybrid.parts(candidates),
                whole ? Baselines.bestSellers(featureStore, eligible, ListEvaluator.LENGTH) : new int[0],
                whole ? Baselines.ownMostBought(featureStore, history, eligible, ListEvaluator.LENGTH) : new int[0]);
        return new Example(history.user(), Bins.of(features, candidates), labels, copies, extras);
    }
}
