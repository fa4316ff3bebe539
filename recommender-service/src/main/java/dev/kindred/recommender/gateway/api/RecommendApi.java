package dev.kindred.recommender.gateway.api;

import static java.util.Objects.requireNonNullElse;

import dev.kindred.recommender.engine.Profile;
import dev.kindred.recommender.feedback.ItemGuard;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.recommender.recommend.ListQuery;
import dev.kindred.recommender.recommend.ListRequest;
import dev.kindred.recommender.recommend.ListSpec;
import dev.kindred.recommender.recommend.Recommendations;
import dev.kindred.recommender.recommend.Subject;
import dev.kindred.shared.json.Id;
import dev.kindred.shared.json.Ids;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lists of items, and of similar users. */
public final class RecommendApi implements Api {
    private static final int DEFAULT_NEIGHBOURS = 5;
    private static final CharSequence CACHE = HttpHeaders.createOptimized("X-Cache");
    static final List<Reply.Header> HIT =
            List.of(Reply.JSON, new Reply.Header(CACHE, HttpHeaders.createOptimized("hit")));
    static final List<Reply.Header> MISS =
            List.of(Reply.JSON, new Reply.Header(CACHE, HttpHeaders.createOptimized("miss")));

    private record Candidates(
            @Id @Nullable String userId,
            @Ids List<String> itemIds,
            @Nullable Profile profile,
            @Nullable List<String> attributes) {}

    private final Recommendations recommendations;
    private final ItemGuard items;

    public RecommendApi(Recommendations recommendations, ItemGuard items) {
        this.recommendations = recommendations;
        this.items = items;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                list("/recommend/{user_id}", Policy.SELF, request -> recommend(request.path("user_id"), request)),
                list(
                        "/recommend",
                        Policy.USER,
                        request -> recommend(request.identity().name(), request)),
                Route.query("/recommend", Policy.AUTHENTICATED, this::forVisitor),
                Route.query("/rank", Policy.AUTHENTICATED, this::rank),
                ofItem("/items/{item_id}/similar", itemId -> new Subject.Similar(List.of(itemId))),
                ofItem("/items/{item_id}/together", itemId -> new Subject.Together(List.of(itemId))),
                Route.query("/together", Policy.AUTHENTICATED, this::together),
                ofUser("/users/{user_id}/again", Subject.Again::new),
                ofUser("/users/{user_id}/recent", Subject.Recent::new),
                chart("/popular", Subject.Chart.POPULAR),
                chart("/trending", Subject.Chart.TRENDING),
                chart("/latest", Subject.Chart.LATEST),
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

    private Route chart(String path, Subject.Chart chart) {
        return list(path, Policy.AUTHENTICATED, request -> reply(chart, ListOptions.spec(request.query()), request));
    }

    private Route ofItem(String path, Function<String, Subject> subject) {
        return list(path, Policy.AUTHENTICATED, request -> {
            String itemId = request.path("item_id");
            ListSpec spec = ListOptions.spec(request.query());
            return items.requireVisible(List.of(itemId), request.identity())
                    .compose(found -> reply(subject.apply(itemId), spec, request));
        });
    }

    private Route ofUser(String path, Function<String, Subject> subject) {
        return list(
                path,
                Policy.SELF,
                request -> reply(subject.apply(request.path("user_id")), ListOptions.spec(request.query()), request));
    }

    private Future<Reply> recommend(String userId, Request request) {
        return recommendations
                .list(ListRequest.of(new Subject.User(userId), ListOptions.spec(request.query()), request.identity()))
                .map(answer ->
                        new Reply(200, answer.hit() ? HIT : MISS, answer.list().json()));
    }

    private Future<Reply> forVisitor(Request request) {
        return request.json(ListOptions.Visit.class)
                .compose(visit -> reply(
                        new Subject.Visitor(ListOptions.batch("history", visit.history)),
                        ListOptions.spec(visit),
                        request));
    }

    private Future<Reply> rank(Request request) {
        return request.json(Candidates.class)
                .compose(given -> reply(
                        new Subject.Candidates(
                                request.identity().actingFor("user_id", given.userId()),
                                ListOptions.batch("item_ids", given.itemIds())),
                        new ListSpec(
                                ListQuery.top(requireNonNullElse(given.profile(), Profile.DEFAULT), 1),
                                false,
                                ListOptions.attributes(given.attributes())),
                        request));
    }

    private Future<Reply> together(Request request) {
        return request.json(ListOptions.Basket.class)
                .compose(basket -> reply(
                        new Subject.Together(ListOptions.batch("item_ids", basket.itemIds)),
                        ListOptions.spec(basket),
                        request));
    }

    private Future<Reply> similarUsers(Request request) {
        return recommendations
                .similarUsers(request.path("user_id"), request.query().limit(DEFAULT_NEIGHBOURS))
                .map(nearest -> Reply.json(new Listing<>(nearest, null)));
    }

    private Future<Reply> reply(Subject subject, ListSpec query, Request request) {
        return recommendations
                .list(ListRequest.of(subject, query, request.identity()))
                .map(answer -> new Reply(200, List.of(Reply.JSON), answer.list().json()));
    }
}
