package dev.kindred.shared;

import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is calling: a service, a user with roles, or a key or a visitor with the key's scopes as roles. */
public record Identity(Kind kind, String name, Set<String> roles) {
    public static final String ADMIN = "admin";

    @Internal
    public static final String EDITOR = "editor";

    @Internal
    public static final String VIEWER = "viewer";

    public static final Identity ANONYMOUS = new Identity(Kind.ANONYMOUS, "anonymous", Set.of());

    public enum Kind {
        ANONYMOUS,
        SERVICE,
        USER,
        /** A secret key. It may do nothing until the gateway has found the route among those of its scopes. */
        KEY,
        BROWSER_KEY,
        VISITOR
    }

    public Identity {
        roles = Set.copyOf(roles);
    }

    public static Identity service(String name) {
        return new Identity(Kind.SERVICE, name, Set.of());
    }

    public static Identity user(String userId, Set<String> roles) {
        return new Identity(Kind.USER, userId, roles);
    }

    public boolean isService() {
        return kind == Kind.SERVICE;
    }

    public boolean isUser() {
        return kind == Kind.USER;
    }

    @Internal
    public boolean isVisitor() {
        return kind == Kind.VISITOR;
    }

    /** Whether anyone can come by these credentials, by opening a page. */
    @Internal
    public boolean isPublic() {
        return isVisitor() || kind == Kind.BROWSER_KEY;
    }

    /** Whether the name is a user id. */
    @Internal
    public boolean isPerson() {
        return isUser() || isVisitor();
    }

    public boolean isAdmin() {
        return isUser() && roles.contains(ADMIN);
    }

    /** An admin, an editor or a viewer: someone who works on the shop. */
    @Internal
    public boolean isStaff() {
        return isUser() && (roles.contains(ADMIN) || roles.contains(EDITOR) || roles.contains(VIEWER));
    }

    /** Services and staff read the rules, their results and the whole catalogue. That gives no right to users' data. */
    @Internal
    public boolean mayInspect() {
        return isService() || isStaff();
    }

    /** Services, admins and editors change the rules and the items. */
    @Internal
    public boolean mayEdit() {
        return isPrivileged() || (isUser() && roles.contains(EDITOR));
    }

    /** Services and admins act for any user. */
    public boolean isPrivileged() {
        return isService() || isAdmin();
    }

    public boolean mayActFor(String userId) {
        return isPrivileged() || (isPerson() && name.equals(userId));
    }

    /** The user whom a body names, or the caller if it names none. */
    public String actingFor(String field, @Nullable String userId) {
        if (userId == null && !isPerson()) {
            throw Problem.invalid(field, "is required");
        }
        String user = requireNonNullElse(userId, name);
        requireActingFor(user);
        return user;
    }

    public void requireActingFor(String userId) {
        if (!mayActFor(userId)) {
            throw Problem.forbidden(
                    kind == Kind.BROWSER_KEY
                            ? "user_id cannot go with a browser key; POST /auth/visitors gives a visitor a token of their own"
                            : "user_id names another user: a user may act only as themself");
        }
    }
}
