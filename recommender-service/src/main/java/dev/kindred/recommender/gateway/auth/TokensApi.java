package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.auth.AccountCalls.EmailAndPassword;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.SignInCalls;
import dev.kindred.shared.auth.SignInCalls.Proof;
import dev.kindred.shared.auth.SignInCalls.SignIn;
import dev.kindred.shared.auth.TokenCalls;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.auth.TokenPrefix;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Call;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.json.Id;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.util.List;

/** Getting tokens, renewing them and ending them. */
final class TokensApi implements Api {
    private record Subject(@Id String userId) {}

    private record RefreshToken(String refreshToken) {}

    private final Bus bus;
    private final Authenticator authenticator;
    private final KeysApi keys;

    TokensApi(Bus bus, Authenticator authenticator, KeysApi keys) {
        this.keys = keys;
        this.bus = bus;
        this.authenticator = authenticator;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/auth/tokens", Policy.SERVICE, this::delegate),
                Route.post("/auth/login", Policy.OPEN, this::logIn),
                Route.post("/auth/refresh", Policy.OPEN, this::refresh),
                Route.post("/auth/logout", Policy.USER, request -> end(TokenCalls.LOG_OUT, request)),
                Route.post("/auth/logout-all", Policy.USER, request -> end(TokenCalls.LOG_OUT_ALL, request)),
                Route.post("/auth/stream-tickets", Policy.AUTHENTICATED, this::ticket),
                Route.get("/.well-known/jwks.json", Policy.OPEN, request -> keys()));
    }

    @Override
    public String description() {
        return "auth-tokens";
    }

    private Future<Reply> delegate(Request request) {
        return Bodies.read(request, Subject.class)
                .compose(subject ->
                        bus.ask(TokenCalls.DELEGATE, new ForUser(subject.userId(), authenticator.caller(request))))
                .map(Replies::confidential);
    }

    private Future<Reply> logIn(Request request) {
        return Bodies.read(request, EmailAndPassword.class)
                .map(given -> Proof.ofPassword(given.email(), given.password()))
                .compose(proof -> bus.ask(SignInCalls.LOG_IN, new SignIn(proof, authenticator.client(request), null)))
                .map(Replies::confidential);
    }

    private Future<Reply> refresh(Request request) {
        return Bodies.read(request, RefreshToken.class)
                .map(given -> new Refresh(given.refreshToken(), authenticator.client(request)))
                .compose(refresh -> TokenPrefix.VISITOR_REFRESH.marks(refresh.refreshToken())
                        ? keys.refreshVisitor(refresh)
                        : bus.ask(TokenCalls.REFRESH, refresh).map(Replies::confidential));
    }

    private Future<Reply> end(Call<Caller, Done> call, Request request) {
        return bus.ask(call, authenticator.caller(request)).map(Reply.NO_CONTENT);
    }

    private Future<Reply> ticket(Request request) {
        return Bodies.read(request, Subject.class)
                .compose(subject -> {
                    request.identity().requireActingFor(subject.userId());
                    return bus.ask(TokenCalls.TICKET, new ForUser(subject.userId(), authenticator.caller(request)));
                })
                .map(Replies::confidential);
    }

    private Future<Reply> keys() {
        Call<Done, ?> call = bus.isAnswered(TokenCalls.JWKS) ? TokenCalls.JWKS : TokenCalls.KEYS;
        return bus.ask(call, Done.DONE).map(keys -> Reply.json(keys).with(HttpHeaders.CACHE_CONTROL, "max-age=300"));
    }
}
