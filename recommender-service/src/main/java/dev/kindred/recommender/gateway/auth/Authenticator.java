package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.shared.Internal;
import dev.kindred.shared.Problem;
import dev.kindred.shared.async.SteadyClock;
import dev.kindred.shared.auth.Account;
import dev.kindred.shared.auth.AccountCalls;
import dev.kindred.shared.auth.AuthCalls;
import dev.kindred.shared.auth.AuthCalls.Verdict;
import dev.kindred.shared.auth.Caller;
import dev.kindred.shared.auth.ClientAddress;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.TokenCalls.ForUser;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** Knows who is calling, by asking the auth service or from what it said a moment ago. No answer is a 503. */
public final class Authenticator {
    private static final long SWEEP_MILLIS = 1_000;
    private static final long CLEAN_MILLIS = 30_000;
    private static final long EMAIL_MILLIS = 2_000;

    private final Vertx vertx;
    private final Bus bus;
    private final ClientAddresses addresses;
    private final VerdictCache verdicts;
    private final Watches watches;

    public Authenticator(Node node, ClientAddresses addresses) {
        this.vertx = node.vertx();
        this.bus = node.bus();
        this.addresses = addresses;
        RecentRevocations revocations = new RecentRevocations(SteadyClock.of(node.clock()));
        verdicts = new VerdictCache(vertx, node.bus(), node.clock(), revocations, node.metrics());
        watches = new Watches(verdicts, node.clock());
        node.broadcast().listen(AuthCalls.REVOKED, revocation -> {
            revocations.revoke(revocation.grants());
            watches.revoke(revocation.grants());
            return Future.succeededFuture();
        });
        node.broadcast().onMissed(() -> {
            revocations.revokeAll();
            watches.revokeAll();
        });
        vertx.setPeriodic(SWEEP_MILLIS, timer -> watches.sweep());
        vertx.setPeriodic(CLEAN_MILLIS, timer -> vertx.executeBlocking(Executors.callable(verdicts::forgetOld)));
    }

    public Future<Verdict> authenticate(HttpServerRequest request) {
        return authenticate(request, PresentedCredentials.in(request));
    }

    /** For a token that came some other way than as a bearer token. */
    @Internal
    public Future<Verdict> check(HttpServerRequest request, String token) {
        return authenticate(request, PresentedCredentials.bearer(token));
    }

    private Future<Verdict> authenticate(HttpServerRequest request, PresentedCredentials credentials) {
        Future<Verdict> cached = verdicts.cached(credentials);
        return cached != null ? cached : verdicts.ask(credentials, addresses.of(request));
    }

    /**
     * Runs onEnd once, later and on the calling event loop, when the request's credentials expire, are revoked, change
     * their roles or can no longer be checked.
     */
    public Watch watch(Request request, Runnable onEnd) {
        return watches.add(
                PresentedCredentials.in(request.http()),
                client(request),
                request.verdict(),
                vertx.getOrCreateContext(),
                onEnd);
    }

    /** The id of the visitor whose token stands in this field. A bad one is a 400, as the caller's own is good. */
    @Internal
    public Future<String> visitorOf(String field, String token) {
        return KeyCalls.ask(bus, KeyCalls.NAME_VISITOR, new KeyCalls.VisitorToken(token))
                .map(KeyCalls.VisitorName::userId)
                .recover(failure -> Future.failedFuture(
                        failure instanceof Problem problem && problem.status() == 401
                                ? Problem.invalid(field, "must be a visitor's token: " + problem.detail())
                                : failure));
    }

    /** The email of this user's account. It only adorns an answer, so a failure to ask gives none either. */
    @Internal
    public Future<Optional<String>> emailOf(String userId, Request request) {
        return bus.ask(AccountCalls.FIND, new ForUser(userId, caller(request)))
                .timeout(EMAIL_MILLIS, TimeUnit.MILLISECONDS)
                .map(found -> Optional.ofNullable(found.account()).map(Account::email))
                .otherwise(Optional.empty());
    }

    Future<KeyCalls.VisitorTokens> newVisitor(Request ofBrowserKey) {
        return verdicts.newVisitor(caller(ofBrowserKey));
    }

    ClientAddress client(Request request) {
        return addresses.of(request.http());
    }

    Caller caller(Request request) {
        return new Caller(request.verdict(), client(request));
    }
}
