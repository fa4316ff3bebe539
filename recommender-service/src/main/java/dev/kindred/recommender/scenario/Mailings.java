package dev.kindred.recommender.scenario;

import dev.kindred.recommender.recommend.Mailing;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.util.function.Function;

/** Starts the mailings of stored scenarios. */
@Internal
public record Mailings(ScenarioStore scenarios, Mailing.Parts parts) {
    public Future<Mailing> prepare(String name, Function<Scenario, Query> query, boolean dryRun) {
        return Mailing.prepare(parts, query.apply(scenarios.named(name)), dryRun);
    }
}
