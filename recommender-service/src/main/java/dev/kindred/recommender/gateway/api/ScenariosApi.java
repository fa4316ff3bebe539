package dev.kindred.recommender.gateway.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.scenario.ScenarioLists;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Scenarios, and their lists. */
@Internal
public final class ScenariosApi implements Api {

    static final int MAX_BODY_BYTES = 128 << 10;

    private static final int DEFAULT_VERSIONS = 100;

    private record Position(int version) {}

    /** Editors and viewers cannot look an account up, so the author's email comes along. */
    private record Authored(
            @JsonUnwrapped ScenarioStore.Version stored,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String changedByEmail) {}

    private final ScenarioStore scenarios;
    private final ScenarioLists lists;
    private final BiFunction<String, Request, Future<Optional<String>>> emailOf;

    public ScenariosApi(
            ScenarioStore scenarios,
            ScenarioLists lists,
            BiFunction<String, Request, Future<Optional<String>>> emailOf) {
        this.emailOf = emailOf;
        this.scenarios = scenarios;
        this.lists = lists;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                ScenarioOptions.takenBy(Route.get("/scenarios/{name}/items", Policy.AUTHENTICATED, this::items)),
                ScenarioOptions.takenBy(Route.query("/scenarios/preview", Policy.STAFF, this::preview))
                        .taking("at"),
                Route.get("/scenarios", Policy.STAFF, this::list).taking("deleted"),
                Route.get("/scenarios/{name}", Policy.STAFF, request -> json(scenarios.get(request.path("name")))),
                Route.put("/scenarios/{name}", Policy.EDITOR, this::put).taking("if_version", "dry_run"),
                Route.delete("/scenarios/{name}", Policy.EDITOR, this::delete),
                Route.get("/scenarios/{name}/versions", Policy.STAFF, this::versions)
                        .taking("limit", "cursor"));
    }

    @Override
    public String description() {
        return "scenarios";
    }

    private Future<Reply> list(Request request) {
        return (request.query().flag("deleted") ? scenarios.deleted() : Future.succeededFuture(scenarios.list()))
                .map(found -> Reply.json(new Listing<>(found, null)));
    }

    private Future<Reply> items(Request request) {
        return lists.list(query(request, ScenarioOptions.userOf(request)).apply(scenarios.named(request.path("name"))))
                .map(ScenariosApi::reply);
    }

    private Future<Reply> preview(Request request) {
        Function<Scenario, Query> query = query(request, ScenarioOptions.triedUserOf(request));
        Optional<Instant> at = request.query().parsed("at", ScenariosApi::time);
        return definition(request)
                .compose(json -> at.isPresent() ? scenarios.previewAt(json, at.get()) : scenarios.preview(json))
                .map(query)
                .compose(lists::list)
                .map(ScenariosApi::reply);
    }

    /** An offset's plus sign that was not escaped arrives as a space. */
    private static Instant time(String text) {
        try {
            return OffsetDateTime.parse(text.replace(' ', '+')).toInstant();
        } catch (DateTimeParseException e) {
            throw new IllegalArgumentException("must be a time such as 2030-11-26T09:00:00Z", e);
        }
    }

    private Future<Reply> put(Request request) {
        String name = request.path("name");
        Optional<Integer> expected =
                request.query().parsed("if_version", value -> Values.integer(value, 0, Integer.MAX_VALUE));
        boolean dryRun = request.query().flag("dry_run");
        return definition(request)
                .compose(json -> dryRun
                        ? scenarios.tryOut(name, json)
                        : scenarios.put(name, json, expected, request.identity().name()))
                .map(Reply::json);
    }

    private Future<Reply> delete(Request request) {
        return scenarios.delete(request.path("name"), request.identity().name()).map(Reply.NO_CONTENT);
    }

    private Future<Reply> versions(Request request) {
        int limit = request.query().limit(DEFAULT_VERSIONS);
        int before =
                Listing.position(request, Position.class).map(Position::version).orElse(Integer.MAX_VALUE);
        return scenarios
                .versions(request.path("name"), before, limit + 1)
                .compose(found -> authored(found, request))
                .map(found -> Reply.json(Listing.of(
                        found, limit, last -> new Position(last.stored().version()))));
    }

    private Future<List<Authored>> authored(List<ScenarioStore.Version> versions, Request request) {
        Map<String, Future<Optional<String>>> emails = new HashMap<>();
        List<Future<Authored>> authored = versions.stream()
                .map(version -> emails.computeIfAbsent(version.changedBy(), id -> emailOf.apply(id, request))
                        .map(email -> new Authored(version, email.orElse(null))))
                .toList();
        return Future.all(authored).map(all -> all.list());
    }

    private static Function<Scenario, Query> query(Request request, Optional<String> user) {
        ScenarioOptions options = ScenarioOptions.read(request.query());
        return scenario -> options.query(request.identity(), request.share(), user, scenario)
                .within(request.verdict());
    }

    private static Future<ObjectNode> definition(Request request) {
        return request.body(MAX_BODY_BYTES, text -> Json.read(text, JsonNode.class))
                .compose(json -> json instanceof ObjectNode object
                        ? Future.succeededFuture(object)
                        : Future.failedFuture(Problem.invalid("the body", "must be an object")));
    }

    private static Reply reply(ScenarioLists.Answer answer) {
        return new Reply(200, answer.hit() ? RecommendApi.HIT : RecommendApi.MISS, answer.json());
    }

    private static Future<Reply> json(Object value) {
        return Future.succeededFuture(Reply.json(value));
    }
}
