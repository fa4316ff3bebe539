package dev.kindred.recommender.gateway.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.model.Model;
import dev.kindred.recommender.model.ModelKeeper;
import dev.kindred.recommender.model.ModelReport;
import dev.kindred.recommender.model.Models;
import dev.kindred.recommender.model.RankingReport;
import dev.kindred.recommender.model.TrainingPart;
import dev.kindred.recommender.model.build.BuilderWatch;
import dev.kindred.recommender.model.store.BuildWatch;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The serving model. */
public final class ModelApi implements Api {
    /** The model is described without the database, and still is while that is away. */
    private static final long WATCH_SECONDS = 2;

    private record Described(
            @JsonUnwrapped ModelReport model,
            @JsonUnwrapped BuildWatch.State build,
            BuilderWatch.Report builders,
            RankingReport ranking,
            int updates,
            @Nullable TrainingPart trainingPart) {}

    private final Models models;
    private final ModelKeeper keeper;
    private final @Nullable BuildWatch builds;

    /** @deprecated Reports nothing of a build that is under way. */
    @Deprecated
    public ModelApi(Models models, ModelKeeper keeper) {
        this(models, keeper, null);
    }

    @Internal
    public ModelApi(Models models, ModelKeeper keeper, @Nullable BuildWatch builds) {
        this.builds = builds;
        this.models = models;
        this.keeper = keeper;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get("/model", Policy.STAFF, request -> describe()),
                Route.post("/model/rebuild", Policy.PRIVILEGED, this::rebuild).taking("full"));
    }

    @Override
    public String description() {
        return "model";
    }

    private Future<Reply> rebuild(Request request) {
        return (request.query().flag("full") ? keeper.rebuildInFull() : keeper.rebuild()).compose(built -> describe());
    }

    private Future<Reply> describe() {
        Model model = models.current().model();
        Future<BuildWatch.State> build = builds == null
                ? Future.succeededFuture(BuildWatch.State.IDLE)
                : builds.state(model.origin().version())
                        .timeout(WATCH_SECONDS, TimeUnit.SECONDS)
                        .otherwise(BuildWatch.State.IDLE);
        return build.map(state -> Reply.json(new Described(
                ModelReport.of(model),
                state,
                keeper.builders(),
                RankingReport.of(model.recommender()),
                model.updates(),
                TrainingPart.of(model).orElse(null))));
    }
}
