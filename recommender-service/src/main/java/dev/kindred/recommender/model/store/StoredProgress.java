package dev.kindred.recommender.model.store;

import dev.kindred.recommender.engine.Progress;
import dev.kindred.shared.Internal;
import dev.kindred.shared.async.Recurring;
import dev.kindred.shared.startup.Node;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.sql.SQLException;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;

/** Writes a build's progress where {@link BuildWatch} finds it. A timer does, so the build never waits for that. */
@Internal
public final class StoredProgress implements Progress, AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(500);

    /** A builder that has lost the lock must not write over its successor. */
    private static final String WRITE = """
            INSERT INTO build_progress (backend, stage, step, steps, share, started_at, led_by, builders, seen_at)
            SELECT pid, $2, $3, $4, nullif($5::float8, 0), $6, $7, $8, now() FROM (%s) holder WHERE pid = $1
            ON CONFLICT (only_row) DO UPDATE
            SET (backend, stage, step, steps, share, started_at, led_by, builders, seen_at) = (
                excluded.backend, excluded.stage, excluded.step, excluded.steps, excluded.share, excluded.started_at,
                excluded.led_by, excluded.builders, excluded.seen_at)
            """.formatted(BuildLock.HOLDER);

    /** @param builders 0 if a recommender builds */
    public record Plan(List<Stage> stages, int builders) {}

    private record Place(Stage stage, double share) {}

    private final Sql sql;
    private final Plan plan;
    private final int backend;
    private final String leader;
    private final OffsetDateTime startedAt;
    private final Recurring writes;
    private volatile Place place;

    /** @param stored holds the build lock */
    public StoredProgress(Node node, Sql sql, StoredModels stored, Plan plan) throws SQLException {
        this.sql = sql;
        this.plan = plan;
        backend = stored.backend();
        leader = node.cluster().self().address();
        startedAt = node.clock().instant().truncatedTo(ChronoUnit.MILLIS).atOffset(ZoneOffset.UTC);
        place = new Place(plan.stages().get(0), 0);
        writes = Recurring.every(node.vertx(), INTERVAL, this::write);
    }

    @Override
    public void at(Stage stage, double share) {
        place = new Place(stage, share > 0 ? Math.min(1, share) : 0);
    }

    private Future<?> write() {
        Place now = place;
        return sql.run(
                WRITE,
                Tuple.of(
                        backend,
                        now.stage().name().toLowerCase(Locale.ROOT),
                        plan.stages().indexOf(now.stage()) + 1,
                        plan.stages().size(),
                        Math.floor(now.share() * 100) / 100,
                        startedAt,
                        leader,
                        plan.builders()));
    }

    @Override
    public void close() {
        writes.close();
    }
}
