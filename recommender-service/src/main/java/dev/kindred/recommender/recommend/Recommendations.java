package dev.kindred.recommender.recommend;

import dev.kindred.recommender.catalog.attribute.AttributeRole;
import dev.kindred.recommender.catalog.attribute.AttributeSettings;
import dev.kindred.recommender.catalog.attribute.Visibility;
import dev.kindred.recommender.catalog.filter.Filter;
import dev.kindred.recommender.catalog.filter.FilterFields;
import dev.kindred.recommender.change.Changes;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.Models;
import dev.kindred.shared.Internal;
import dev.kindred.shared.bus.Broadcast;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Workers;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Serves every kind of list: from the per-user cache, or from the user's live history and the local model. */
public final class Recommendations implements AutoCloseable {
    /** Up to this many items in or out, ranking is quicker than handing it to another thread. */
    private static final int MAX_INLINE_ITEMS = 1_000;

    private static final int MAX_WAITING = 256;
    private static final int CORES = Runtime.getRuntime().availableProcessors();

    /** Histories share a pipeline, so one user's many misses must not all stand in it at once. */
    private static final int READS_PER_USER = 2;

    private static final long WAKE_MILLIS = 500;

    private static final int USERS_READS = 512;
    private static final int MAX_WAITING_READS = 16_384;

    public record Neighbour(String userId, double similarity) {}

    private final Models models;
    private final Histories histories;
    private final UserCache cache;
    private final UserFeedback users;
    private final RatingScale scale;
    private final FilterVerdicts verdicts = new FilterVerdicts();
    private final Workers workers = new Workers("ranking", 2 * CORES, MAX_WAITING);
    private final FairQueue ranking =
            new FairQueue("ranking", new FairQueue.Slots(CORES, CORES, Math.max(1, CORES / 2)), MAX_WAITING);
    private final FairQueue usersReads =
            new FairQueue("history", new FairQueue.Slots(0, USERS_READS, READS_PER_USER), MAX_WAITING_READS);
    private final Watchers watchers = new Watchers();
    private final Predicate<ComputedList> stillHolds;
    private final Counter modelHits;
    private final Counter degraded;

    public Recommendations(
            Models models,
            Histories histories,
            UserCache cache,
            UserFeedback users,
            RatingScale scale,
            MeterRegistry metrics) {
        this.models = models;
        this.histories = histories;
        this.cache = cache;
        this.users = users;
        this.scale = scale;
        this.stillHolds = list -> list.holds(models.current(), models.clock().millis());
        this.degraded = Counter.builder("kindred.lists.degraded")
                .description("Lists made without the live history")
                .register(metrics);
        this.modelHits = metrics.counter("kindred.cache.requests", "cache", "global", "result", "hit");
    }

    /** From now on, drops what a change has made stale, and then tells the watchers. */
    public void follow(Broadcast broadcast) {
        evictOn(broadcast);
        models.onChange(watchers::tellAll);
    }

    /** The same, but edits may come far more often than every stream could look at its list, so they wait for a tick. */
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

    public Watchers watchers() {
        return watchers;
    }

    @Internal
    public Future<UserCache.Answer> list(ListRequest request) {
        // Before the cache, and for every event of a stream: an attribute may have become private since.
        requireVisibleAttributes(request);
        ListSpec spec = request.spec().showing(name -> models.attributes().isVisible(name, request.clearance()));
        if (request.subject() instanceof Subject.User user) {
            return cached(user.userId(), spec, () -> compute(request, spec))
                    .map(found -> new UserCache.Answer(found.list().rendered(), found.hit()));
        }
        return compute(request, spec).map(list -> new UserCache.Answer(list.rendered(), false));
    }

    /** A list from the user's shelf if one there still holds, and otherwise a new one. */
    @Internal
    public Future<UserCache.Found> cached(String userId, ListKey key, Supplier<Future<ComputedList>> compute) {
        return cache.get(userId, key, stillHolds, compute);
    }

    private void requireVisibleAttributes(ListRequest request) {
        AttributeSettings attributes = models.attributes();
        Filter filter = request.query().filter();
        if (filter != null) {
            attributes.requireVisible("filter", FilterFields.attributes(filter), request.clearance());
        }
        // A list may use these roles for anyone, unless their attributes were made private.
        Visibility forRoles = request.clearance() == Visibility.PUBLIC ? Visibility.USERS : request.clearance();
        if (request.spec().onePerGroup()) {
            attributes.requireVisible("one_per_group", attributes.named(AttributeRole.GROUP).stream(), forRoles);
        }
        if (request.subject() == Subject.Chart.LATEST) {
            attributes.requireVisible(
                    "the order by date", attributes.named(AttributeRole.PUBLISHED).stream(), forRoles);
        }
    }

    private Future<ComputedList> compute(ListRequest request, ListSpec spec) {
        Filter filter = spec.query().filter();
        ListJob job = new ListJob(request.share(), filter == null ? List.of() : List.of(filter), isHeavy(request));
        Subject subject = request.subject();
        if (!(subject instanceof Subject.Personal personal)) {
            return make(job, pages -> pages.write(pages.page(subject, spec, Reader.NOBODY), spec, ""));
        }
        return history(personal.userId(), request.share())
                .compose(history ->
                        make(job, history, (pages, user) -> pages.write(pages.page(subject, spec, user), spec, "")));
    }

    @Internal
    public Future<LiveHistory> history(String userId, Share share) {
        return reading(share, () -> histories.of(userId, share)).map(stored -> new LiveHistory(userId, stored));
    }

    /** Runs a query that a list needs, within the caller's share of them. */
    @Internal
    public <T> Future<T> reading(Share share, Supplier<Future<T>> query) {
        return share.isTrusted() ? query.get() : usersReads.run(share, query);
    }

    /** Makes a list for a user, on this thread if that is quick. */
    @Internal
    public Future<ComputedList> make(
            ListJob job, LiveHistory history, BiFunction<PageAssembler, Reader, ComputedList> maker) {
        return make(
                        history.size() > MAX_INLINE_ITEMS ? new ListJob(job.share(), job.filters(), true) : job,
                        pages -> maker.apply(pages, reader(history, pages)))
                .compose(Recommendations::afterTheOthers);
    }

    /**
     * Histories arrive several at a time. Making all their lists before sending any keeps the ranking's code and data in
     * the processor's cache, and wakes a client once for several answers.
     */
    private static Future<ComputedList> afterTheOthers(ComputedList list) {
        return Context.isOnEventLoopThread()
                ? Future.future(later -> Vertx.currentContext().runOnContext(turn -> later.complete(list)))
                : Future.succeededFuture(list);
    }

    @Internal
    public Future<ComputedList> make(ListJob job, Function<PageAssembler, ComputedList> maker) {
        if (!job.heavy() && areQuick(job.filters())) {
            return Future.succeededFuture(maker.apply(pages()));
        }
        return offLoop(job.share(), () -> {
            job.filters().forEach(filter -> verdicts.prepare(filter, models.current()));
            return maker.apply(pages());
        });
    }

    private boolean areQuick(List<Filter> filters) {
        for (Filter filter : filters) {
            if (!verdicts.isQuick(filter, models.current())) {
                return false;
            }
        }
        return true;
    }

    public Future<UserCache.Answer> forUser(String userId, ListQuery query) {
        return list(ListRequest.own(new Subject.User(userId), query));
    }

    /** @param itemIds oldest first */
    public Future<Rendered> forVisitor(List<String> itemIds, ListQuery query) {
        return own(new Subject.Visitor(itemIds), query);
    }

    public Future<Rendered> rank(String userId, List<String> itemIds, Profile profile) {
        return own(new Subject.Candidates(userId, itemIds), ListQuery.top(profile, 1));
    }

    public Future<Rendered> similarItems(String itemId, ListQuery query) {
        return own(new Subject.Similar(List.of(itemId)), query);
    }

    public Future<Rendered> popular(ListQuery query) {
        return own(Subject.Chart.POPULAR, query);
    }

    public Future<Rendered> trending(ListQuery query) {
        return own(Subject.Chart.TRENDING, query);
    }

    public Future<Rendered> latest(ListQuery query) {
        return own(Subject.Chart.LATEST, query);
    }

    private Future<Rendered> own(Subject subject, ListQuery query) {
        return list(ListRequest.own(subject, query)).map(UserCache.Answer::list);
    }

    /** The model may still hold users who were erased since, so the database has the last word. */
    public Future<List<Neighbour>> similarUsers(String userId, int limit) {
        return history(userId, Share.OWN)
                .compose(history -> offLoop(Share.OWN, () -> neighbours(history, 2 * limit)))
                .compose(nearest -> users.existing(
                                nearest.stream().map(Neighbour::userId).toList())
                        .map(existing -> nearest.stream()
                                .filter(neighbour -> existing.contains(neighbour.userId()))
                                .limit(limit)
                                .toList()));
    }

    private List<Neighbour> neighbours(LiveHistory history, int limit) {
        PageAssembler pages = pages();
        Model model = pages.model();
        return pages.recommender().similarUsers(reader(history, pages).history(), limit).stream()
                .map(similar -> new Neighbour(model.users().id(similar.user()), similar.similarity()))
                .toList();
    }

    private Reader reader(LiveHistory history, PageAssembler pages) {
        String userId = history.userId();
        if (history.wasRead()) {
            return Reader.user(userId, history.events(), models.eventReader(scale), pages);
        }
        degraded.increment();
        return Reader.degraded(
                userId,
                pages.model().recommender().historyOf(pages.model().users().indexOf(userId)));
    }

    private <T> Future<T> offLoop(Share share, Callable<T> work) {
        return ranking.run(share, () -> workers.run(work));
    }

    private PageAssembler pages() {
        PageAssembler pages = new PageAssembler(models.current(), verdicts);
        modelHits.increment();
        return pages;
    }

    private static boolean isHeavy(ListRequest request) {
        ListQuery query = request.query();
        return request.subject().itemIds().size() > MAX_INLINE_ITEMS
                || request.spec().onePerGroup()
                || query.diversity() > 0
                || query.limit() + query.served().size() >= MAX_INLINE_ITEMS;
    }

    @Override
    public void close() {
        workers.close();
    }
}
