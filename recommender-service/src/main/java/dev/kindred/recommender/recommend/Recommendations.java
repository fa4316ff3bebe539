package dev.kindred.recommender.recommend;

import dev.kindred.recommender.alias.Aliases;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.model.IdTable;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.Inputs;
import dev.kindred.recommender.recommend.load.KeyItems;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.recommend.query.ValuesQuery;
import dev.kindred.recommender.recommend.retrieve.Candidates;
import dev.kindred.recommender.recommend.retrieve.CatalogView;
import dev.kindred.recommender.recommend.write.ExplainedPage;
import dev.kindred.recommender.recommend.write.WrittenList;
import dev.kindred.recommender.recommend.write.WrittenRow;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.startup.Node;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Predicate;

/** Serves every kind of list: from the per-user cache, or else through the {@link ListPipeline}. */
public final class Recommendations implements AutoCloseable {
    private static final long WAKE_MILLIS = 500;

    public record Neighbour(String userId, double similarity) {}

    private final Models models;
    private final Loader loader;
    private final UserCache cache;
    private final UserFeedback users;
    private final Optional<Aliases> aliases;
    private final RankingThreads threads;
    private final ListPipeline pipeline;
    private final Watchers watchers = new Watchers();
    private final Predicate<WrittenList> stillHolds;

    @Internal
    public Recommendations(
            Models models,
            Loader loader,
            UserCache cache,
            UserFeedback users,
            Optional<Aliases> aliases,
            MeterRegistry metrics) {
        this.aliases = aliases;
        this.models = models;
        this.loader = loader;
        this.cache = cache;
        this.users = users;
        this.threads = new RankingThreads(models, metrics);
        this.pipeline = new ListPipeline(loader, threads);
        this.stillHolds = list ->
                list.footprint().holdsIn(models.current(), models.clock().millis());
    }

    /** @deprecated the service gives it a {@link Loader} */
    @Deprecated
    public Recommendations(
            Models models,
            Histories histories,
            UserCache cache,
            UserFeedback users,
            RatingScale scale,
            MeterRegistry metrics) {
        this(models, histories.loader(models, scale), cache, users, Optional.empty(), metrics);
    }

    /** The same query, with the user's and the items' own ids in place of aliases. */
    @Internal
    public Future<Query> resolved(Query query) {
        if (aliases.isEmpty() || !aliases.get().hasAny()) {
            return Future.succeededFuture(query);
        }
        return resolved(PageQuery.of(query), aliases.get())
                .map(page -> page.rows().get(0).orThrow());
    }

    private Future<PageQuery> resolved(PageQuery page, Aliases names) {
        Query asker = page.queries().get(0);
        Function<List<String>, Future<List<String>>> items =
                itemIds -> names.items(itemIds, models.current()::isOnOffer, asker.share())
                        .map(own -> KeyItems.keepingOthers(asker, itemIds, own, models));
        String userId = asker.userId();
        Future<Optional<String>> user = userId == null || page.newUser()
                ? Future.succeededFuture(Optional.ofNullable(userId))
                : names.user(userId, asker.caller(), asker.share()).map(Optional::of);
        Future<List<Outcome<Query>>> rows = user.compose(own -> Outcome.compose(
                page.rows(), row -> items.apply(row.itemIds()).map(itemIds -> row.about(own.orElse(null), itemIds))));
        Future<List<String>> shown = rows.compose(done -> items.apply(page.shown()));
        return shown.compose(done -> items.apply(page.viewed()))
                .map(viewed -> new PageQuery(rows.result(), shown.result(), viewed, page.newUser()));
    }

    /** Fails with a 404 unless the query's key has its item. */
    @Internal
    public Future<?> requireItemOfKey(Query query) {
        return resolved(query).map(own -> {
            KeyItems.requireAny(own, models);
            return own;
        });
    }

    /** A row depends on those before it, and a page is hardly ever asked for twice, so pages pass the cache by. */
    @Internal
    public Future<List<Outcome<WrittenRow>>> rows(PageQuery page) {
        return aliases.isPresent() && aliases.get().hasAny() && !page.queries().isEmpty()
                ? resolved(page, aliases.get()).compose(pipeline::run)
                : pipeline.run(page);
    }

    @Internal
    public Future<UserCache.Found> list(Query query) {
        return aliases.isPresent() && aliases.get().hasAny() ? resolved(query).compose(this::find) : find(query);
    }

    /** As JSON. It passes the cache by, since an edit of almost any item could change it. */
    @Internal
    public Future<Buffer> values(ValuesQuery query) {
        models.attributes()
                .requireVisible(
                        "the path", query.attribute().stream(), query.rows().clearance());
        return resolved(query.rows()).compose(own -> {
            requireOwnAttributes(own);
            return pipeline.values(query, own);
        });
    }

    /** For a caller that writes the lists itself, and enrols their users. The queries must be {@link #resolved}. */
    Future<List<ExplainedPage>> pages(List<Query> queries) {
        return pipeline.pages(queries);
    }

    private Future<UserCache.Found> find(Query query) {
        requireOwnAttributes(query);
        if (!query.isCached()) {
            return pipeline.run(query).map(list -> new UserCache.Found(list, false));
        }
        ListKey key = ListKey.of(query, models.attributes());
        String shelf = query.userId() != null ? query.userId() : key.shelfForNobody();
        return cache.get(shelf, key, stillHolds, () -> pipeline.run(query));
    }

    /** An alias may give its holder the lists of a stranger, whose attributes a filter of their own would find out. */
    private static void requireOwnAttributes(Query query) {
        String userId = query.userId();
        if (userId != null
                && !query.caller().mayActFor(userId)
                && !query.concealsUser()
                && query.scenario().isPlain()
                && query.scenario().filtersByUser()) {
            throw Problem.forbidden("filter cannot hold a $user, since this id is an alias of another user");
        }
    }

    /** @deprecated wakes the watchers for every edit, which {@link #follow(Node)} does not */
    @Deprecated
    public void follow(Broadcast broadcast) {
        evictOn(broadcast);
        models.onChange(watchers::tellAll);
    }

    /**
     * From now on, drops what a change has made stale, and then tells the watchers. Edits may come far more often than every
     * stream could look at its list, so they wait for a tick.
     */
    @Internal
    public void follow(Node node) {
        evictOn(node.broadcast());
        AtomicBoolean edited = new AtomicBoolean();
        models.onChange(() -> edited.set(true));
        node.vertx().setPeriodic(WAKE_MILLIS, timer -> {
            if (edited.getAndSet(false)) {
                watchers.tellAll();
            }
        });
    }

    private void evictOn(Broadcast broadcast) {
        broadcast.listen(Changes.FEEDBACK, changed -> {
            changed.userIds().forEach(cache::evict);
            changed.userIds().forEach(watchers::tell);
            return Future.succeededFuture();
        });
        broadcast.listen(Changes.IMPRESSIONS, shown -> {
            shown.userIds().forEach(cache::evictReadersOfImpressions);
            return Future.succeededFuture();
        });
        broadcast.listen(Changes.IMPORT, done -> {
            dropAll();
            return Future.succeededFuture();
        });
        broadcast.onMissed(this::dropAll);
    }

    private void dropAll() {
        cache.evictAll();
        watchers.tellAll();
    }

    @Internal
    public Clock clock() {
        return models.clock();
    }

    public Watchers watchers() {
        return watchers;
    }

    /** The model may still hold users who were erased since, so the database has the last word. */
    public Future<List<Neighbour>> similarUsers(String userId, int limit) {
        Rules any = Rules.top(limit, Profile.DEFAULT, Rules.Scope.UNSEEN, Optional.empty());
        return resolved(Query.plain(Query.TRUSTED, userId, List.of(), any, Cursor.START))
                .compose(loader::load)
                .compose(inputs -> threads.inPool(List.of(inputs), view -> neighbours(inputs, view, 2 * limit)))
                .compose(nearest -> users.existing(
                                nearest.stream().map(Neighbour::userId).toList())
                        .map(existing -> nearest.stream()
                                .filter(neighbour -> existing.contains(neighbour.userId()))
                                .limit(limit)
                                .toList()));
    }

    private static List<Neighbour> neighbours(Inputs inputs, CatalogView view, int limit) {
        IdTable ids = view.catalog().model().users();
        return view.recommender().similarUsers(Candidates.historyOf(inputs, view), limit).stream()
                .map(similar -> new Neighbour(ids.id(similar.user()), similar.similarity()))
                .toList();
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<UserCache.Answer> forUser(String userId, ListQuery query) {
        return answer(query.of(Source.FOR_YOU, userId, List.of()));
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<Rendered> forVisitor(List<String> itemIds, ListQuery query) {
        return answer(query.of(Source.FOR_YOU, null, itemIds)).map(UserCache.Answer::list);
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<Rendered> rank(String userId, List<String> itemIds, Profile profile) {
        Rules rules = Rules.top(Math.max(1, itemIds.size()), profile, Rules.Scope.NAMED, Optional.empty());
        return answer(Query.plain(Query.TRUSTED, userId, itemIds, rules, Cursor.START))
                .map(UserCache.Answer::list);
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<Rendered> similarItems(String itemId, ListQuery query) {
        return answer(query.of(Source.SIMILAR, null, List.of(itemId))).map(UserCache.Answer::list);
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<Rendered> popular(ListQuery query) {
        return answer(query.of(Source.POPULAR, null, List.of())).map(UserCache.Answer::list);
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<Rendered> trending(ListQuery query) {
        return answer(query.of(Source.TRENDING, null, List.of())).map(UserCache.Answer::list);
    }

    /** @deprecated see {@link #list} */
    @Deprecated
    public Future<Rendered> latest(ListQuery query) {
        return answer(query.of(Source.LATEST, null, List.of())).map(UserCache.Answer::list);
    }

    @SuppressWarnings("deprecation")
    private Future<UserCache.Answer> answer(Query query) {
        return list(query).map(found -> {
            WrittenList list = found.list();
            return new UserCache.Answer(new Rendered(list.json(), list.itemsStart(), list.degraded()), found.hit());
        });
    }

    @Override
    public void close() {
        threads.close();
    }
}
