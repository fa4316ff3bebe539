package dev.kindred.recommender.gateway.auth;

import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.load.RateLimit;
import dev.kindred.shared.Internal;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.KeyCalls.VisitorTokens;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.bus.Bus;
import dev.kindred.shared.startup.Node;
import io.vertx.core.Future;

/** Makes and refreshes visitors under one limit, whichever route asks. */
@Internal
public final class NewVisitors {

    private final Bus bus;
    private final Authenticator authenticator;
    private final RateLimit rate;

    public NewVisitors(Node node, Authenticator authenticator, VisitorLimits limits) {
        this.bus = node.bus();
        this.authenticator = authenticator;
        this.rate = limits.newVisitorRate(node.clock());
    }

    /** @param request of a browser key */
    public Future<VisitorTokens> make(Request request) {
        rate.admit(request.share().caller());
        return authenticator.newVisitor(request);
    }

    Future<VisitorTokens> refresh(Refresh refresh) {
        rate.admit(refresh.client().network());
        return KeyCalls.ask(bus, KeyCalls.REFRESH_VISITOR, refresh);
    }
}
