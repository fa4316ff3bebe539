package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.FitOptions;
import dev.kindred.recommender.engine.Opinion;
import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.classic.ClassicModel;
import dev.kindred.recommender.engine.classic.UserNeighbours;
import dev.kindred.recommender.engine.learn.Carryover;
import dev.kindred.recommender.engine.learn.EmbeddingUpdate;
import dev.kindred.recommender.engine.learn.Embeddings;
import dev.kindred.recommender.engine.learn.GraphJob;
import dev.kindred.recommender.engine.learn.LinkUpdate;
import dev.kindred.recommender.engine.learn.Links;
import dev.kindred.recommender.engine.learn.Sequels;
import dev.kindred.recommender.engine.learn.Subspace;
import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Learns the parts of both profiles from one data set, and keeps each while the settings that shape it stay the same. */
@Internal
public final class Learner {
    private static final int MAX_ITEMS_PER_USER = 2000;

    /** With fewer users or items than this for each dimension, the latent space would only repeat the data. */
    private static final int ROWS_PER_DIMENSION = 4;

    /** Every item has a row in one array, so where few of very many have feedback, the rows must be short. */
    private static final long FREE_DIMENSIONS = 32 << 20;

    private static final long DIMENSIONS_PER_TAKEN_ITEM = 1_024;

    private final TrainingData data;
    private final FitOptions options;
    private final Parallel parallel;
    private final TrainingData engaged;
    private final LabelVectors features;

    private final PopularityRanking popular;
    private final float[] approval;
    private final int rankLimit;
    private final Map<Integer, Embeddings> embeddings = new HashMap<>();
    private final TwoEntryCache<GraphJob.Penalty, WeightedRows> regressions = new TwoEntryCache<>();
    private final TwoEntryCache<RidgeShape, ItemGraph> ridges = new TwoEntryCache<>();
    private final TwoEntryCache<Integer, ItemGraph> sequences = new TwoEntryCache<>();
    private @Nullable ItemGraph content;

    public Learner(TrainingData data, FitOptions options) {
        this.data = data;
        this.options = options;
        parallel = new Parallel(options.threads());
        engaged = engaged(data);
        features = new LabelVectors(data.features());
        popular = PopularityRanking.byFans(data.likedItems());
        approval = Approval.of(Crew.alone(), data);
        rankLimit = rankLimit(
                data.userCount(), data.itemCount(), engaged.userItems().usedColumnCount());
    }

    /** A mildly low rating still shows what kind of item a user picks. A dislike or a return must not promote the item. */
    static TrainingData engaged(TrainingData data) {
        return data.keeping(
                (user, position, opinion) -> position < MAX_ITEMS_PER_USER && opinion > Opinion.AVERSE && opinion != 0);
    }

    static int rankLimit(long users, int items, long takenItems) {
        long affordable = Math.max(FREE_DIMENSIONS, DIMENSIONS_PER_TAKEN_ITEM * takenItems) / Math.max(1, items);
        return (int) Math.min(affordable, Math.min(users, takenItems) / ROWS_PER_DIMENSION);
    }

    public LabelVectors features() {
        return features;
    }

    public PopularityRanking popular() {
        return popular;
    }

    public ClassicModel classic() throws InterruptedException {
        return classic(features.classicNeighbours(parallel));
    }

    public ClassicModel classic(SparseRows contentNeighbours) {
        return new ClassicModel(
                options.classicWeights(), new UserNeighbours(data.likedItems()), contentNeighbours, popular);
    }

    /**
     * The tuned profile from an earlier one of the same settings, with the links of the stale items learned again.
     *
     * @param sameLabels whether genres and tags are as they were, so that their links still hold
     */
    public BlendModel updated(BlendParts before, TunedSettings settings, Carryover carryover, boolean sameLabels)
            throws InterruptedException {
        RidgeShape shape = RidgeShape.of(settings);
        WeightedRows ridge = LinkUpdate.of(
                before.ridge().rows(),
                new GraphJob(engaged.userItems(), shape.penalty()),
                shape.exponent(),
                shape.diffusion(),
                carryover,
                parallel);
        int window = window(settings, engaged.ordered());
        BlendParts parts = new BlendParts(
                ItemGraph.of(ridge),
                window > 0
                        ? ItemGraph.of(carryover.refreshed(
                                before.sequence().rows(),
                                Sequels.of(Crew.alone(), engaged.userItems(), engaged.ages(), window)
                                        .rows(),
                                parallel))
                        : ItemGraph.empty(data.itemCount()),
                sameLabels ? ItemGraph.of(carryover.renumbered(before.content().rows())) : content(),
                EmbeddingUpdate.of(
                        before.embeddings(),
                        carryover,
                        ridge,
                        engaged.userItems().columnLengths()),
                approval);
        return new BlendModel(parts, settings, features, popular);
    }

    public BlendModel tuned(TunedSettings settings) throws InterruptedException {
        return new BlendModel(parts(settings), settings, features, popular);
    }

    /** Marks the parts of these settings as the ones to keep when the next are learned. */
    public void keep(TunedSettings settings) throws InterruptedException {
        parts(settings);
    }

    private BlendParts parts(TunedSettings settings) throws InterruptedException {
        // Embeddings first: they need the most memory while they are made, and the least afterwards.
        Embeddings latent = embeddings(settings.get(Setting.LATENT_RANK));
        return new BlendParts(ridge(settings), sequence(settings), content(), latent, approval);
    }

    /** Makes the embeddings of several ranks for the price of the largest. */
    public void prepareRanks(double... ranks) throws InterruptedException {
        int[] usable =
                Arrays.stream(ranks).mapToInt(this::usableRank).distinct().toArray();
        float[][] basis =
                Subspace.of(engaged.userItems(), Arrays.stream(usable).max().orElse(0), parallel);
        for (int rank : usable) {
            embeddings.put(rank, Embeddings.of(basis, rank, parallel));
        }
    }

    private Embeddings embeddings(double rank) throws InterruptedException {
        if (!embeddings.containsKey(usableRank(rank))) {
            prepareRanks(rank);
        }
        return Objects.requireNonNull(embeddings.get(usableRank(rank)));
    }

    private int usableRank(double rank) {

        return usableRank(rank, rankLimit);
    }

    static int usableRank(double rank, int limit) {
        int usable = Integer.highestOneBit((int) Math.min(rank, limit));
        return usable < Embeddings.CODES_PER_WORD ? 0 : usable;
    }

    private ItemGraph ridge(TunedSettings settings) throws InterruptedException {
        RidgeShape shape = RidgeShape.of(settings);
        WeightedRows links = regressions.get(shape.penalty(), () -> regress(shape.penalty()));
        return ridges.get(
                shape,
                () -> ItemGraph.of(Links.diffused(Links.raised(links, shape.exponent()), shape.diffusion(), parallel)));
    }

    private WeightedRows regress(GraphJob.Penalty penalty) throws InterruptedException {
        GraphJob job = new GraphJob(engaged.userItems(), penalty);
        return Links.strongest(
                job.join(options.runner().run(job, options.threads())).transpose(), Links.MAX_REGRESSED, parallel);
    }

    /** 0 where there is no sequence to learn. */
    static int window(TunedSettings settings, boolean ordered) {
        return settings.get(Setting.SEQUENCE_WEIGHT) > 0 && ordered ? (int) settings.get(Setting.SEQUENCE_WINDOW) : 0;
    }

    private ItemGraph sequence(TunedSettings settings) throws InterruptedException {
        int window = window(settings, engaged.ordered());
        return sequences.get(
                window,
                () -> window > 0
                        ? ItemGraph.of(Sequels.graph(engaged.userItems(), engaged.ages(), window, parallel))
                        : ItemGraph.empty(data.itemCount()));
    }

    private ItemGraph content() throws InterruptedException {
        if (content == null) {
            content = ItemGraph.of(features.graph(data.userItems().columnLengths(), parallel));
        }
        return content;
    }
}
