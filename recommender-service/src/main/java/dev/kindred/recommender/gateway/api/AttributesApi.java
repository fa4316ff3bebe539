package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.catalog.OfferSchedule;
import dev.kindred.recommender.catalog.attribute.AttributeChange;
import dev.kindred.recommender.catalog.attribute.AttributeStore;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Limits;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.util.List;

/** The catalogue's attributes, with their roles and who may see them. */
@Internal
public final class AttributesApi implements Api {
    private record Position(String name) {}

    private final AttributeStore attributes;
    private final OfferSchedule offers;

    public AttributesApi(AttributeStore attributes, OfferSchedule offers) {
        this.offers = offers;
        this.attributes = attributes;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get("/attributes", Policy.STAFF, this::list).taking("limit", "cursor"),
                Route.put("/attributes/{name}", Policy.PRIVILEGED, this::put));
    }

    @Override
    public String description() {
        return "attributes";
    }

    private Future<Reply> list(Request request) {
        KeyFilter.refuse(request.verdict(), "which describes all items");
        int limit = request.query().limit(Limits.PAGE_ENTRIES);
        return attributes
                .list(Listing.position(request, Position.class).map(Position::name), limit + 1)
                .map(found -> Reply.json(Listing.of(found, limit, last -> new Position(last.name()))));
    }

    private Future<Reply> put(Request request) {
        String name = request.path("name");
        return request.json(AttributeChange.class)
                .compose(change -> attributes.put(name, change, offers::catchUp))
                .map(Reply::json);
    }
}
