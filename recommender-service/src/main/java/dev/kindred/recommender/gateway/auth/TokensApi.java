package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.auth.TokenCalls;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.json.Id;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.util.List;

/** Tokens for a service's users, and the keys that verify them. */
final class TokensApi implements Api {
    private record Subject(@Id String userId) {}

    private final Bus bus;
    private final Authenticator authenticator;

    TokensApi(Bus bus, Authenticator authenticator) {
        this.bus = bus;
        this.authenticator = authenticator;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/auth/tokens", Policy.SERVICE, this::delegate),
                Route.get("/.well-known/jwks.json", Policy.OPEN, request -> keys()));
    }

    @Override
    public String description() {
        return "auth-tokens";
    }

    private Future<Reply> delegate(Request request) {
        return request.json(Subject.class)
                .compose(subject ->
                        bus.ask(TokenCalls.DELEGATE, new ForUser(subject.userId(), authenticator.caller(request))))
                .map(Replies::confidential);
    }

    private Future<Reply> keys() {
        return bus.ask(TokenCalls.KEYS, Done.DONE)
                .map(keys -> Reply.json(keys).with(HttpHeaders.CACHE_CONTROL, "max-age=300"));
    }
}
