package dev.kindred.recommender.recommend;

import dev.kindred.recommender.engine.RatingScale;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.load.Loader;
import dev.kindred.recommender.search.Searches;
import dev.kindred.shared.startup.Database;
import dev.kindred.shared.startup.Sql;
import io.micrometer.core.instrument.MeterRegistry;

/** @deprecated the load stage reads histories; this only carries its database to {@link Recommendations} */
@Deprecated
public final class Histories {

    private final Database database;
    private final MeterRegistry metrics;

    public Histories(Database database, MeterRegistry metrics) {
        this.database = database;
        this.metrics = metrics;
    }

    Loader loader(Models models, RatingScale scale) {
        Sql pool = database.pool(1);
        return new Loader(
                database,
                pool,
                models,
                scale,
                new ItemGuard(pool, id -> false, id -> false),
                () -> true,
                Searches.plain(models),
                metrics);
    }
}
