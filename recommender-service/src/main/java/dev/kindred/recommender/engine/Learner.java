package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.learn.Embeddings;
import dev.kindred.recommender.engine.learn.GraphJob;
import dev.kindred.recommender.engine.learn.Links;
import dev.kindred.recommender.engine.learn.Sequels;
import dev.kindred.recommender.engine.learn.Subspace;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Learns the parts of both profiles from one data set, and keeps each while the settings that shape it stay the same. */
final class Learner {
    private static final int MAX_ITEMS_PER_USER = 2000;
    private static final int MAX_LINKS = 400;

    /** With fewer users or items than this for each dimension, the latent space would only repeat the data. */
    private static final int ROWS_PER_DIMENSION = 4;

    private final TrainingData data;
    private final FitOptions options;
    private final Parallel parallel;
    private final TrainingData engaged;
    private final Features features;

    private final Chart popular;
    private final float[] approval;
    private final int rankLimit;
    private final Map<Integer, Embeddings> embeddings = new HashMap<>();
    private final Recent<GraphJob.Penalty, WeightedRows> regressions = new Recent<>();
    private final Recent<RidgeShape, Graph> ridges = new Recent<>();
    private final Recent<Integer, Graph> sequences = new Recent<>();
    private @Nullable Graph content;

    private record RidgeShape(GraphJob.Penalty penalty, double exponent, float diffusion) {}

    Learner(TrainingData data, FitOptions options) {
        this.data = data;
        this.options = options;
        parallel = new Parallel(options.threads());
        // A mildly low rating still shows what kind of item a user picks. A dislike must not promote the item.
        engaged = data.keeping((user, position, opinion) -> position < MAX_ITEMS_PER_USER && opinion > Opinion.AVERSE);
        features = new Features(data.features());

        popular = Chart.byFans(data.likedItems());
        approval = data.approval();
        long items = Arrays.stream(engaged.userItems().columnLengths())
                .filter(users -> users > 0)
                .count();
        rankLimit = (int) Math.min(data.userCount(), items) / ROWS_PER_DIMENSION;
    }

    Features features() {
        return features;
    }

    Chart popular() {
        return popular;
    }

    ClassicModel classic() throws InterruptedException {
        SparseRows neighbours = features.nearestByJaccard(ClassicModel.CONTENT_NEIGHBOURS, parallel);
        return new ClassicModel(options.classicWeights(), new Audience(data.likedItems()), neighbours, popular);
    }

    TunedModel tuned(TunedSettings settings) throws InterruptedException {
        return new TunedModel(parts(settings), settings, features, popular);
    }

    /** Marks the parts of these settings as the ones to keep when the next are learned. */
    void keep(TunedSettings settings) throws InterruptedException {
        parts(settings);
    }

    private TunedParts parts(TunedSettings settings) throws InterruptedException {
        // Embeddings first: they need the most memory while they are made, and the least afterwards.
        Embeddings latent = embeddings(settings.get(Setting.LATENT_RANK));
        return new TunedParts(ridge(settings), sequence(settings), content(), latent, approval);
    }

    /** Makes the embeddings of several ranks for the price of the largest. */
    void prepareRanks(double... ranks) throws InterruptedException {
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

        int usable = Integer.highestOneBit((int) Math.min(rank, rankLimit));
        return usable < Embeddings.CODES_PER_WORD ? 0 : usable;
    }

    private Graph ridge(TunedSettings settings) throws InterruptedException {
        GraphJob.Penalty penalty = new GraphJob.Penalty(
                settings.get(Setting.RIDGE_PENALTY),
                settings.get(Setting.RIDGE_SHARE),
                settings.get(Setting.USER_DAMPING));
        RidgeShape shape =
                new RidgeShape(penalty, settings.get(Setting.LINK_EXPONENT), (float) settings.get(Setting.DIFFUSION));
        WeightedRows links = regressions.get(penalty, () -> regress(penalty));
        return ridges.get(
                shape, () -> Graph.of(Links.diffused(Links.raised(links, shape.exponent), shape.diffusion, parallel)));
    }

    private WeightedRows regress(GraphJob.Penalty penalty) throws InterruptedException {
        GraphJob job = new GraphJob(engaged.userItems(), penalty);
        return Links.strongest(
                job.join(options.runner().run(job, options.threads())).transpose(), MAX_LINKS, parallel);
    }

    private Graph sequence(TunedSettings settings) throws InterruptedException {
        int window = settings.get(Setting.SEQUENCE_WEIGHT) > 0 ? (int) settings.get(Setting.SEQUENCE_WINDOW) : 0;
        return sequences.get(
                window,
                () -> window > 0 && engaged.ordered()
                        ? Graph.of(Sequels.graph(engaged.userItems(), engaged.ages(), window, parallel))
                        : Graph.empty(data.itemCount()));
    }

    private Graph content() throws InterruptedException {
        if (content == null) {
            content = Graph.of(ContentGraph.of(features, data.userItems().columnLengths(), parallel));
        }
        return content;
    }
}
