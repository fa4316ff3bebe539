package dev.kindred.recommender.recommend.load;

import static java.util.Objects.requireNonNull;

import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.load.FairQueue;
import dev.kindred.recommender.model.EventReader;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** The first stage: reads the user's history and attributes, their variants and their impressions, each once for a page. */
@Internal
public final class Loader {
    /** Histories share a pipeline, so one user's many misses must not all stand in it at once. */
    private static final FairQueue.Slots USERS_READS = new FairQueue.Slots(0, 512, 2);

    private static final int MAX_WAITING_READS = 16_384;
    private static final int MOST_IMPRESSIONS = 5_000;

    /** Those that wait to be packed too. A limit that is a parameter would have PostgreSQL plan every read anew. */
    private static final String NEWEST_IMPRESSIONS = """
            SELECT item_id, (date_part('epoch', occurred_at) * 1000)::bigint
            FROM ((SELECT unnest(items::text[]) AS item_id, occurred_at FROM impression_lists
                   WHERE user_id = $1 AND occurred_at > $2 ORDER BY occurred_at DESC LIMIT %1$d)
                  UNION ALL
                  (SELECT item_id, occurred_at FROM impressions
                   WHERE user_id = $1 AND occurred_at > $2 ORDER BY occurred_at DESC LIMIT %1$d)) shown
            ORDER BY occurred_at DESC LIMIT %1$d
            """.formatted(MOST_IMPRESSIONS);

    static final long READ_MILLIS = 2_000;

    /** A row whose conditions are met, with the experiment in which it takes part. */
    private record Admitted(Query query, Optional<Scenario.Trial> trial) {}

    private record Assigned(Query query, Optional<Assignments.Assignment> assignment) {
        Rules rules() {
            return assignment.isPresent()
                    ? assignment.get().variant().rules()
                    : query.scenario().rules();
        }
    }

    private final Models models;
    private final RatingScale scale;
    private final Sql reads;
    private final HistoryReader histories;
    private final BooleanSupplier anyAttributes;
    private final Preconditions preconditions;
    private final Assignments assignments;
    private final NewItems newItems;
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
            MeterRegistry metrics) {
        this.anyAttributes = anyAttributes;
        this.models = models;
        this.scale = scale;
        this.reads = database.pipeline(1);
        this.histories = new HistoryReader(database, metrics);
        this.preconditions =
                new Preconditions(models, (query, itemIds) -> inShare(query, () -> items.requirePresent(itemIds)));
        this.assignments = new Assignments(reads, pool);
        this.newItems = new NewItems(pool, models);
        this.degraded = Counter.builder("kindred.lists.degraded")
                .description("Lists made without the live history")
                .register(metrics);
    }

    public Assignments assignments() {
        return assignments;
    }

    public NewItems newItems() {
        return newItems;
    }

    public Future<Inputs> load(Query query) {
        return load(PageQuery.of(query)).map(rows -> rows.get(0).orThrow());
    }

    public Future<List<Outcome<Inputs>>> load(PageQuery page) {
        return user(page)
                .compose(user -> Outcome.compose(page.rows(), this::admit)
                        .compose(rows -> assign(page, rows, user.isPresent()))
                        .compose(rows -> inputs(page, rows, user)));
    }

    private Future<Optional<StoredUser>> user(PageQuery page) {
        List<Query> rows = page.queries();
        String userId = rows.isEmpty() ? null : rows.get(0).userId();
        if (userId == null || page.newUser()) {
            return Future.succeededFuture(Optional.of(StoredUser.NOBODY));
        }
        Query query = rows.get(0);
        // A rule must not depend on this instance's having heard of the first attribute.
        boolean withAttributes = anyAttributes.getAsBoolean()
                || rows.stream().anyMatch(row -> row.scenario().filtersByUser());
        return inShare(query, () -> histories.of(userId, withAttributes, query.share()))
                .map(user -> {
                    if (user.isEmpty()) {
                        degraded.increment(rows.size());
                    }
                    return user;
                });
    }

    /** Only a query that meets the conditions of every variant takes part in an experiment. */
    private Future<Admitted> admit(Query query) {
        Optional<Scenario.Trial> trial = query.scenario().trial();
        Future<Boolean> takesPart = query.userId() == null || trial.isEmpty()
                ? Future.succeededFuture(false)
                : preconditions.metForAll(query, trial.get());
        return takesPart.compose(inTrial -> inTrial
                ? Future.succeededFuture(new Admitted(query, trial))
                : preconditions.require(query, query.scenario().rules()).map(new Admitted(query, Optional.empty())));
    }

    private Future<List<Outcome<Assigned>>> assign(PageQuery page, List<Outcome<Admitted>> rows, boolean reachable) {
        List<Admitted> admitted = Outcome.made(rows);
        List<Scenario.Trial> trials = new ArrayList<>(0);
        admitted.forEach(row -> row.trial().ifPresent(trials::add));
        if (trials.isEmpty()) {
            return Future.succeededFuture(Outcome.map(rows, row -> new Assigned(row.query(), Optional.empty())));
        }
        Query query = admitted.get(0).query();
        String userId = requireNonNull(query.userId());
        Future<Optional<Map<Integer, Integer>>> variants = page.newUser()
                ? Future.succeededFuture(Optional.of(Map.of()))
                : read(query, reachable, () -> assignments.stored(trials, userId));
        return variants.map(stored -> Outcome.map(
                rows,
                row -> new Assigned(row.query(), row.trial().map(trial -> Assignments.of(trial, userId, stored)))));
    }

    private Future<List<Outcome<Inputs>>> inputs(
            PageQuery page, List<Outcome<Assigned>> rows, Optional<StoredUser> user) {
        Instant now = models.clock().instant();
        Optional<List<EventReader.Stored>> events = user.map(stored -> stored.eventsViewing(page.viewed(), now));
        EventReader reader = models.eventReader(scale);
        return impressions(page, Outcome.made(rows), now, user.isPresent())
                .map(impressions -> Outcome.map(
                        rows,
                        row -> new Inputs(
                                row.query(),
                                row.rules(),
                                row.assignment(),
                                events,
                                user.map(StoredUser::attributes),
                                neededBy(row.rules(), impressions, now),
                                catalog -> newItems.of(row.query().scenario().id(), catalog),
                                reader,
                                models.attributes(),
                                now)));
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
                all -> all.stream().filter(shown -> shown.time() >= since).toList());
    }

    private static Instant startOf(Duration span, Instant now) {
        return span.equals(Rules.FOREVER) ? Instant.EPOCH : now.minus(span);
    }

    /** As far back as any row needs them. */
    private Future<Optional<List<Inputs.Impression>>> impressions(
            PageQuery page, List<Assigned> rows, Instant now, boolean reachable) {
        Optional<Duration> span = rows.stream()
                .flatMap(row -> row.rules().impressionSpan().stream())
                .max(Comparator.naturalOrder());
        if (span.isEmpty() || page.newUser() || rows.get(0).query().userId() == null) {
            return Future.succeededFuture(Optional.of(List.of()));
        }
        Query query = rows.get(0).query();
        Instant since = startOf(span.get(), now);
        Tuple values = Tuple.of(query.userId(), since.atOffset(ZoneOffset.UTC));
        Function<Row, Inputs.Impression> shown = row -> new Inputs.Impression(row.getString(0), row.getLong(1));
        return read(query, reachable, () -> reads.run(NEWEST_IMPRESSIONS, values, READ_MILLIS))
                .map(read -> read.map(found -> found.stream().map(shown).toList()));
    }

    /** Empty if the database is away, which the history's read has usually found out already. */
    private <T> Future<Optional<T>> read(Query query, boolean reachable, Supplier<Future<T>> statement) {
        return reachable
                ? HistoryReader.unlessAway(inShare(query, statement))
                : Future.succeededFuture(Optional.empty());
    }

    private <T> Future<T> inShare(Query query, Supplier<Future<T>> statement) {
        return query.share().isTrusted() ? statement.get() : usersReads.run(query.share(), statement);
    }
}
