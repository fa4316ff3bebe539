package dev.kindred.recommender.checkup;

import dev.kindred.recommender.connection.Connections;
import dev.kindred.recommender.connection.Runs;
import dev.kindred.recommender.model.LiveCatalog;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Sql;
import dev.kindred.shared.startup.Workers;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.util.List;

/** Looks for what would embarrass the shop. It changes nothing: each finding says which request would. */
@Internal
public final class Checkup implements AutoCloseable {
    /** @param sql a pool for slow reads, of which a checkup takes one connection at a time */
    public record Parts(
            Sql sql,
            Models models,
            Recommendations recommendations,
            ScenarioStore scenarios,
            Connections connections,
            Runs runs) {}

    /** Changes with every write of an item or a scenario. */
    private record State(long model, int edits, List<Integer> scenarioVersions) {}

    private record Written(Buffer whole, Buffer forEditors) {
        static Written of(Findings found) {
            return new Written(
                    Buffer.buffer(Json.write(found)), Buffer.buffer(Json.write(found.withoutUsersAndConnections())));
        }
    }

    private final Workers worker = new Workers("checkup", 1, 1);
    private final SharedRun<State, Written> run;

    public Checkup(Vertx vertx, Parts parts) {
        run = new SharedRun<>(() -> stateOf(parts), () -> {
            Context context = vertx.getOrCreateContext();
            return worker.run(() -> Written.of(new Examination(parts, context).run()));
        });
    }

    private static State stateOf(Parts parts) {
        return new State(
                parts.models().version(),
                parts.models().find().map(LiveCatalog::editCount).orElse(0),
                parts.scenarios().inForce().stream()
                        .map(scenario -> scenario.stored().version())
                        .toList());
    }

    /** The {@link Findings} as JSON, which may be too long to write on an event loop. */
    public Future<Buffer> json(Identity caller) {
        return run.get().map(written -> caller.isPrivileged() ? written.whole() : written.forEditors());
    }

    @Override
    public void close() {
        worker.close();
    }
}
