package dev.kindred.recommender.model.store;

import dev.kindred.recommender.model.Model;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Tells whether a newer model is on its way, whichever instance builds it. */
@Internal
public final class BuildWatch {
    /** A builder that is frozen keeps the lock until somebody else wants it, but reports no more. */
    private static final String STATE = """
            WITH holder AS (%s)
            SELECT data_version < (SELECT wanted FROM data_version) AS owed,
                version > $2 OR EXISTS (SELECT FROM holder) AS running, progress.*
            FROM (SELECT * FROM models WHERE format = $1 ORDER BY version DESC LIMIT 1) latest
            LEFT JOIN build_progress progress
                ON backend IN (SELECT pid FROM holder) AND seen_at > now() - interval '10 seconds'
            """.formatted(BuildLock.HOLDER);

    /**
     * @param building whether a newer model is being built or is owed
     * @param buildRunning whether some instance is at work on it; false for long means that the build failed
     */
    public record State(
            boolean building,
            boolean buildRunning,
            @Nullable Step progress) {
        public static final State IDLE = new State(false, false, null);
    }

    /**
     * @param share of this step that is done; null if that is not known
     * @param builders 0 if a recommender builds
     */
    public record Step(
            String stage, int step, int steps, @Nullable Double share, Instant startedAt, String ledBy, int builders) {}

    private final Sql sql;

    public BuildWatch(Sql sql) {
        this.sql = sql;
    }

    /** A stored model that this instance has yet to load counts as being built. */
    public Future<State> state(long servingVersion) {
        return sql.first(STATE, Tuple.of(Model.FORMAT, servingVersion), BuildWatch::state)
                .map(state -> state.orElse(State.IDLE));
    }

    private static State state(Row row) {
        boolean running = row.getBoolean("running");
        return new State(row.getBoolean("owed") || running, running, row.getString("stage") == null ? null : step(row));
    }

    private static Step step(Row row) {
        return new Step(
                row.getString("stage"),
                row.getInteger("step"),
                row.getInteger("steps"),
                row.getDouble("share"),
                row.getOffsetDateTime("started_at").toInstant(),
                row.getString("led_by"),
                row.getInteger("builders"));
    }
}
