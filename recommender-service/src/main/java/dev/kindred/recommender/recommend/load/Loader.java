package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.UserRead.Part;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.search.Searches;
import dev.kindred.recommender.user.UserAttributes;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** The first stage: reads the user's history, attributes, variants and impressions, in one statement for a page. */
@Internal
public final class Loader {
    /** Histories share a pipeline, so one user's many misses must not all stand in it at once. */
    private static final FairQueue.Slots USERS_READS = new FairQueue.Slots(0, 512, 2);

    private static final int MAX_WAITING_READS = 16_384;
    static final long READ_MILLIS = 2_000;

    private record Assigned(Query query, Optional<Assignments.Assignment> assignment) {
        Rules rules() {
            return assignment.isPresent()
                    ? assignment.get().variant().rules()
                    : query.scenario().rules();
        }
    }

    private final Models models;
    private final RatingScale scale;
    private final HistoryReader histories;
    private final BooleanSupplier anyAttributes;
    private final Preconditions preconditions;
    private final Assignments assignments;
    private final NewItems newItems;
    private final Searches searches;
    private final FairQueue usersReads = new FairQueue("history", USERS_READS, MAX_WAITING_READS);
    private final Counter degraded;

    /**
     * @param pool for what is not read with each list
     * @param anyAttributes false while no user has attributes
     */
    public Loader(
            Database database,
            Sql pool,
            Models models,
            RatingScale scale,
            ItemGuard items,
            BooleanSupplier anyAttributes,
            Searches searches,
            MeterRegistry metrics) {
        this.searches = searches;
        this.anyAttributes = anyAttributes;
        this.models = models;
        this.scale = scale;
        this.histories = new HistoryReader(database, metrics);
        this.preconditions =
                new Preconditions(models, (query, itemIds) -> inShare(query, () -> items.requirePresent(itemIds)));
        this.assignments = new Assignments(pool);
        this.newItems = new NewItems(pool, models);
        this.degraded = Counter.builder("kindred.lists.degraded")
                .description("Lists made without the live history")
                .register(metrics);
    }

    public Assignments assignments() {
        return assignments;
    }

    public Searches searches() {
        return searches;
    }

    public NewItems newItems() {
        return newItems;
    }

    public Future<Inputs> load(Query query) {
        return load(PageQuery.of(query)).map(rows -> rows.get(0).orThrow());
    }

    public Future<List<Outcome<Inputs>>> load(PageQuery page) {
        return user(page)
                .compose(user ->
                        Outcome.compose(page.rows(), row -> assign(row, user)).map(rows -> inputs(page, rows, user)))
                .compose(this::withSearcher);
    }

    private Future<List<Outcome<Inputs>>> withSearcher(List<Outcome<Inputs>> rows) {
        for (Outcome<Inputs> row : rows) {
            if (row instanceof Outcome.Made<Inputs> made && searchesText(made.value())) {
                return Outcome.compose(
                        rows,
                        inputs -> searchesText(inputs)
                                ? searches.searcher().map(inputs::with)
                                : Future.succeededFuture(inputs));
            }
        }
        return Future.succeededFuture(rows);
    }

    private static boolean searchesText(Inputs inputs) {
        return inputs.rules().source() == Source.SEARCH
                && inputs.query().search().hasText();
    }

    private Future<Optional<StoredUser>> user(PageQuery page) {
        List<Query> rows = page.queries();
        String userId = rows.isEmpty() ? null : rows.get(0).userId();
        if (userId == null || page.newUser()) {
            return Future.succeededFuture(Optional.of(StoredUser.NOBODY));
        }
        Query query = rows.get(0);
        UserRead read = readFor(userId, rows);
        return inShare(query, () -> histories.of(read, query.share())).map(user -> {
            if (user.isEmpty()) {
                degraded.increment(rows.size());
            }
            return user;
        });
    }

    /** The user's variants are not known yet, so impressions are read as far back as any variant of any row needs them. */
    private UserRead readFor(String userId, List<Query> rows) {
        Set<Part> parts = EnumSet.of(Part.EVENTS);
        List<Duration> spans = new ArrayList<>();
        for (Query row : rows) {
            Scenario scenario = row.scenario();
            // A rule must not depend on this instance's having heard of the first attribute.
            if (anyAttributes.getAsBoolean() || scenario.filtersByUser()) {
                parts.add(Part.ATTRIBUTES);
            }
            scenario.rules().impressionSpan().ifPresent(spans::add);
            scenario.trial().ifPresent(trial -> {
                parts.add(Part.VARIANTS);
                trial.variants()
                        .forEach(variant -> variant.rules().impressionSpan().ifPresent(spans::add));
            });
        }
        if (spans.isEmpty()) {
            return new UserRead(userId, parts, null);
        }
        parts.add(Part.IMPRESSIONS);
        return new UserRead(
                userId, parts, startOf(Collections.max(spans), models.clock().instant()));
    }

    /** Only a query that meets the conditions of every variant takes part in an experiment. */
    private Future<Assigned> assign(Query query, Optional<StoredUser> user) {
        String userId = query.userId();
        Scenario.Trial trial = query.scenario().trial().orElse(null);
        if (userId == null || trial == null) {
            return withoutVariant(query);
        }
        return preconditions
                .metForAll(query, trial)
                .compose(takesPart -> takesPart
                        ? Future.succeededFuture(new Assigned(
                                query, Optional.of(Assignments.of(trial, userId, user.map(StoredUser::variants)))))
                        : withoutVariant(query));
    }

    private Future<Assigned> withoutVariant(Query query) {
        return preconditions.require(query, query.scenario().rules()).map(new Assigned(query, Optional.empty()));
    }

    private List<Outcome<Inputs>> inputs(PageQuery page, List<Outcome<Assigned>> rows, Optional<StoredUser> user) {
        Instant now = models.clock().instant();
        Optional<List<EventReader.Stored>> events = user.map(stored -> stored.eventsViewing(page.viewed(), now));
        EventReader reader = models.eventReader(scale);
        return Outcome.map(
                rows,
                row -> new Inputs(
                        row.query(),
                        row.rules(),
                        row.assignment(),
                        events,
                        user.map(stored -> row.query().concealsUser() ? UserAttributes.NONE : stored.attributes()),
                        neededBy(row.rules(), user.map(StoredUser::impressions), now),
                        catalog -> newItems.of(row.query().scenario().id(), catalog),
                        reader,
                        models.attributes(),
                        now,
                        Optional.empty()));
    }

    /** A row sees what it would have read alone, so one that needs none is not degraded for want of them. */
    private static Optional<List<Inputs.Impression>> neededBy(
            Rules rules, Optional<List<Inputs.Impression>> read, Instant now) {
        Optional<Duration> span = rules.impressionSpan();
        if (span.isEmpty()) {
            return Optional.of(List.of());
        }
        long since = startOf(span.get(), now).toEpochMilli();
        return read.map(
                all -> all.stream().filter(shown -> shown.time() > since).toList());
    }

    private static Instant startOf(Duration span, Instant now) {
        return span.equals(Rules.FOREVER) ? Instant.EPOCH : now.minus(span);
    }

    private <T> Future<T> inShare(Query query, Supplier<Future<T>> statement) {
        return query.share().isTrusted() ? statement.get() : usersReads.run(query.share(), statement);
    }
}
