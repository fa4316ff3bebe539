package dev.kindred.recommender.recommend.load;

import dev.kindred.recommender.feedback.GroupCommit;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/**
 * Which variant a user gets, and since when. A hash decides at first. The outcome is stored before the user's first list is
 * sent, so that no crash loses them, and so that it can follow a visitor into the account that they sign in to.
 */
@Internal
public final class Assignments {

    private static final int MAX_WAITING = 200_000;
    private static final int BATCH = 5_000;
    private static final long WRITE_MILLIS = 1_000;
    /** Short, since a user's first list waits for it. */
    private static final long GATHER_MILLIS = 4;

    enum Basis {
        STORED,
        NEW,
        /** By the hash, because the database was away. */
        GUESSED
    }

    public record Assignment(Scenario.Trial trial, String userId, int number, Basis basis) {
        public Scenario.Variant variant() {
            return trial.variants().get(number);
        }
    }

    private record Subject(int experimentId, String userId) {}

    private record Exposure(int variant, Instant time) {}

    private final Sql writes;
    private final Map<Subject, Exposure> waiting = new ConcurrentHashMap<>();
    /** Each commit writes all that waits, which may include users whom an earlier one failed. */
    private final GroupCommit<Subject> commits = new GroupCommit<>(askedFor -> commit(), 1, BATCH);

    private volatile boolean failing;

    Assignments(Sql writes) {
        this.writes = writes;
    }

    /** @param stored empty if the database was away */
    static Assignment of(Scenario.Trial trial, String userId, Optional<Map<Integer, Integer>> stored) {
        Integer known = stored.orElse(Map.of()).get(trial.id());
        return known != null
                ? new Assignment(trial, userId, known, Basis.STORED)
                : new Assignment(
                        trial,
                        userId,
                        trial.variantOf().applyAsInt(userId),
                        stored.isPresent() ? Basis.NEW : Basis.GUESSED);
    }

    /**
     * Notes that lists were made from these inputs. It never fails: while the database takes no writes, the lists are still
     * served and their user waits in memory.
     */
    public Future<Void> enrol(List<Inputs> rows) {
        List<Subject> added = new ArrayList<>(0);
        for (Inputs inputs : rows) {
            Assignment given = inputs.assignment().orElse(null);
            if (given != null && given.basis() != Basis.STORED && waiting.size() < MAX_WAITING) {
                Subject subject = new Subject(given.trial().id(), given.userId());
                waiting.putIfAbsent(subject, new Exposure(given.number(), inputs.now()));
                added.add(subject);
            }
        }
        return failing || added.isEmpty()
                ? Future.succeededFuture()
                : commits.addUnhurried(added, Assignments::pause)
                        .timeout(WRITE_MILLIS, TimeUnit.MILLISECONDS)
                        .otherwiseEmpty();
    }

    private static Future<?> pause() {
        Context context = Vertx.currentContext();
        return context == null ? Future.succeededFuture() : context.owner().timer(GATHER_MILLIS);
    }

    /** Completes once what is waiting now has been stored. What could not be waits on. */
    public Future<Void> flush() {
        return waiting.isEmpty()
                ? Future.succeededFuture()
                : commits.add(List.of()).otherwiseEmpty();
    }

    private Future<Void> commit() {
        return drain().andThen(written -> failing = written.failed());
    }

    /**
     * The commit does not wait for the disk. It outlasts this process at once, and a crash of the database as soon as any
     * later event is acknowledged, since that event's commit flushes the log up to itself.
     */
    private Future<Void> drain() {
        List<Map.Entry<Subject, Exposure>> batch =
                waiting.entrySet().stream().limit(BATCH).toList();
        if (batch.isEmpty()) {
            return Future.succeededFuture();
        }
        Tuple columns = Tuple.of(
                batch.stream().map(entry -> entry.getKey().userId()).toArray(String[]::new),
                batch.stream().map(entry -> entry.getKey().experimentId()).toArray(Integer[]::new),
                batch.stream().map(entry -> entry.getValue().variant()).toArray(Integer[]::new),
                batch.stream()
                        .map(entry -> entry.getValue().time().atOffset(ZoneOffset.UTC))
                        .toArray(OffsetDateTime[]::new));
        return writes.run("""
                        WITH added AS (
                            INSERT INTO experiment_users
                            SELECT given.* FROM unnest($1::text[], $2::int[], $3::int[], $4::timestamptz[]) AS given (user_id, id, variant, time)
                                JOIN experiments USING (id)
                            ORDER BY 1, 2 ON CONFLICT DO NOTHING RETURNING user_id)
                        INSERT INTO unsettled_users (user_id)
                        SELECT user_id FROM added, set_config('synchronous_commit', 'off', true)
                        """, columns).compose(stored -> {
            batch.forEach(entry -> waiting.remove(entry.getKey()));
            return batch.size() == BATCH ? drain() : Future.succeededFuture();
        });
    }
}
