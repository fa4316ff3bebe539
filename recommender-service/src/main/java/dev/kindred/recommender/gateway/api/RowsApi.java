package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.query.Outcome;
import dev.kindred.recommender.recommend.query.PageQuery;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.scenario.ScenarioLists;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.KeyCalls.VisitorTokens;
import dev.kindred.shared.json.Json;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The rows of a whole page, and for someone new their visitor, in one answer. */
@Internal
public final class RowsApi implements Api {
    private static final int MAX_ROWS = 20;
    private static final int FRAME_BYTES = 1 << 10;
    private static final String ROW = "row.";

    private record Refusal(int status, String code, String detail) {}

    private record RefusedRow(Refusal error) {}

    private record Row(String scenario, Outcome<ScenarioOptions> options) {}

    private record Page(List<Row> rows, List<String> shown, List<String> viewed) {}

    private final ScenarioStore scenarios;
    private final ScenarioLists lists;
    private final Function<Request, Future<VisitorTokens>> visitors;

    public RowsApi(ScenarioStore scenarios, ScenarioLists lists, Function<Request, Future<VisitorTokens>> visitors) {
        this.scenarios = scenarios;
        this.lists = lists;
        this.visitors = visitors;
    }

    @Override
    public List<Route> routes() {
        return List.of(ScenarioOptions.takenBy(Route.get("/rows", Policy.AUTHENTICATED, this::rows))
                .taking("scenario", "exclude", "viewed", "new_visitor", ROW + Route.ANY_PARAMETER));
    }

    @Override
    public String description() {
        return "rows";
    }

    private Future<Reply> rows(Request request) {
        Optional<String> user = ScenarioOptions.userOf(request);
        Page page = read(request.query());
        request.countMore(page.rows().size() - 1);
        return newVisitor(request)
                .compose(visitor ->
                        lists.rows(query(page, request, user, visitor)).map(rows -> reply(rows, visitor)));
    }

    /** Past the limit on new visitors, or without the auth service, rows for nobody are better than none. */
    private Future<Optional<VisitorTokens>> newVisitor(Request request) {
        if (!request.query().flag("new_visitor")) {
            return Future.succeededFuture(Optional.empty());
        }
        if (request.identity().kind() != Identity.Kind.BROWSER_KEY) {
            throw Problem.forbidden("new_visitor is for a browser key");
        }
        return Future.succeededFuture(request)
                .compose(visitors)
                .map(Optional::of)
                .recover(failure -> Problem.isPassing(failure)
                        ? Future.succeededFuture(Optional.empty())
                        : Future.failedFuture(failure));
    }

    private PageQuery query(Page page, Request request, Optional<String> user, Optional<VisitorTokens> visitor) {
        Identity caller = visitor.map(made -> new Identity(
                        Identity.Kind.VISITOR, made.userId(), request.identity().roles()))
                .orElse(request.identity());
        Optional<String> userId = visitor.map(VisitorTokens::userId).or(() -> user);
        List<Outcome<Query>> rows = new ArrayList<>(page.rows().size());
        for (Row row : page.rows()) {
            rows.add(Outcome.of(() -> row.options()
                    .orThrow()
                    .query(caller, request.share(), userId, scenarios.named(row.scenario()))
                    .within(request.verdict())));
        }
        return new PageQuery(rows, page.shown(), page.viewed(), visitor.isPresent());
    }

    /** A wrong value that all rows share refuses the request. One that is a row's own refuses only that row. */
    private static Page read(Parameters query) {
        List<String> names = ScenarioOptions.ids(query, "scenario", MAX_ROWS);
        if (names.isEmpty()) {
            throw Problem.invalid("scenario", "is required, once for each row");
        }
        if (names.size() > 1 && query.text("cursor").isPresent()) {
            throw Problem.invalid("cursor", "belongs to one row: write row.0.cursor for the first");
        }
        Outcome<ScenarioOptions> shared = new Outcome.Made<>(ScenarioOptions.read(query));
        List<Parameters> own = query.numbered(ROW, names.size(), ScenarioOptions.NAMES);
        List<Row> rows = new ArrayList<>(names.size());
        for (Parameters given : own) {
            rows.add(new Row(
                    names.get(rows.size()),
                    given.isEmpty() ? shared : Outcome.of(() -> ScenarioOptions.read(given.over(query)))));
        }
        return new Page(
                rows,
                ScenarioOptions.ids(query, "exclude", Limits.PAGE_ENTRIES),
                ScenarioOptions.ids(query, "viewed", MAX_ROWS));
    }

    private static Reply reply(List<Outcome<Buffer>> rows, Optional<VisitorTokens> visitor) {
        int bytes = Outcome.made(rows).stream().mapToInt(Buffer::length).sum();
        Buffer json = Buffer.buffer(bytes + FRAME_BYTES).appendString("{");
        visitor.ifPresent(tokens -> json.appendString("\"visitor\":")
                .appendBytes(Json.write(tokens))
                .appendString(","));
        String before = "\"rows\":[";
        for (Outcome<Buffer> row : rows) {
            json.appendString(before)
                    .appendBuffer(row instanceof Outcome.Refused<Buffer> no ? refusal(no.problem()) : row.orThrow());
            before = ",";
        }
        return new Reply(200, List.of(Reply.JSON), json.appendString("]}"));
    }

    private static Buffer refusal(Problem problem) {
        return Buffer.buffer(
                Json.write(new RefusedRow(new Refusal(problem.status(), problem.code(), problem.detail()))));
    }
}
