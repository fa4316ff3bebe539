package dev.kindred.recommender.engine.fit;

import dev.kindred.recommender.engine.ClassicWeights;
import dev.kindred.recommender.engine.Counts;
import dev.kindred.recommender.engine.Progress;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.activity.Activity;
import dev.kindred.recommender.engine.activity.HalfLife;
import dev.kindred.recommender.engine.blend.Approval;
import dev.kindred.recommender.engine.blend.ShardedBlend;
import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.Form;
import dev.kindred.recommender.engine.shard.Joined;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.recommender.engine.shard.Section;
import dev.kindred.recommender.engine.source.Habits;
import dev.kindred.recommender.engine.source.ShardedVisits;
import dev.kindred.recommender.engine.timeline.Timelines;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One member's part in a model that nobody holds whole. Each member has a range of the users, and learns the links of a
 * range of the items. Given the same {@link Findings} and enough room, the bytes are those of a {@link FittedModel}.
 */
@Internal
public final class ShardedFit {
    /** For dividing the items: one with any user has lists of links, and each further user is some more work, up to a point. */
    private static final int TAKEN_ITEM_COST = 256;

    private static final int MOST_USERS_READ = 2_000;

    /** The shares of the stage of links that are done after the graphs of visits, and after the regressions. */
    private static final double AFTER_VISITS = 0.25;

    private static final double AFTER_REGRESSIONS = 0.85;

    /**
     * What the leader decides for all.
     *
     * @param roomBytes for all that the crew learns together, as it is stored
     */
    public record Plan(TunedSettings settings, Optional<HalfLife> interestSpan, long roomBytes) {
        private static final Form<Plan> FORM = new Form<>(Plan::writeTo, Plan::readFrom);

        private void writeTo(BinaryWriter out) throws IOException {
            for (Setting setting : Setting.values()) {
                out.writeDouble(settings.get(setting));
            }
            out.writeText(interestSpan.map(HalfLife::name).orElse(""));
            out.writeLongs(new long[] {roomBytes});
        }

        private static Plan readFrom(BinaryReader in) throws IOException {
            Map<Setting, Double> values = new EnumMap<>(Setting.class);
            for (Setting setting : Setting.values()) {
                values.put(setting, in.readDouble());
            }
            return new Plan(
                    new TunedSettings(values),
                    Optional.of(in.readText()).filter(name -> !name.isEmpty()).map(HalfLife::valueOf),
                    in.readLongs()[0]);
        }
    }

    /** @param keptLinks the share that there was room for */
    public record Learned(Section model, double keptLinks) {}

    private record Shared(
            Section matrix,
            Section embeddings,
            Section approval,
            Section visits,
            Section habits,
            Section activity,
            Section drift) {
        long size() {
            return Section.of(matrix, embeddings, approval, visits, habits, activity, drift)
                    .size();
        }
    }

    /** @param sections the regression's graph, the sequence's, and then those of visits */
    private record Graphs(List<Section> sections, double keptLinks) {}

    private record Parts(Shared shared, Graphs graphs) {}

    private final Crew crew;
    private final Timelines timelines;
    private final TrainingData own;
    private final boolean roomForMatrix;
    private final Parallel parallel;
    private final int[] userCounts;
    private final Ranges items;
    private final Counts counts;
    private final int usersWithLikes;

    /**
     * @param timelines of this member's users. Only the last member's hold the guests' orders
     * @param roomForMatrix whether every member has room for {@link ShardedSize#peakBytesWithMatrix}
     */
    public ShardedFit(Crew crew, Timelines timelines, int itemCount, boolean roomForMatrix, Parallel parallel) {
        this.crew = crew;
        this.timelines = timelines;
        this.roomForMatrix = roomForMatrix;
        this.parallel = parallel;
        own = TrainingData.ofEvents(timelines, itemCount);
        int[] users = crew.sum(own.userItems().columnLengths());
        userCounts = users;
        items = Ranges.even(
                itemCount,
                item -> users[item] == 0 ? 1 : TAKEN_ITEM_COST + Math.min(users[item], MOST_USERS_READ),
                crew.size());
        counts = new Counts(
                crew.number(own.userCount()).end(),
                itemCount,
                crew.number(own.interactionCount()).end());
        SparseRows liked = own.likedItems();
        usersWithLikes = (int) crew.sum(IntStream.range(0, liked.rowCount())
                .filter(user -> liked.length(user) > 0)
                .count());
    }

    public Counts counts() {
        return counts;
    }

    /** Of each item, among all members' users. */
    public int[] userCounts() {
        return userCounts;
    }

    /** For every member but the leader. It must go on answering until the leader has written the model. */
    public void follow() throws InterruptedException {
        learn(
                crew.from(Crew.LEADER, Plan.FORM, () -> {
                    throw new IllegalStateException("the leader cannot follow");
                }),
                Progress.UNHEARD);
    }

    /**
     * @param sampleItems for each item of the findings' sample, its index here
     * @param roomBytes for the whole stored model. Links give way to it, as far as they can
     */
    public Learned lead(
            Findings findings,
            int[] sampleItems,
            CatalogueSections catalogue,
            ClassicWeights weights,
            long roomBytes,
            Progress progress)
            throws InterruptedException {
        Section cohorts = findings.cohorts().within(sampleItems, counts.items(), usersWithLikes)::writeTo;
        Section rankingModels = findings.rankingModels()::writeTo;
        Plan plan = new Plan(
                findings.tuning().settings(),
                findings.interestSpan(),
                roomBytes - catalogue.size() - cohorts.size() - rankingModels.size());
        Parts parts = learn(crew.from(Crew.LEADER, Plan.FORM, () -> plan), progress);
        Shared shared = parts.shared;
        List<Section> graphs = parts.graphs.sections;
        ModelFormat.Layout layout = new ModelFormat.Layout(
                Section.of(shared.matrix, catalogue.features()),
                findings.tuning(),
                weights,
                catalogue.contentNeighbours(),
                Section.of(graphs.get(0), graphs.get(1), catalogue.contentGraph(), shared.embeddings, shared.approval),
                Section.of(graphs.get(2), graphs.get(3), graphs.get(4), shared.visits),
                shared.habits,
                catalogue.descriptions(),
                shared.activity,
                cohorts,
                catalogue.labels(),
                rankingModels,
                shared.drift);
        return new Learned(layout.whole(), parts.graphs.keptLinks);
    }

    private Parts learn(Plan plan, Progress progress) throws InterruptedException {
        progress.at(Progress.Stage.LATENT_SPACE, 0);
        ShardedBlend blend = new ShardedBlend(crew, items, own, roomForMatrix, plan.settings, parallel);
        // First, as it needs the most memory while it is made, and the least afterwards.
        Section embeddings = blend.embeddings(share -> progress.at(Progress.Stage.LATENT_SPACE, share))
                .joined(crew);
        progress.at(Progress.Stage.LINKS, 0);
        Activity activity = Activity.of(crew, timelines, counts.items(), plan.interestSpan);
        List<WeightedRows> graphs = new ArrayList<>();
        Section visits = addVisitGraphs(activity.now(), graphs);
        graphs.add(
                0,
                blend.ridge(share ->
                        progress.at(Progress.Stage.LINKS, AFTER_VISITS + share * (AFTER_REGRESSIONS - AFTER_VISITS))));
        progress.at(Progress.Stage.LINKS, AFTER_REGRESSIONS);
        graphs.add(1, blend.sequence());
        float[] approval = Approval.of(crew, own);
        Shared shared = new Shared(
                Section.of(
                        Joined.of(crew, own.userItems()), Joined.of(crew, own.opinions()), Joined.of(crew, own.ages())),
                embeddings,
                out -> out.writeFloats(approval),
                visits,
                Habits.of(crew, timelines, counts.items())::writeTo,
                activity::writeTo,
                Drift.none(crew, timelines, counts.items())::writeTo);
        long emptyGraphs = (long) graphs.size() * Integer.BYTES * (counts.items() + 5);
        return new Parts(shared, shortened(graphs, plan.roomBytes - shared.size() - emptyGraphs));
    }

    private Section addVisitGraphs(int now, List<WeightedRows> graphs) throws InterruptedException {
        ShardedVisits visits = ShardedVisits.of(crew, items, timelines, now, parallel);
        graphs.addAll(visits.graphs());
        return visits.rest();
    }

    /** Empties the list as it goes, so that only one graph is held twice. */
    private Graphs shortened(List<WeightedRows> graphs, long bytes) {
        LinkRoom room = new LinkRoom(
                crew, graphs, Arrays.copyOfRange(userCounts, items.from(crew.self()), items.to(crew.self())), bytes);
        long all = crew.sum(
                graphs.stream().mapToLong(graph -> graph.links().size()).sum());
        long kept = crew.sum(graphs.stream().mapToLong(room::keptOf).sum());
        List<Section> sections = new ArrayList<>();
        while (!graphs.isEmpty()) {
            sections.add(Joined.of(crew, room.shortened(graphs.remove(0))));
        }
        return new Graphs(sections, all == 0 ? 1 : (double) kept / all);
    }
}
