package dev.kindred.recommender.gateway.http;

import dev.kindred.shared.Identity;
import dev.kindred.shared.Problem;

/** Who may call a route. A route cannot be written without one. Keys and visitors must first pass {@link ScopeTable}. */
public enum Policy {
    /** Anyone. Credentials are not looked at. */
    OPEN("anyone"),
    /** Any caller with valid credentials. */
    AUTHENTICATED("a signed-in caller"),
    /** A user, as opposed to a service. */
    USER("a user, not a service"),
    /** The user whom the path's user_id names, a service or an admin. */
    SELF("this user, a service or an admin"),
    /** A service or an admin. */
    PRIVILEGED("a service or an admin"),
    /** Those who may change the rules and the items. */
    EDITOR("a service, an admin or an editor"),
    /** Those who may read the rules and their results. */
    STAFF("a service, an admin, an editor or a viewer"),
    SERVICE("a service"),
    ADMIN("an admin"),
    BROWSER_KEY("a browser key"),
    /** Like PRIVILEGED, but the key may be a Basic user name, or come in the body: see {@link Request#writer}. */
    WRITE_KEY("a key with the scope events, a service or an admin");

    private final String audience;

    Policy(String audience) {
        this.audience = audience;
    }

    void check(Request request) {
        Identity caller = request.identity();
        boolean allowed = switch (this) {
            case OPEN -> true;
            case AUTHENTICATED -> caller.isUser() || caller.isService() || caller.isPublic();
            case USER -> caller.isPerson();
            case SELF -> caller.mayActFor(request.path("user_id"));
            case PRIVILEGED -> caller.isPrivileged();
            case EDITOR -> caller.mayEdit();
            case STAFF -> caller.mayInspect();
            case SERVICE -> caller.isService();
            case ADMIN -> caller.isAdmin();
            case WRITE_KEY -> caller.isPrivileged() || caller.kind() == Identity.Kind.ANONYMOUS;
            case BROWSER_KEY -> caller.kind() == Identity.Kind.BROWSER_KEY;
        };
        if (!allowed) {
            throw Problem.forbidden("this route is for " + audience);
        }
    }
}
