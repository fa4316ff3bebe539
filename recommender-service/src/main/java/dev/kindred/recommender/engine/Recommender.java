package dev.kindred.recommender.engine;

import dev.kindred.recommender.engine.audience.AudienceScores;
import dev.kindred.recommender.engine.evidence.CheckedShortlist;
import dev.kindred.recommender.engine.fit.FittedModel;
import dev.kindred.recommender.engine.fit.ModelFormat;
import dev.kindred.recommender.engine.list.Diversifier;
import dev.kindred.recommender.engine.list.Eligibility;
import dev.kindred.recommender.engine.list.Intent;
import dev.kindred.recommender.engine.list.Pick;
import dev.kindred.recommender.engine.list.PopularityRanking;
import dev.kindred.recommender.engine.list.RejectedItems;
import dev.kindred.recommender.engine.list.Scores;
import dev.kindred.recommender.engine.list.Scratch;
import dev.kindred.recommender.engine.math.TopK;
import dev.kindred.recommender.engine.ranker.RankingModels;
import dev.kindred.recommender.engine.source.FeatureStore;
import dev.kindred.recommender.engine.source.OwnLists;
import dev.kindred.recommender.engine.source.Sources;
import dev.kindred.shared.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * A fitted model. It is immutable, and its methods neither lock nor block, so any number of event loops may share it.
 * Items and users are the dense indexes of the training data; of two equal scores, the lower index comes first.
 */
public final class Recommender {
    /** The number of the binary format. It changes whenever a stored model could no longer be read. */
    public static final int FORMAT = ModelFormat.FORMAT;

    private final FittedModel model;

    Recommender(FittedModel model) {
        this.model = model;
    }

    /** Builds a model, blocking the calling thread. The same data and options give the same model. */
    public static Recommender fit(TrainingData data, FitOptions options) throws InterruptedException {
        return draft(data, options, Optional.empty()).complete(data, options);
    }

    /** A model that can serve while {@link #complete} learns how to order its lists, where that is owed. */
    @Internal
    public static Recommender draft(TrainingData data, FitOptions options, Optional<Recommender> previous)
            throws InterruptedException {
        return new Recommender(
                FittedModel.draft(Sources.STANDARD, data, options, previous.map(Recommender::rankingModels)));
    }

    /**
     * A draft for much the same data as this model's, at a fraction of the cost. Empty if a full build is due.
     *
     * @param indexesNow for each of this model's items, its index in the data, or -1
     */
    @Internal
    public Optional<Recommender> updated(TrainingData data, FitOptions options, int[] indexesNow)
            throws InterruptedException {
        return model.updated(data, options, indexesNow).map(Recommender::new);
    }

    /** How many updates have followed the last full build. */
    @Internal
    public int updates() {
        return model.updates();
    }

    /** @param data that of the draft */
    @Internal
    public Recommender complete(TrainingData data, FitOptions options) throws InterruptedException {
        return rankingModels().owed() ? new Recommender(model.completed(data, options)) : this;
    }

    @Internal
    public RankingModels rankingModels() {
        return model.rankingModels();
    }

    @Internal
    public FeatureStore featureStore() {
        return model.featureStore();
    }

    /** How many items it knows, with those that arrived after its build. */
    @Internal
    public int itemCount() {
        return model.featureStore().itemCount();
    }

    /** How many items {@link #pickAmong} takes: it takes every index below this one. */
    @Internal
    public int scorable(Profile profile) {
        return model.profile(profile).itemCount();
    }

    /** How many users liked the item at the build; 0 for an item that the build lacks. */
    @Internal
    public double fans(int item) {
        PopularityRanking popular = model.popular();
        return item >= 0 && item < popular.size() ? popular.count(item) : 0;
    }

    /** The most {@link #fans} that any item has. */
    @Internal
    public double mostFans() {
        return model.popular().most();
    }

    /** The same model with the items and events since its build. */
    @Internal
    public Recommender with(FeatureStore later) {
        return new Recommender(model.with(later));
    }

    /**
     * About the most bytes that {@link #fit} keeps alive, the training data and the new model included. The garbage
     * collector needs room on top.
     *
     * @param traits only {@link Trait#CONTENT} and {@link Trait#ORDER} matter; give both if in doubt
     * @deprecated it takes every item to have feedback; a build counts those that do
     */
    @Deprecated
    public static long heapToFit(Counts counts, Set<Trait> traits, int threads) {
        return heapToFit(counts, counts.items(), traits, threads);
    }

    /** The same, where only so many of the items have any feedback. */
    @Internal
    public static long heapToFit(Counts counts, int takenItems, Set<Trait> traits, int threads) {
        return HeapEstimate.bytes(counts, takenItems, traits, threads);
    }

    /** The best items for a user; what others take if the history holds nothing positive. */
    public Ranking recommend(History history, Query query) {
        return ranking(history, pick(Intent.FOR_USER, history, query));
    }

    /**
     * Exactly these items, seen or not, best first.
     *
     * @deprecated the service calls {@link #pickAmong}, which also gives each cause
     */
    @Deprecated
    public Ranking rank(History history, int[] items, Profile profile) {
        return ranking(history, pickAmong(history, items, profile));
    }

    /** A list with the cause of each result. */
    @Internal
    public List<Pick> pick(Intent intent, History history, Query query) {
        Scratch scratch = Scratch.forHistory(history, itemCount());
        int limit = Math.min(query.limit(), itemCount());
        if (intent == Intent.RECENT) {
            return OwnLists.recent(history, query.allowed(), limit);
        }
        boolean includeSeen = intent == Intent.AGAIN
                || (query.includeSeen() && intent != Intent.SIMILAR && intent != Intent.TOGETHER);
        Eligibility eligible = new Eligibility(query.allowed(), includeSeen, scratch.seen);
        if (intent == Intent.AGAIN) {
            return OwnLists.again(model.featureStore(), history, eligible, scratch, limit);
        }
        if (!includeSeen || !putsRejectedLast(query.profile())) {
            return best(intent, history, query, eligible, scratch);
        }
        RejectedItems rejected = new RejectedItems(history);
        List<Pick> picks = best(
                intent,
                history,
                query,
                new Eligibility(
                        item -> !rejected.contains(item) && query.allowed().test(item), true, scratch.seen),
                scratch);
        return rejected.after(picks, limit, query.allowed());
    }

    private List<Pick> best(Intent intent, History history, Query query, Eligibility eligible, Scratch scratch) {
        int limit = Math.min(query.limit(), itemCount());
        Scores scores = model.score(intent, history, query.profile(), eligible.includeSeen(), scratch);
        int[] items = scores.best(query.diversity() > 0 ? limit + Diversifier.WINDOW : limit, eligible, scratch);
        return model.evidence(intent, history, scratch)
                .checked(scores.pick(
                        query.diversity() > 0
                                ? Diversifier.reorder(items, limit, query.diversity(), scores::score, model::likenessTo)
                                : items));
    }

    /**
     * The items that {@link #pick} would choose from, for a list that is not the user's own items alone. The query's
     * limit and diversity are the caller's to apply, and so is putting last what the user has rejected.
     */
    @Internal
    public CheckedShortlist shortlist(Intent intent, History history, Query query) {
        Scratch scratch = Scratch.forHistory(history, itemCount());
        boolean includeSeen = query.includeSeen() && intent == Intent.FOR_USER;
        return new CheckedShortlist(
                model.score(intent, history, query.profile(), includeSeen, scratch),
                new Eligibility(query.allowed(), includeSeen, scratch.seen),
                model.evidence(intent, history, scratch));
    }

    /** Whether a list of this profile that may hold the user's own items has those that they rejected last. */
    @Internal
    public boolean putsRejectedLast(Profile profile) {
        return model.profile(profile).putsRejectedLast();
    }

    /** The first so many, reordered for variety. */
    @Internal
    public int[] diversified(int[] bestFirst, int limit, double diversity, IntToDoubleFunction score) {
        return Diversifier.reorder(bestFirst, limit, diversity, score, model::likenessTo);
    }

    /** @param items only those that are {@link #scorable} */
    @Internal
    public List<Pick> pickAmong(History history, int[] items, Profile profile) {
        Scratch scratch = Scratch.forHistory(history, itemCount());
        int scorable = scorable(profile);
        Arrays.stream(items).forEach(item -> Objects.checkIndex(item, scorable));
        Scores scores = model.score(
                Intent.FOR_USER, history, profile, Arrays.stream(items).anyMatch(scratch.seen::contains), scratch);
        TopK best = scratch.best.reset(items.length);
        scores.offerAll(best, items.clone());
        return model.evidence(Intent.FOR_USER, history, scratch).checked(scores.pick(best.sortedIndexes()));
    }

    /**
     * The items most like this one, never itself.
     *
     * @deprecated the service calls {@link #pick} with {@link Intent#SIMILAR}
     */
    @Deprecated
    public Ranking similarItems(int item, Query query) {
        History only = History.ofLikes(item);
        return ranking(only, pick(Intent.SIMILAR, only, query));
    }

    /** All users of the build, for an item of any age. It reads the whole matrix, so keep it off the event loops. */
    @Internal
    public AudienceScores audienceOf(int item) {
        return AudienceScores.of(
                model.classic().audience().userItems(), model.featureStore().descriptions(), item);
    }

    /** What a user thought of an item at the build, if they had any event on it. */
    @Internal
    public OptionalInt opinionOf(int user, int item) {
        return model.data().opinion(user, item);
    }

    /** The users whose liked items overlap most with the history's, never the history's own user. */
    public List<SimilarUser> similarUsers(History history, int limit) {
        return model.classic().similarUsers(history, limit, Scratch.forHistory(history, itemCount()));
    }

    /**
     * The items that most users have a positive opinion of.
     *
     * @deprecated the service calls {@link #pick} with {@link Intent#POPULAR}
     */
    @Deprecated
    public Ranking popular(Query query) {
        return ranking(History.EMPTY, pick(Intent.POPULAR, History.EMPTY, query));
    }

    /**
     * Like {@link #popular}, but feedback counts half for each week that it is older than the latest activity.
     *
     * @deprecated the service calls {@link #pick} with {@link Intent#TRENDING}
     */
    @Deprecated
    public Ranking trending(Query query) {
        return ranking(History.EMPTY, pick(Intent.TRENDING, History.EMPTY, query));
    }

    /** A user's history as it was when the model was built; an empty one for a negative index. */
    public History historyOf(int user) {
        return user < 0 ? History.EMPTY : model.data().history(user);
    }

    public Counts counts() {
        return model.data().counts();
    }

    public Tuning tuning() {
        return model.tuning();
    }

    public ClassicWeights classicWeights() {
        return model.classic().weights();
    }

    /** Writes the model, and neither flushes nor closes the stream. */
    public void writeTo(OutputStream stream) throws IOException {
        ModelFormat.write(model, stream);
    }

    /**
     * Reads exactly the bytes that {@link #writeTo} wrote.
     *
     * @throws IOException also if they are not a model, or are in a format that this release cannot read
     */
    public static Recommender readFrom(InputStream stream) throws IOException {
        return new Recommender(ModelFormat.read(stream, Sources.STANDARD));
    }

    private static Ranking ranking(History history, List<Pick> picks) {
        return new Ranking(
                history.likesAnything() ? Strategy.HYBRID : Strategy.POPULAR,
                picks.stream().map(Pick::scored).toList());
    }
}
