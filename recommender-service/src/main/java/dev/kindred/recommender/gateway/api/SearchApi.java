package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.scenario.ScenarioStore;
import dev.kindred.recommender.search.Facet;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Search, category pages, and suggestions. */
@Internal
public final class SearchApi implements Api {
    private static final int MAX_TEXT = 200;
    private static final int MAX_FACETS = 10;
    private static final int DEFAULT_SUGGESTED = 5;
    private static final int MAX_SUGGESTED = 20;
    private static final Scenario UNRESTRICTED = Scenario.plain(new Rules(
            Source.SEARCH,
            DEFAULT_SUGGESTED,
            Profile.DEFAULT,
            Optional.empty(),
            Rules.Restrictions.ofPlainList(null, Set.of(), Set.of(), Set.of(), Rules.Scope.ALL),
            false,
            0,
            Rules.Placement.NONE));

    private record Suggestions(List<String> suggestions, List<String> items) {}

    private final Recommendations recommendations;
    private final ScenarioStore scenarios;

    public SearchApi(Recommendations recommendations, ScenarioStore scenarios) {
        this.recommendations = recommendations;
        this.scenarios = scenarios;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                ListOptions.takenBy(Route.get("/search", Policy.AUTHENTICATED, this::search))
                        .taking("cursor", "attributes", "user_id", "q", "facets", "explain"),
                Route.get("/search/suggest", Policy.AUTHENTICATED, this::suggest)
                        .taking("q", "scenario", "limit", "attributes", "user_id", "param.*"));
    }

    @Override
    public String description() {
        return "search";
    }

    static Search read(Parameters query) {
        List<String> given = query.all("facets");
        List<String> facets = given.isEmpty() ? List.of() : Values.list(String.join(",", given));
        if (facets.size() > MAX_FACETS) {
            throw Json.tooMany("facets", facets.size(), MAX_FACETS);
        }
        return new Search(
                text(query),
                facets.isEmpty()
                        ? List.of()
                        : facets.stream().distinct().map(Facet::new).toList(),
                query.flag("explain") ? Search.Purpose.EXPLANATION : Search.Purpose.RESULTS);
    }

    private static String text(Parameters query) {
        String text = query.text("q").orElse("");
        if (text.codePointCount(0, text.length()) > MAX_TEXT) {
            throw Problem.invalid("q", "is longer than " + MAX_TEXT + " characters");
        }
        return text;
    }

    private Future<Reply> search(Request request) {
        String userId = ScenarioOptions.triedUserOf(request).orElse(null);
        return reply(
                ListOptions.query(Source.SEARCH, userId, List.of(), request).with(read(request.query())));
    }

    /** Each key that is pressed asks, so it reads no history and enrols nobody, unless a filter needs the user. */
    private Future<Reply> suggest(Request request) {
        Parameters given = request.query();
        Scenario scenario = given.text("scenario").map(this::rulesOf).orElse(UNRESTRICTED);
        Search search = new Search(text(given), List.of(), Search.Purpose.SUGGESTIONS);
        Query query = new Query(
                request.identity(),
                request.share(),
                ScenarioOptions.triedUserOf(request)
                        .filter(user -> scenario.filtersByUser())
                        .orElse(null),
                List.of(),
                given.startingWith("param."),
                scenario,
                Optional.of(given.parsed("limit", value -> Values.integer(value, 1, MAX_SUGGESTED))
                        .orElse(DEFAULT_SUGGESTED)),
                Cursor.START,
                ListOptions.attributes(given),
                UserContext.NONE,
                search);
        return search.hasText()
                ? reply(query.within(request.verdict()))
                : Future.succeededFuture(Reply.json(new Suggestions(List.of(), List.of())));
    }

    private Scenario rulesOf(String name) {
        Rules rules = scenarios.named(name).rules();
        if (rules.source() != Source.SEARCH) {
            throw Problem.invalid("scenario", "must have the source search");
        }
        return Scenario.preview(rules);
    }

    private Future<Reply> reply(Query query) {
        return recommendations
                .list(query)
                .map(found -> new Reply(200, List.of(Reply.JSON), found.list().json()));
    }
}
