package dev.kindred.recommender.gateway.api;

import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.feedback.EventInput;
import dev.kindred.recommender.feedback.FeedbackRecorder;
import dev.kindred.recommender.feedback.UserFeedback;
import dev.kindred.recommender.gateway.auth.Authenticator;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.json.Id;
import io.vertx.core.Future;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Feedback, and the users that it makes. */
public final class FeedbackApi implements Api {
    private static final int DEFAULT_LIMIT = 100;

    private record Recorded(int recorded) {}

    private record Merge(
            @Id @Nullable String fromUserId, @Nullable String fromToken) {}

    private record Merged(long merged) {}

    private record UserPosition(String userId) {}

    private final FeedbackRecorder recorder;
    private final UserFeedback users;
    private final Clock clock;

    private final Function<String, Future<String>> visitorOfToken;

    /** @deprecated Cannot merge a visitor who is named by a token. */
    @Deprecated
    public FeedbackApi(FeedbackRecorder recorder, UserFeedback users) {
        this(
                recorder,
                users,
                token -> Future.failedFuture(Problem.invalid("from_token", "names no visitor")),
                Clock.systemUTC());
    }

    @Internal
    public FeedbackApi(FeedbackRecorder recorder, UserFeedback users, Authenticator authenticator, Clock clock) {
        this(recorder, users, token -> authenticator.visitorOf("from_token", token), clock);
    }

    private FeedbackApi(
            FeedbackRecorder recorder,
            UserFeedback users,
            Function<String, Future<String>> visitorOfToken,
            Clock clock) {
        this.clock = clock;
        this.visitorOfToken = visitorOfToken;
        this.recorder = recorder;
        this.users = users;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/feedback", Policy.AUTHENTICATED, this::record),
                Route.get("/users", Policy.PRIVILEGED, this::listUsers).taking("q", "limit", "cursor"),
                Route.get("/users/{user_id}/feedback", Policy.SELF, this::listFeedback)
                        .taking("limit", "cursor"),
                Route.delete("/users/{user_id}/feedback/{item_id}", Policy.SELF, this::forget),
                Route.post("/users/{user_id}/merge", Policy.SELF, this::merge),
                Route.delete("/users/{user_id}", Policy.SELF, this::erase).taking("for_good"));
    }

    @Override
    public String description() {
        return "feedback";
    }

    private Future<Reply> record(Request request) {
        return request.batch(EventInput.class)
                .compose(entries -> recorder.recordEvents(entries, request.identity())
                        .map(Reply.json(new Recorded(entries.size()))));
    }

    private Future<Reply> listUsers(Request request) {
        int limit = request.query().limit(DEFAULT_LIMIT);
        String after = Listing.position(request, UserPosition.class)
                .map(UserPosition::userId)
                .orElse("");
        return users.users(request.query().text("q").orElse(""), after, limit + 1)
                .map(found -> Reply.json(Listing.of(found, limit, last -> new UserPosition(last.userId()))));
    }

    private Future<Reply> listFeedback(Request request) {
        int limit = request.query().limit(DEFAULT_LIMIT);
        Optional<UserFeedback.Place> after = Listing.position(request, UserFeedback.Place.class);
        return user(request)
                .compose(userId -> users.latest(userId, after, limit + 1, KeyFilter.itemsOf(request.verdict())))
                .map(found -> Reply.json(Listing.of(found, limit, UserFeedback.Latest::place)));
    }

    private Future<Reply> forget(Request request) {
        return user(request)
                .compose(userId -> users.forget(userId, request.path("item_id")))
                .map(Reply.NO_CONTENT);
    }

    private Future<String> user(Request request) {
        return users.named(request.path("user_id"), request.identity());
    }

    private Future<Reply> merge(Request request) {
        String into = request.path("user_id");
        return request.json(Merge.class)
                .compose(merge -> source(merge, request))
                .compose(from -> users.mergeIntoNamed(from, into))
                .map(count -> Reply.json(new Merged(count)));
    }

    private Future<String> source(Merge merge, Request request) {
        if (merge.fromToken() != null) {
            return visitorOfToken.apply(merge.fromToken()).map(visitor -> {
                if (merge.fromUserId() != null && !merge.fromUserId().equals(visitor)) {
                    throw Problem.forbidden("from_user_id names another user than from_token does");
                }
                return visitor;
            });
        }
        if (!request.identity().isPrivileged()) {
            throw Problem.forbidden("a user may merge only a visitor, by sending that visitor's token as from_token");
        }
        // It could move anyone's purchases from other shops to a visitor of its own, and read them there.
        if (request.verdict().filter() != null) {
            throw Problem.forbidden(
                    "a key with a filter may merge only a visitor, by sending that visitor's token as from_token");
        }
        if (merge.fromUserId() == null) {
            throw Problem.invalid("from_user_id", "is required, unless from_token is given");
        }
        return Future.succeededFuture(merge.fromUserId());
    }

    private Future<Reply> erase(Request request) {
        Optional<Instant> forGood = request.query().flag("for_good") ? Optional.of(clock.instant()) : Optional.empty();
        return users.erase(request.path("user_id"), request.identity(), forGood).map(Reply.NO_CONTENT);
    }
}
