package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.checkup.Checkup;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import java.util.List;

/** What would embarrass the shop, and how to mend it. */
@Internal
public final class CheckupApi implements Api {
    private final Checkup checkup;

    public CheckupApi(Checkup checkup) {
        this.checkup = checkup;
    }

    @Override
    public List<Route> routes() {
        return List.of(Route.get(
                "/checkup",
                Policy.STAFF,
                request -> checkup.json(request.identity()).map(json -> Reply.of("application/json", json))));
    }

    @Override
    public String description() {
        return "checkup";
    }
}
