package dev.kindred.recommender.gateway.api;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.event.EventTypeStore;
import dev.kindred.recommender.event.UserEvents;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import io.vertx.core.Future;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The event log, and the types of event. */
@Internal
public final class EventsApi implements Api {
    private static final int DEFAULT_LIMIT = 100;

    private record Declaration(Double weight, @Nullable Boolean countsAsSeen) {}

    private final UserEvents events;
    private final UserFeedback users;
    private final EventTypeStore types;

    public EventsApi(UserEvents events, UserFeedback users, EventTypeStore types) {
        this.users = users;
        this.events = events;
        this.types = types;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get("/users/{user_id}/events", Policy.SELF, this::listEvents)
                        .taking("type", "limit", "cursor"),
                Route.get("/event-types", Policy.AUTHENTICATED, request -> listTypes()),
                Route.put("/event-types/{name}", Policy.PRIVILEGED, this::declare),
                Route.delete(
                        "/event-types/{name}",
                        Policy.PRIVILEGED,
                        request -> types.delete(request.path("name")).map(Reply.NO_CONTENT)));
    }

    @Override
    public String description() {
        return "events";
    }

    private Future<Reply> listEvents(Request request) {
        int limit = request.query().limit(DEFAULT_LIMIT);
        List<String> wanted = request.query().all("type");
        Optional<UserEvents.Position> after = Listing.position(request, UserEvents.Position.class);
        return users.named(request.path("user_id"), request.identity())
                .compose(userId -> events.list(userId, wanted, after, limit + 1, KeyFilter.itemsOf(request.verdict())))
                .map(found -> Reply.json(Listing.of(found, limit, UserEvents.Position::of)));
    }

    private Future<Reply> listTypes() {
        return Future.succeededFuture(Reply.json(new Listing<>(types.get().all(), null)));
    }

    private Future<Reply> declare(Request request) {
        String name = request.path("name");
        return request.json(Declaration.class)
                .compose(given -> types.put(name, given.weight(), requireNonNullElse(given.countsAsSeen(), true)))
                .map(Reply::json);
    }
}
