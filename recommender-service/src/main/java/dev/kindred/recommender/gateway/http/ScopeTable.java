package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;
import dev.kindred.shared.auth.Scope;
import dev.kindred.shared.startup.Values;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * All that keys and visitors may call. A route that is not listed is closed to them. On a listed route a secret key acts
 * as a service, while browser keys and visitors must still pass the route's {@link Policy}.
 */
final class ScopeTable {
    /** A browser key counts only as BROWSER, even if it has the scope events too. */
    private enum Holder {
        RECOMMEND,
        EVENTS,
        CATALOG,
        METRICS,
        REPORTS,
        PRIVACY,
        BROWSER,
        VISITOR
    }

    private static final String TABLE = """
            GET    /popular                             recommend browser visitor
            GET    /trending                            recommend browser visitor
            GET    /latest                              recommend browser visitor
            GET    /items/{item_id}/similar             recommend browser visitor
            GET    /items/{item_id}/together            recommend browser visitor
            POST   /together                            recommend browser visitor
            POST   /recommend                           recommend browser visitor
            GET    /scenarios/{name}/items              recommend browser visitor
            GET    /search                              recommend browser visitor
            GET    /search/suggest                      recommend browser visitor
            GET    /rows                                recommend browser visitor
            GET    /recommend                           visitor
            GET    /recommend/{user_id}                 recommend visitor
            GET    /recommend/{user_id}/stream          recommend visitor
            GET    /recommend/{user_id}/values/{name}   recommend visitor
            GET    /users/{user_id}/again               recommend visitor
            GET    /users/{user_id}/recent              recommend visitor
            POST   /rank                                recommend visitor

            POST   /feedback                            events visitor
            POST   /v1/batch                            events
            POST   /v1/webhook                          events
            POST   /v1/track                            events
            POST   /v1/identify                         events
            POST   /v1/alias                            events
            POST   /v1/page                             events
            POST   /v1/screen                           events
            POST   /v1/group                            events
            POST   /v1/import                           events
            POST   /v1/b                                events
            POST   /v1/t                                events
            POST   /v1/i                                events
            POST   /v1/a                                events
            POST   /v1/p                                events
            POST   /v1/s                                events
            POST   /v1/g                                events
            GET    /event-types                         events
            POST   /import/feedback                     events
            POST   /users/{user_id}/merge               events
            GET    /users/{user_id}/events              privacy visitor
            GET    /users/{user_id}/searches            privacy visitor
            GET    /users/{user_id}/feedback            privacy visitor
            DELETE /users/{user_id}/feedback/{item_id}  privacy visitor
            GET    /users/{user_id}                     privacy visitor
            PUT    /users/{user_id}                     visitor
            PATCH  /users/{user_id}                     visitor
            DELETE /users/{user_id}                     privacy visitor

            GET    /items                               catalog browser visitor
            GET    /items/{item_id}                     catalog browser visitor
            GET    /genres                              catalog browser visitor
            POST   /items                               catalog
            PUT    /items/{item_id}                     catalog
            PATCH  /items/{item_id}                     catalog
            DELETE /items/{item_id}                     catalog
            POST   /items/delete                        catalog
            POST   /items/block                         catalog
            POST   /items/unblock                       catalog
            PUT    /items/{item_id}/block               catalog
            DELETE /items/{item_id}/block               catalog
            GET    /attributes                          catalog
            POST   /import/items                        catalog
            GET    /export/items                        catalog

            GET    /metrics                             metrics
            GET    /scenarios                           reports
            GET    /scenarios/{name}/report             reports
            GET    /experiments                         reports
            GET    /experiments/{name}                  reports
            GET    /search/report                       reports
            POST   /auth/visitors                       browser
            """;

    private final Set<Holder> holders = EnumSet.noneOf(Holder.class);
    private final List<String> scopes;

    /** The row of one route. */
    ScopeTable(Route route) {
        TABLE.lines()
                .map(line -> List.of(line.split(" +", -1)))
                .filter(row ->
                        row.get(0).equals(route.method().name()) && row.get(1).equals(route.path()))
                .flatMap(row -> row.stream().skip(2))
                .forEach(name -> holders.add(Values.choice(name, Holder.class)));
        scopes = Stream.of(Scope.values())
                .filter(scope -> scope != Scope.BROWSER && holders.contains(Holder.valueOf(scope.name())))
                .map(Scope::label)
                .toList();
    }

    /** Whom the caller acts as on this route. Refuses a key or a visitor that the row does not name. */
    Identity admit(Identity caller) {
        return switch (caller.kind()) {
            case ANONYMOUS, SERVICE, USER -> caller;
            case KEY -> asService(caller);
            case BROWSER_KEY -> require(Holder.BROWSER, caller, "a browser key");
            case VISITOR -> require(Holder.VISITOR, caller, "a visitor");
        };
    }

    private Identity asService(Identity key) {
        if (Collections.disjoint(key.roles(), scopes)) {
            throw Problem.forbidden(
                    scopes.isEmpty()
                            ? "no scope of a secret key opens this route"
                            : "this route needs a key with the scope " + String.join(" or ", scopes));
        }
        return Identity.service(key.name());
    }

    private Identity require(Holder holder, Identity caller, String who) {
        if (!holders.contains(holder)) {
            String hint = holders.contains(Holder.VISITOR) ? "; POST /auth/visitors gives a token that may" : "";
            throw Problem.forbidden(who + " may not call this route" + hint);
        }
        return caller;
    }
}
