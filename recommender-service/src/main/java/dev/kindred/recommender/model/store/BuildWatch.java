package dev.kindred.recommender.model.store;

import dev.kindred.recommender.model.Model;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;

/** Tells whether a newer model is on its way, whichever instance builds it. */
@Internal
public final class BuildWatch {
    /**
     * @param building whether a newer model is being built or is owed
     * @param buildRunning whether some instance is at work on it; false for long means that the build failed
     */
    public record State(boolean building, boolean buildRunning) {
        public static final State IDLE = new State(false, false);
    }

    private final Sql sql;

    public BuildWatch(Sql sql) {
        this.sql = sql;
    }

    /** A stored model that this instance has yet to load counts as being built. */
    public Future<State> state(long servingVersion) {
        return sql.first(
                        """
                SELECT data_version < (SELECT wanted FROM data_version),
                    version > $2 OR EXISTS (
                        SELECT FROM pg_locks
                        WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32 | objid::bigint) = $3
                          AND database = (SELECT oid FROM pg_database WHERE datname = current_database()))
                FROM models WHERE format = $1 ORDER BY version DESC LIMIT 1
                """,
                        Tuple.of(Model.FORMAT, servingVersion, BuildLock.KEY),
                        row -> new State(row.getBoolean(0) || row.getBoolean(1), row.getBoolean(1)))
                .map(state -> state.orElse(State.IDLE));
    }
}
