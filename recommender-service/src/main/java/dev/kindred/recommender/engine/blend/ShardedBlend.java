package dev.kindred.recommender.engine.blend;

import dev.kindred.recommender.engine.Setting;
import dev.kindred.recommender.engine.TrainingData;
import dev.kindred.recommender.engine.TunedSettings;
import dev.kindred.recommender.engine.learn.Embeddings;
import dev.kindred.recommender.engine.learn.Links;
import dev.kindred.recommender.engine.learn.Sequels;
import dev.kindred.recommender.engine.learn.ShardedLinks;
import dev.kindred.recommender.engine.learn.ShardedRegression;
import dev.kindred.recommender.engine.learn.ShardedSubspace;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.WeightedRows;
import dev.kindred.recommender.engine.shard.Crew;
import dev.kindred.recommender.engine.shard.MatrixShare;
import dev.kindred.recommender.engine.shard.Poll;
import dev.kindred.recommender.engine.shard.Ranges;
import dev.kindred.shared.Internal;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** What a {@link Learner} learns from feedback, across a crew and with the same result. Each part is that of this member's items. */
@Internal
public final class ShardedBlend {
    private final Crew crew;
    private final Ranges items;
    private final TrainingData engaged;
    private final MatrixShare matrix;
    private final TunedSettings settings;
    private final Parallel parallel;

    /**
     * @param own this member's users
     * @param roomForMatrix see {@link MatrixShare}
     */
    public ShardedBlend(
            Crew crew,
            Ranges items,
            TrainingData own,
            boolean roomForMatrix,
            TunedSettings settings,
            Parallel parallel) {
        this.crew = crew;
        this.items = items;
        this.engaged = Learner.engaged(own);
        this.matrix = new MatrixShare(engaged.userItems(), roomForMatrix);
        this.settings = settings;
        this.parallel = parallel;
    }

    public Embeddings embeddings(DoubleConsumer done) throws InterruptedException {
        int[] degrees = crew.sum(engaged.userItems().columnLengths());
        int limit = Learner.rankLimit(
                crew.sum(engaged.userCount()),
                items.end(),
                Arrays.stream(degrees).filter(degree -> degree > 0).count());
        int rank = Learner.usableRank(settings.get(Setting.LATENT_RANK), limit);
        return ShardedSubspace.of(crew, items, matrix, degrees, rank, parallel, done);
    }

    public WeightedRows ridge(DoubleConsumer done) throws InterruptedException {
        RidgeShape shape = RidgeShape.of(settings);
        WeightedRows links = ShardedRegression.predictors(crew, items, matrix, shape.penalty(), parallel, done);
        links = ShardedLinks.transposed(crew, items, links);
        links = Links.raised(Links.strongest(links, Links.MAX_REGRESSED, parallel), shape.exponent());
        return ShardedLinks.diffused(crew, items, links, shape.diffusion(), parallel);
    }

    public WeightedRows sequence() throws InterruptedException {
        int window = Learner.window(settings, crew.sum(engaged.ordered() ? 1 : 0) > 0);
        return window > 0
                ? Poll.of(crew, items, Sequels.of(crew, engaged.userItems(), engaged.ages(), window), parallel)
                : new WeightedRows(
                        new SparseRows(items.end(), new int[items.size(crew.self()) + 1], new int[0]), new float[0]);
    }
}
