package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.audience.AudienceQuery;
import dev.kindred.recommender.audience.Audiences;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import java.util.List;

/** Who should hear of an item. */
@Internal
public final class AudienceApi implements Api {
    private static final int DEFAULT_USERS = 100;
    private static final int MAX_USERS = 100_000;

    private final Audiences audiences;

    public AudienceApi(Audiences audiences) {
        this.audiences = audiences;
    }

    @Override
    public List<Route> routes() {
        return List.of(Route.get("/items/{item_id}/audience", Policy.PRIVILEGED, this::audience)
                .taking("limit", "include_seen"));
    }

    @Override
    public String description() {
        return "audience";
    }

    private Future<Reply> audience(Request request) {
        Parameters given = request.query();
        AudienceQuery query = new AudienceQuery(
                request.path("item_id"),
                given.parsed("limit", value -> Values.integer(value, 1, MAX_USERS))
                        .orElse(DEFAULT_USERS),
                given.flag("include_seen"));
        return audiences.of(query, request.share()).map(json -> new Reply(200, List.of(Reply.JSON), json));
    }
}
