package dev.kindred.recommender.queries;

import dev.kindred.recommender.change.Replicated;
import dev.kindred.recommender.job.Jobs;
import dev.kindred.shared.Internal;
import dev.kindred.shared.async.InTurn;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Keeps the lessons true to the stored searches, and in every instance's memory. A lesson is always worked out afresh
 * from its query's latest searches, so what is erased or expires stops teaching. Every write of searches schedules the job,
 * and it ends once no event can follow a search.
 */
@Internal
public final class LessonStore implements Supplier<Lessons> {
    private static final String JOB = "searches";
    private static final Duration INTERVAL = Duration.ofSeconds(5);
    private static final int QUERIES_PER_RUN = 200;

    /** A frequent query costs the most to learn, and changes the least with one more search. */
    private static final Duration REST_PER_PAGE = Duration.ofMillis(60);

    /** No user's own pages can crowd the others out, short of thousands of them. */
    private static final String LATEST_PAGES = """
            SELECT %1$s FROM (
                SELECT *, row_number() OVER (
                    PARTITION BY user_id ORDER BY (clicked | carted | purchased) = 0, occurred_at DESC) AS nth
                FROM (SELECT %1$s, occurred_at FROM searches WHERE query = $1 ORDER BY occurred_at DESC LIMIT 5000) latest) own
            WHERE nth <= 5 ORDER BY occurred_at DESC LIMIT 1000
            """.formatted(ResultPage.COLUMNS);

    private final Sql sql;
    private final SearchCredits credits;
    private final Clock clock;
    private final Replicated<Lessons> lessons;

    /** Blocks. */
    public LessonStore(Node node, Sql sql, SearchCredits credits) {
        this.sql = sql;
        this.credits = credits;
        this.clock = node.clock();
        this.lessons = new Replicated<>(node, "search-lessons", new LessonReader(sql)::read);
    }

    public void start(Jobs jobs) {
        jobs.handle(JOB, 1, key -> catchUp().compose(done -> nextRun()));
    }

    @Override
    public Lessons get() {
        return lessons.get();
    }

    /** One run of the job. */
    public Future<Void> catchUp() {
        return lessons.after(credits.catchUp()
                .compose(credited -> sql.list(
                        "SELECT query FROM search_lessons WHERE stale AND due_at <= $1 ORDER BY due_at LIMIT $2",
                        Tuple.of(Sql.utc(clock.instant()), QUERIES_PER_RUN),
                        row -> row.getString(0)))
                .compose(stale -> InTurn.run(stale, query -> sql.transaction(all -> learn(all, query)))));
    }

    private Future<Void> learn(Sql transaction, String query) {
        Tuple key = Tuple.of(query);
        return transaction
                .run(SearchCredits.BEGIN, Tuple.tuple())
                .compose(locked -> transaction.first(
                        "SELECT people, items, lifts FROM search_lessons WHERE query = $1", key, LessonReader::lesson))
                .compose(before -> before.isEmpty()
                        ? Future.succeededFuture()
                        : transaction
                                .list(LATEST_PAGES, key, ResultPage::of)
                                .compose(pages -> store(transaction, query, before.get(), pages)));
    }

    private Future<Void> store(Sql transaction, String query, Lesson before, List<ResultPage> pages) {
        Lesson lesson = Lesson.from(pages, before.lifts().keySet());
        List<Map.Entry<String, Float>> lifts = List.copyOf(lesson.lifts().entrySet());
        boolean news = !lesson.equals(before) && Math.max(lesson.people(), before.people()) >= Lesson.PEOPLE_TO_LIFT;
        Tuple columns = Tuple.of(
                query,
                lesson.people(),
                lifts.stream().map(Map.Entry::getKey).toArray(String[]::new),
                lifts.stream().map(Map.Entry::getValue).toArray(Float[]::new),
                Sql.utc(clock.instant().plus(REST_PER_PAGE.multipliedBy(pages.size()))),
                news);
        return transaction.run("""
                WITH next AS (UPDATE search_learning SET revision = revision + 1 WHERE $6 RETURNING revision)
                UPDATE search_lessons
                SET people = $2, items = $3, lifts = $4, stale = false, due_at = $5, revision = coalesce((TABLE next), revision)
                WHERE query = $1
                """, columns).mapEmpty();
    }

    private Future<Optional<Instant>> nextRun() {
        Instant now = clock.instant();
        return sql.first("""
                SELECT $1::timestamptz WHERE EXISTS (SELECT FROM search_lessons WHERE stale)
                    OR EXISTS (SELECT FROM search_days WHERE occurred_at > $1::timestamptz - interval '49 hours' AND searches > anonymous)
                """, Tuple.of(Sql.utc(now)), row -> now.plus(INTERVAL));
    }
}
