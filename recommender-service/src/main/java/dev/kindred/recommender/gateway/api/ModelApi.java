package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.model.ModelKeeper;
import dev.kindred.recommender.model.ModelReport;
import dev.kindred.recommender.model.Models;
import io.vertx.core.Future;
import java.util.List;

/** The serving model. */
public final class ModelApi implements Api {
    private final Models models;
    private final ModelKeeper keeper;

    public ModelApi(Models models, ModelKeeper keeper) {
        this.models = models;
        this.keeper = keeper;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get("/model", Policy.PRIVILEGED, request -> Future.succeededFuture(describe())),
                Route.post(
                        "/model/rebuild",
                        Policy.PRIVILEGED,
                        request -> keeper.rebuild().map(built -> describe())));
    }

    @Override
    public String description() {
        return "model";
    }

    private Reply describe() {
        return Reply.json(ModelReport.of(models.current().model()));
    }
}
