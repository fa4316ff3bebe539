package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.experiment.Experiment;
import dev.kindred.recommender.experiment.Experiments;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;

/** A/B tests of scenarios. */
@Internal
public final class ExperimentsApi implements Api {

    private final Experiments experiments;

    public ExperimentsApi(Experiments experiments) {
        this.experiments = experiments;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get(
                        "/experiments",
                        Policy.STAFF,
                        request -> experiments.list().map(all -> Reply.json(new Listing<>(all, null)))),
                Route.get(
                        "/experiments/{name}",
                        Policy.STAFF,
                        request -> experiments.get(request.path("name")).map(Reply::json)),
                Route.put("/experiments/{name}", Policy.EDITOR, this::put).taking("if_absent"),
                Route.delete(
                        "/experiments/{name}",
                        Policy.EDITOR,
                        request -> experiments.delete(request.path("name")).map(Reply.NO_CONTENT)),
                Route.post(
                        "/experiments/{name}/stop",
                        Policy.EDITOR,
                        request -> experiments.stop(request.path("name")).map(Reply::json)),
                Route.post("/experiments/{name}/promote", Policy.EDITOR, this::promote)
                        .taking("variant", "if_version", "dry_run"));
    }

    @Override
    public String description() {
        return "experiments";
    }

    private Future<Reply> put(Request request) {
        String name = request.path("name");
        boolean ifAbsent = request.query().flag("if_absent");
        return request.body(ScenariosApi.MAX_BODY_BYTES, text -> Json.read(text, Experiment.class))
                .compose(experiment ->
                        ifAbsent ? experiments.create(name, experiment) : experiments.put(name, experiment))
                .map(Reply::json);
    }

    private Future<Reply> promote(Request request) {
        String name = request.path("name");
        Optional<String> variant = request.query().text("variant");
        Optional<Integer> version =
                request.query().parsed("if_version", value -> Values.integer(value, 0, Integer.MAX_VALUE));
        return request.query().flag("dry_run")
                ? experiments.plan(name, variant, version).map(Reply::json)
                : experiments
                        .promote(name, variant, version, request.identity().name())
                        .map(Reply::json);
    }
}
