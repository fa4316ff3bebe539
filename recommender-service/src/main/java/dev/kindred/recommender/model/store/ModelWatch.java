package dev.kindred.recommender.model.store;

import dev.kindred.recommender.model.Model;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Sql;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.Optional;

/** Looks in the database for what news may have failed to bring: its author may have died, or be cut off. */
@Internal
public final class ModelWatch {
    /**
     * @param outdated whether an import, or a build that has not finished, calls for a newer one
     * @param stocked whether there is any item
     */
    public record Latest(long version, boolean outdated, boolean stocked, boolean byBuilders) {}

    private final Sql sql;

    public ModelWatch(Sql sql) {
        this.sql = sql;
    }

    public Future<Optional<Latest>> latest() {
        return sql.first(
                """
                SELECT version, models.data_version < (SELECT wanted FROM data_version),
                    EXISTS (SELECT FROM items WHERE NOT deleted), builders > 0
                FROM models WHERE format = $1 ORDER BY version DESC LIMIT 1
                """,
                Tuple.of(Model.FORMAT),
                row -> new Latest(row.getLong(0), row.getBoolean(1), row.getBoolean(2), row.getBoolean(3)));
    }
}
