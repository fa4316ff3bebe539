package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.math.BinaryReader;
import dev.kindred.recommender.engine.math.BinaryWriter;
import dev.kindred.recommender.engine.math.Parallel;
import dev.kindred.recommender.engine.math.SparseRows;
import dev.kindred.recommender.engine.math.TopK;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * A fitted model. It is immutable, and its methods neither lock nor block, so any number of event loops may share it.
 * Items and users are the dense indexes of the training data; of two equal scores, the lower index comes first.
 */
public final class Recommender {
    private static final int MAGIC = 0x4B4E524B;
    private static final int FORMAT = 1;

    private final Counts counts;
    private final Tuning tuning;
    private final SparseRows features;
    private final float[] trend;
    private final Chart trending;
    private final ClassicModel classic;

    private Recommender(Counts counts, SparseRows features, float[] trend, ClassicModel classic) {
        this.counts = counts;
        this.tuning = new Tuning(TunedSettings.FALLBACK, Set.of(), counts, null);
        this.features = features;
        this.trend = trend;
        this.trending = new Chart(trend);
        this.classic = classic;
    }

    /** Builds a model, blocking the calling thread. The same data and options give the same model. */
    public static Recommender fit(TrainingData data, FitOptions options) throws InterruptedException {
        Audience audience = new Audience(data.likedItems());
        SparseRows neighbours = ContentSearch.jaccard(
                data.features(), ClassicModel.CONTENT_NEIGHBOURS, new Parallel(options.threads()));
        return new Recommender(
                new Counts(data.userCount(), data.itemCount(), data.interactionCount()),
                data.features(),
                data.trend(),
                new ClassicModel(options.classicWeights(), audience, neighbours, new Chart(audience.fanCounts())));
    }

    /** The best items for a user; the popular ones if the history holds nothing positive. */
    public Ranking recommend(History history, Query query) {
        Scratch scratch = Scratch.forHistory(history, counts.items());
        return new Ranking(strategy(history), list(scores(history, query.profile(), scratch), query, scratch));
    }

    /** Exactly these items, seen or not, best first. */
    public Ranking rank(History history, int[] items, Profile profile) {
        Scratch scratch = Scratch.forHistory(history, counts.items());
        Scores scores = scores(history, profile, scratch);
        TopK best = scratch.best.reset(items.length);
        for (int item : items) {
            best.offer(Objects.checkIndex(item, counts.items()), scores.score(item));
        }
        return new Ranking(strategy(history), scores.explain(best.sortedIndexes()));
    }

    /** The items most like this one, never itself. */
    public Ranking similarItems(int item, Query query) {
        return recommend(
                History.ofLikes(item),
                new Query(query.profile(), query.limit(), query.allowed(), false, query.diversity()));
    }

    /** The users whose liked items overlap most with the history's, never the history's own user. */
    public List<SimilarUser> similarUsers(History history, int limit) {
        Scratch scratch = Scratch.forHistory(history, counts.items());
        return classic.audience().nearest(history.liked(ClassicModel.MAX_HISTORY), history.user(), limit, scratch);
    }

    /** The items that most users have a positive opinion of. */
    public Ranking popular(Query query) {
        return recommend(History.EMPTY, query);
    }

    /** Like {@link #popular}, but feedback counts half for each week that it is older than the newest. */
    public Ranking trending(Query query) {
        return new Ranking(Strategy.POPULAR, list(trending, query, Scratch.forHistory(History.EMPTY, counts.items())));
    }

    public Counts counts() {
        return counts;
    }

    public Tuning tuning() {
        return tuning;
    }

    public ClassicWeights classicWeights() {
        return classic.weights();
    }

    /** Writes the model, and neither flushes nor closes the stream. */
    public void writeTo(OutputStream stream) throws IOException {
        BinaryWriter out = new BinaryWriter(stream);
        out.writeHeader(MAGIC, FORMAT);
        out.writeInt(counts.interactions());
        out.writeDouble(classic.weights().collaborative());
        out.writeDouble(classic.weights().content());
        out.writeDouble(classic.weights().popularity());
        classic.audience().userItems().writeTo(out);
        classic.contentNeighbours().writeTo(out);
        features.writeTo(out);
        out.writeFloats(trend);
    }

    /**
     * Reads exactly the bytes that {@link #writeTo} wrote.
     *
     * @throws IOException also if they are not a model, or are in a format that this release cannot read
     */
    public static Recommender readFrom(InputStream stream) throws IOException {
        BinaryReader in = new BinaryReader(stream);
        in.expectHeader(MAGIC, FORMAT, "a ranking model");
        int interactions = in.readInt();
        ClassicWeights weights = new ClassicWeights(in.readDouble(), in.readDouble(), in.readDouble());
        SparseRows userItems = SparseRows.readFrom(in);
        Audience audience = new Audience(userItems);
        ClassicModel classic =
                new ClassicModel(weights, audience, SparseRows.readFrom(in), new Chart(audience.fanCounts()));
        Counts counts = new Counts(userItems.rowCount(), userItems.columnCount(), interactions);
        return new Recommender(counts, SparseRows.readFrom(in), in.readFloats(), classic);
    }

    private static Strategy strategy(History history) {
        return history.likesAnything() ? Strategy.HYBRID : Strategy.POPULAR;
    }

    private Scores scores(History history, Profile profile, Scratch scratch) {
        if (!history.likesAnything()) {
            return classic.popular();
        }
        return switch (profile) {
            case CLASSIC -> classic.score(history, scratch);
        };
    }

    private List<Scored> list(Scores scores, Query query, Scratch scratch) {
        IntPredicate allowed = query.allowed();
        IntPredicate eligible =
                query.includeSeen() ? allowed : item -> !scratch.seen.contains(item) && allowed.test(item);
        int limit = Math.min(query.limit(), counts.items());
        int pool = query.diversity() > 0 ? limit + Diversifier.WINDOW : limit;
        TopK best = scratch.best.reset(pool);
        scores.offerBest(best, pool, eligible);
        int[] items = best.sortedIndexes();
        if (query.diversity() > 0) {
            items = Diversifier.reorder(items, limit, query.diversity(), scores, features::jaccard);
        }
        return scores.explain(items);
    }
}
