package dev.kindred.recommender.catalog.listing;

import dev.kindred.recommender.catalog.filter.Bindings;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Lists items and genres from the database, page by page. */
public final class Listings {
    /** A filter may have to read every item, so listings get a pool of their own and delay nothing else. */
    public static final int CONNECTIONS = 4;

    public static final Duration TIME_LIMIT = Duration.ofSeconds(5);

    /** The database gives up a little later than we do, so that the caller hears our reason. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private final Sql sql;
    private final Duration timeLimit;

    public Listings(Sql sql, Duration timeLimit) {
        this.sql = sql;
        this.timeLimit = timeLimit;
    }

    /**
     * A search reads its matches from the word index and sorts them. PostgreSQL cannot tell how rare a prefix is, and
     * would otherwise walk the whole catalogue in order, hoping to fill the page early.
     *
     * @deprecated it withholds no attribute; the service names those that the caller may not see
     */
    @Deprecated
    public Future<ListPage> items(ListQuery query) {
        return items(query, Set.of());
    }

    /** @param withheld attributes to leave out of every item */
    @Internal
    public Future<ListPage> items(ListQuery query, Set<String> withheld) {
        if (query.search().isEmpty()) {
            return list(new ItemSource(withheld, List.of()), query);
        }
        return sql.transaction(transaction -> plan(transaction, true)
                .compose(planned ->
                        inTime(NamedItems.find(transaction, query.search().get(), withheld)))
                .compose(named -> {
                    ItemSource source = new ItemSource(withheld, named);
                    return read(transaction, source, query, new PageStatement(source, query), false);
                }));
    }

    public Future<ListPage> genres(ListQuery query) {
        return list(new GenreSource(), query);
    }

    private Future<ListPage> list(ListingSource source, ListQuery query) {
        PageStatement page = new PageStatement(source, query);
        return sql.transaction(transaction -> read(transaction, source, query, page, true));
    }

    private Future<ListPage> read(
            Sql transaction, ListingSource source, ListQuery query, PageStatement page, boolean mayWalkInOrder) {
        return plan(transaction, mayWalkInOrder)
                .compose(planned -> count(transaction, source, query))
                .compose(count -> inTime(transaction.run(page.sql(), page.parameters()))
                        .map(rows -> page.read(rows, count.orElse(null))));
    }

    /** The best plan depends on the values asked for, and compiling a long filter takes longer than running it. */
    private Future<?> plan(Sql transaction, boolean mayWalkInOrder) {
        String statement = """
                SELECT set_config('plan_cache_mode', 'force_custom_plan', true), set_config('jit', 'off', true),
                       set_config('enable_indexscan', $1, true), set_config('statement_timeout', $2, true)
                """;
        return transaction.run(
                statement,
                Tuple.of(
                        Boolean.toString(mayWalkInOrder),
                        Long.toString(timeLimit.plus(GRACE).toMillis())));
    }

    private Future<Optional<Long>> count(Sql transaction, ListingSource source, ListQuery query) {
        if (!query.count()) {
            return Future.succeededFuture(Optional.empty());
        }
        Bindings bindings = new Bindings();
        String statement = "SELECT count(*) FROM " + source.rows(query, bindings);
        return inTime(transaction.first(statement, bindings.values(), row -> row.getLong(0)));
    }

    private <T> Future<T> inTime(Future<T> answer) {
        return answer.timeout(timeLimit.toMillis(), TimeUnit.MILLISECONDS)
                .recover(failure -> Future.failedFuture(failure instanceof TimeoutException ? tooSlow() : failure));
    }

    private Problem tooSlow() {
        return Problem.unavailable(
                "listing_too_slow",
                "the database did not finish the listing within " + timeLimit.toMillis()
                        + " ms; use fewer conditions, or add one that has an index");
    }
}
