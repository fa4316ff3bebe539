package dev.kindred.recommender.gateway.auth;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kindred.recommender.catalog.filter.KeyFilter;
import dev.kindred.recommender.gateway.http.Api;
import dev.kindred.recommender.gateway.http.Policy;
import dev.kindred.recommender.gateway.http.Reply;
import dev.kindred.recommender.gateway.http.Request;
import dev.kindred.recommender.gateway.http.Route;
import dev.kindred.shared.auth.KeyCalls;
import dev.kindred.shared.auth.KeyCalls.IssuedKey;
import dev.kindred.shared.auth.KeyCalls.KeyChanges;
import dev.kindred.shared.auth.KeyCalls.KeyCreation;
import dev.kindred.shared.auth.KeyCalls.KeyEdit;
import dev.kindred.shared.auth.KeyCalls.KeyQuery;
import dev.kindred.shared.auth.KeyCalls.KeyRevocation;
import dev.kindred.shared.auth.KeyCalls.NewKey;
import dev.kindred.shared.auth.TokenCalls.Refresh;
import dev.kindred.shared.bus.Bus;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keys, and the visitors that browser keys make. */
final class KeysApi implements Api {
    private static final int CREATED = 201;
    private static final int PAGE = 100;

    private final Bus bus;
    private final Authenticator authenticator;
    private final NewVisitors newVisitors;

    KeysApi(Bus bus, Authenticator authenticator, NewVisitors newVisitors) {
        this.bus = bus;
        this.authenticator = authenticator;
        this.newVisitors = newVisitors;
    }

    @Override
    public List<Route> routes() {
        return List.of(
                Route.post("/keys", Policy.PRIVILEGED, this::create),
                Route.get("/keys", Policy.PRIVILEGED, this::list).taking("limit", "cursor"),
                Route.patch("/keys/{key_id}", Policy.PRIVILEGED, this::edit),
                Route.delete("/keys/{key_id}", Policy.PRIVILEGED, this::revoke),
                Route.post("/auth/visitors", Policy.BROWSER_KEY, this::newVisitor));
    }

    @Override
    public String description() {
        return "keys";
    }

    Future<Reply> refreshVisitor(Refresh refresh) {
        return newVisitors.refresh(refresh).map(Replies::confidential);
    }

    private Future<Reply> create(Request request) {
        return Bodies.read(request, NewKey.class)
                .compose(given -> issue(new KeyCreation(given, authenticator.caller(request))))
                .map(key -> Replies.confidential(CREATED, key));
    }

    /** Release 1.1 would make the key without its filter, so it is never asked to. */
    private Future<IssuedKey> issue(KeyCreation creation) {
        JsonNode filter = creation.key().filter();
        check(filter);
        return filter == null || filter.isEmpty()
                ? KeyCalls.ask(bus, KeyCalls.CREATE, creation)
                : bus.ask(KeyCalls.withFilters(KeyCalls.CREATE), creation);
    }

    private static void check(@Nullable JsonNode filter) {
        if (filter != null && !filter.isNull()) {
            KeyFilter.check(filter);
        }
    }

    private Future<Reply> list(Request request) {
        KeyQuery query = new KeyQuery(
                request.query().text("cursor").orElse(null), request.query().limit(PAGE));
        return KeyCalls.ask(bus, KeyCalls.LIST, query).map(Replies::confidential);
    }

    private Future<Reply> edit(Request request) {
        String id = request.path("key_id");
        return Bodies.read(request, KeyChanges.class)
                .compose(changes -> {
                    check(changes.filter());
                    return bus.ask(KeyCalls.EDIT, new KeyEdit(id, changes, authenticator.caller(request)));
                })
                .map(Replies::confidential);
    }

    private Future<Reply> revoke(Request request) {
        return KeyCalls.ask(
                        bus, KeyCalls.REVOKE, new KeyRevocation(request.path("key_id"), authenticator.caller(request)))
                .map(Reply.NO_CONTENT);
    }

    private Future<Reply> newVisitor(Request request) {
        return newVisitors.make(request).map(Replies::confidential);
    }
}
