package dev.kindred.shared;

import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who is calling: a service, or a user with roles. */
public record Identity(Kind kind, String name, Set<String> roles) {
    public static final String ADMIN = "admin";
    public static final Identity ANONYMOUS = new Identity(Kind.ANONYMOUS, "anonymous", Set.of());

    public enum Kind {
        ANONYMOUS,
        SERVICE,
        USER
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

    public boolean isAdmin() {
        return isUser() && roles.contains(ADMIN);
    }

    /** Services and admins act for any user. */
    public boolean isPrivileged() {
        return isService() || isAdmin();
    }

    public boolean mayActFor(String userId) {
        return isPrivileged() || (isUser() && name.equals(userId));
    }

    /** The user whom a body names, or the caller if it names none. */
    public String actingFor(String field, @Nullable String userId) {
        if (userId == null && !isUser()) {
            throw Problem.invalid(field, "is required");
        }
        String user = requireNonNullElse(userId, name);
        requireActingFor(user);
        return user;
    }

    public void requireActingFor(String userId) {
        if (!mayActFor(userId)) {
            throw Problem.forbidden("user_id names another user: a user may act only as themself");
        }
    }
}
