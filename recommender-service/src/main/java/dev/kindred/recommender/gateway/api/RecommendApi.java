package dev.kindred.recommender.gateway.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.query.Cursor;
import dev.kindred.recommender.recommend.query.Query;
import dev.kindred.recommender.recommend.query.Rules;
import dev.kindred.recommender.recommend.query.Source;
import dev.kindred.recommender.recommend.query.ValuesQuery;
import dev.kindred.recommender.user.Facts;
import dev.kindred.shared.json.Id;
import dev.kindred.shared.json.Ids;
import dev.kindred.shared.startup.Values;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lists of items, and of similar users. */
public final class RecommendApi implements Api {
    private static final int DEFAULT_NEIGHBOURS = 5;
    private static final int DEFAULT_ITEMS_EACH = 5;
    /** Bounds both the values and the items of each, since every value takes a list of its own. */
    private static final int MAX_VALUES = 100;

    private static final CharSequence CACHE = HttpHeaders.createOptimized("X-Cache");
    static final List<Reply.Header> HIT =
            List.of(Reply.JSON, new Reply.Header(CACHE, HttpHeaders.createOptimized("hit")));
    static final List<Reply.Header> MISS =
            List.of(Reply.JSON, new Reply.Header(CACHE, HttpHeaders.createOptimized("miss")));

    private record Candidates(
            @Id @Nullable String userId,
            @Ids List<String> itemIds,
            @Nullable Profile profile,
            @Nullable List<String> attributes,
            @Nullable ObjectNode context) {}

    private final Recommendations recommendations;
    private final ItemGuard items;

    public RecommendApi(Recommendations recommendations, ItemGuard items) {
        this.recommendations = recommendations;
        this.items = items;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                ofUser("/recommend/{user_id}", Source.FOR_YOU),
                list(
                        "/recommend",
                        Policy.USER,
                        request -> reply(Source.FOR_YOU, request.identity().name(), request)),
                ListOptions.takenBy(Route.get("/recommend/{user_id}/values/{name}", Policy.SELF, this::values))
                        .taking("attributes", "items_each"),
                Route.query("/recommend", Policy.AUTHENTICATED, this::forVisitor),
                Route.query("/rank", Policy.AUTHENTICATED, this::rank),
                ofItem("/items/{item_id}/similar", Source.SIMILAR),
                ofItem("/items/{item_id}/together", Source.TOGETHER),
                Route.query("/together", Policy.AUTHENTICATED, this::together),
                ofUser("/users/{user_id}/again", Source.AGAIN),
                ofUser("/users/{user_id}/recent", Source.RECENT),
                chart("/popular", Source.POPULAR),
                chart("/trending", Source.TRENDING),
                chart("/latest", Source.LATEST),
                Route.get("/users/{user_id}/similar", Policy.PRIVILEGED, this::similarUsers)
                        .taking("limit"));
    }

    @Override
    public String description() {
        return "recommendations";
    }

    private static Route list(String path, Policy policy, Function<Request, Future<Reply>> action) {
        return ListOptions.takenBy(Route.get(path, policy, action)).taking("cursor", "attributes");
    }

    private Route chart(String path, Source source) {
        return list(path, Policy.AUTHENTICATED, request -> reply(source, null, request));
    }

    private Route ofItem(String path, Source source) {
        return list(path, Policy.AUTHENTICATED, request -> {
            Query query = ListOptions.query(source, null, List.of(request.path("item_id")), request);
            Future<?> present = query.keyFilter().isPresent()
                    ? recommendations.requireItemOfKey(query)
                    : items.requirePresent(query.itemIds());
            return present.compose(found -> reply(query));
        });
    }

    private Route ofUser(String path, Source source) {
        return list(path, Policy.SELF, request -> reply(source, request.path("user_id"), request));
    }

    private Future<Reply> forVisitor(Request request) {
        return request.json(ListOptions.Visit.class)
                .map(visit ->
                        ListOptions.query(Source.FOR_YOU, ListOptions.batch("history", visit.history), visit, request))
                .compose(this::reply);
    }

    private Future<Reply> together(Request request) {
        return request.json(ListOptions.Basket.class)
                .map(basket -> ListOptions.query(
                        Source.TOGETHER, ListOptions.batch("item_ids", basket.itemIds), basket, request))
                .compose(this::reply);
    }

    private Future<Reply> rank(Request request) {
        return request.json(Candidates.class).compose(given -> {
            String userId = request.identity().actingFor("user_id", given.userId());
            List<String> itemIds = ListOptions.batch("item_ids", given.itemIds());
            Rules rules = Rules.top(
                    Math.max(1, itemIds.size()),
                    requireNonNullElse(given.profile(), Profile.DEFAULT),
                    Rules.Scope.NAMED,
                    ListOptions.attributes(given.attributes()));
            return reply(Query.plain(request.identity(), userId, itemIds, rules, Cursor.START)
                    .within(request.verdict())
                    .with(Facts.ofBody(given.context())));
        });
    }

    private Future<Reply> values(Request request) {
        request.query().parsed("limit", value -> Values.integer(value, 1, MAX_VALUES));
        int itemsEach = request.query()
                .parsed("items_each", value -> Values.integer(value, 0, MAX_VALUES))
                .orElse(DEFAULT_ITEMS_EACH);
        Query list = ListOptions.query(Source.FOR_YOU, request.path("user_id"), List.of(), request);
        return recommendations
                .values(ValuesQuery.of(list, request.path("name"), itemsEach))
                .map(json -> new Reply(200, List.of(Reply.JSON), json));
    }

    private Future<Reply> similarUsers(Request request) {
        return recommendations
                .similarUsers(request.path("user_id"), request.query().limit(DEFAULT_NEIGHBOURS))
                .map(nearest -> Reply.json(new Listing<>(nearest, null)));
    }

    private Future<Reply> reply(Source source, @Nullable String userId, Request request) {
        return reply(ListOptions.query(source, userId, List.of(), request));
    }

    private Future<Reply> reply(Query query) {
        List<Reply.Header> computed = query.isCached() ? MISS : List.of(Reply.JSON);
        return recommendations
                .list(query)
                .map(found -> new Reply(
                        200, found.hit() ? HIT : computed, found.list().json()));
    }
}
