package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.engine.context.UserContext;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.load.Share;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Scenario;
import dev.kindred.recommender.recommend.query.Search;
import dev.kindred.shared.Identity;
import dev.kindred.shared.Text;
import dev.kindred.shared.json.Json;
import dev.kindred.shared.startup.Values;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a request may say about a scenario's list. It is read at once, so that a wrong value is refused before any work. */
record ScenarioOptions(
        List<String> itemIds,
        Map<String, List<String>> parameters,
        Optional<Integer> limit,
        Cursor cursor,
        Optional<List<String>> attributes,
        UserContext context,
        Search search) {

    static final Set<String> NAMES =
            Set.of("item_id", "limit", "cursor", "attributes", "param.*", "context.*", "q", "facets", "explain");

    private static final int MAX_ITEMS = 100;

    static Route takenBy(Route route) {
        return route.taking("user_id").taking(NAMES.toArray(String[]::new));
    }

    static ScenarioOptions read(Parameters query) {
        return new ScenarioOptions(
                ids(query, "item_id", MAX_ITEMS),
                query.startingWith("param."),
                query.parsed("limit", value -> Values.integer(value, 1, Limits.PAGE_ENTRIES)),
                query.text("cursor").map(Cursor::parseCounted).orElse(Cursor.START),
                ListOptions.attributes(query),
                ListOptions.context(query),
                SearchApi.read(query));
    }

    static List<String> ids(Parameters query, String name, int most) {
        List<String> ids = query.all(name);
        if (ids.size() > most) {
            throw Json.tooMany(name, ids.size(), most);
        }
        ids.forEach(id -> Text.requireId(name, id));
        return ids;
    }

    /** The user whom the request names, or else the user or visitor who calls. */
    static Optional<String> userOf(Request request) {
        Identity caller = request.identity();
        Optional<String> named = namedUser(request);
        named.ifPresent(caller::requireActingFor);
        return named.isEmpty() && !caller.isPrivileged() && caller.isPerson() ? Optional.of(caller.name()) : named;
    }

    /** The same for a preview or a search, which staff may try as any user, or as nobody. */
    static Optional<String> triedUserOf(Request request) {
        return request.identity().isStaff() ? namedUser(request) : userOf(request);
    }

    private static Optional<String> namedUser(Request request) {
        return request.query().text("user_id").map(id -> Text.requireId("user_id", id));
    }

    Query query(Identity caller, Share share, Optional<String> userId, Scenario scenario) {
        return new Query(
                        caller,
                        share,
                        userId.orElse(null),
                        itemIds,
                        parameters,
                        scenario,
                        limit,
                        cursor,
                        attributes,
                        UserContext.NONE,
                        Search.NONE)
                .with(context)
                .with(search);
    }
}
