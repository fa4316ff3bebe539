package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Parameters;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AuthCalls.Carrier;
import dev.kindred.shared.auth.SignInCalls;
import dev.kindred.shared.auth.SignInCalls.Departure;
import dev.kindred.shared.auth.SignInCalls.NewSession;
import dev.kindred.shared.auth.SignInCalls.Proof;
import dev.kindred.shared.auth.SignInCalls.ProviderAnswer;
import dev.kindred.shared.auth.SignInCalls.Session;
import dev.kindred.shared.auth.SignInCalls.SignIn;
import dev.kindred.shared.auth.TokenCalls;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.bus.Done;
import dev.kindred.shared.startup.PublicAddress;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Signing a browser in and out: by a proof of its own, or through an OpenID Connect provider. */
final class SessionsApi implements Api {
    private static final int FOUND = 302;

    private record SessionView(
            String userId,
            List<String> roles,
            Account account,
            String csrfToken,
            Instant expiresAt,
            @Nullable String signOutUrl) {}

    private final Bus bus;
    private final Authenticator authenticator;
    private final PublicAddress address;

    SessionsApi(Bus bus, Authenticator authenticator, PublicAddress address) {
        this.bus = bus;
        this.authenticator = authenticator;
        this.address = address;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.get(
                        "/auth/methods",
                        Policy.OPEN,
                        request -> bus.ask(SignInCalls.METHODS, Done.DONE).map(Reply::json)),
                Route.post("/auth/session", Policy.OPEN, this::open),
                Route.get("/auth/session", Policy.USER, this::show),
                Route.delete("/auth/session", Policy.USER, this::close),
                Route.get("/auth/oidc/{provider}/sign-in", Policy.OPEN, this::depart)
                        .taking("return_to"),
                Route.get("/auth/oidc/{provider}/callback", Policy.OPEN, this::arrive)
                        .taking("code", "state", "error", Route.ANY_PARAMETER));
    }

    @Override
    public String description() {
        return "auth-sessions";
    }

    private Future<Reply> open(Request request) {
        Csrf.requireNoForm(request.http());
        return Bodies.read(request, Proof.class)
                .map(proof ->
                        new SignIn(proof, authenticator.client(request), BrowserCookie.SESSION.in(request.http())))
                .compose(signIn -> bus.ask(SignInCalls.OPEN_SESSION, signIn))
                .map(opened -> withCookie(view(opened.session(), opened.cookie()), opened));
    }

    private Future<Reply> show(Request request) {
        String cookie = cookieOf(request);
        return bus.ask(SignInCalls.SESSION, authenticator.caller(request)).map(session -> view(session, cookie));
    }

    private Future<Reply> close(Request request) {
        cookieOf(request);
        return bus.ask(TokenCalls.LOG_OUT, authenticator.caller(request))
                .map(BrowserCookie.SESSION.clear(Reply.NO_CONTENT, address));
    }

    private Future<Reply> depart(Request request) {
        Departure departure = new Departure(
                request.path("provider"),
                request.query().text("return_to").orElse(null),
                authenticator.client(request));
        return bus.ask(SignInCalls.START_OIDC, departure)
                .map(next ->
                        BrowserCookie.OIDC_FLOW.set(redirect(next.url()), address, next.flow(), next.lifeSeconds()))
                .recover(failure -> FailurePage.of(failure, address));
    }

    private Future<Reply> arrive(Request request) {
        Parameters query = request.query();
        ProviderAnswer callback = new ProviderAnswer(
                request.path("provider"),
                BrowserCookie.OIDC_FLOW.in(request.http()),
                query.text("state").orElse(null),
                query.text("code").orElse(null),
                query.text("error").orElse(null),
                authenticator.client(request),
                BrowserCookie.SESSION.in(request.http()));
        return bus.ask(SignInCalls.FINISH_OIDC, callback)
                .map(arrival -> BrowserCookie.OIDC_FLOW.clear(
                        withCookie(redirect(arrival.returnTo()), arrival.session()), address))
                .recover(failure -> FailurePage.of(failure, address));
    }

    private Reply withCookie(Reply reply, NewSession session) {
        return BrowserCookie.SESSION.set(reply, address, session.cookie(), session.lifeSeconds());
    }

    private static String cookieOf(Request request) {
        PresentedCredentials credentials = PresentedCredentials.in(request.http());
        if (credentials.carrier() != Carrier.COOKIE) {
            throw Problem.notFound("no_session", "this request has a bearer token, not a session cookie");
        }
        return credentials.text();
    }

    private static Reply view(Session session, String cookie) {
        return Replies.confidential(new SessionView(
                session.account().userId(),
                session.roles().stream().sorted().toList(),
                session.account(),
                Csrf.tokenOf(cookie),
                session.expiresAt(),
                session.signOutUrl()));
    }

    private static Reply redirect(String url) {
        return new Reply(FOUND, List.of(), null)
                .with(HttpHeaders.LOCATION, url)
                .with(HttpHeaders.CACHE_CONTROL, "no-store");
    }
}
